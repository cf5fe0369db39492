"""Each cause of a function's state in words: why, in which block, and what to do."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flask_babel import gettext as _

from proofbook.core.function_state import CAUSES, LONGEST_STROKE_INTERVAL_MONTHS, Cause
from proofbook.core.pfd import Vote
from proofbook.core.sil import HIGHEST_SIL
from proofbook.procedures.library import procedure_title
from proofbook.records.failure_models import Failure
from proofbook.records.failure_story import FailureStory
from proofbook.records.unsigned_failures import unsigned_failures
from proofbook.reliability.calculator import FunctionState, MemberState
from proofbook.storage.database import db
from proofbook.web.formats import day, scientific, sil_name
from proofbook.web.labels import label, tone_of

_DOWN = ("failure", "force", "retired")


class Link(NamedTuple):
    endpoint: str
    text: str
    values: dict[str, str]


@dataclass(frozen=True)
class Explanation:
    tone: str
    why: str
    remedy: str
    links: Sequence[Link]


def _tag_name(state: FunctionState, tag_id: str | None, channel: int | None = None) -> str:
    members = (each for listed in state.members for each in listed if each.tag.id == tag_id)
    tag = next((each.tag for each in members), None)
    if tag is None:
        return _("a redundant partner")
    return " ".join([tag.name, *(tag.channels[channel - 1 : channel] if channel else ())])


def _types_in_pool(members: Sequence[MemberState], pool_id: str) -> str:
    return ", ".join(dict.fromkeys(each.device_type.name for each in members if each.pool_id == pool_id))


def _why_of_group(state: FunctionState, cause: Cause) -> str:
    position = cause.group or 0
    facts = state.function.groups[position]
    result = state.operated.groups[position]
    members = state.members[position]
    figure = scientific(result.figure)
    match cause.kind:
        case "too-few-channels":
            down = ", ".join(dict.fromkeys(each.tag.name for each in members if each.is_down))
            vote = Vote(facts.needed, len(members))
            return _(
                "The %(vote)s block “%(block)s” cannot act. Down: %(tags)s.",
                vote=vote,
                block=facts.name,
                tags=down,
            )
        case "over-limit" if state.function.required_sil > HIGHEST_SIL:
            return _("No single function can give the risk reduction that is required.")
        case "over-limit":
            return _(
                "The figure is over the limit of %(limit)s. The largest part, %(figure)s, is the block “%(block)s”.",
                limit=scientific(state.limit),
                figure=figure,
                block=facts.name,
            )
        case "close-to-limit":
            return _(
                "The figure is close to its limit. The largest part, %(figure)s, is the block “%(block)s”.",
                figure=figure,
                block=facts.name,
            )
        case "architecture":
            return _(
                "As %(vote)s, the block “%(block)s” tolerates too few faults. It allows: %(sil)s.",
                vote=result.group.vote,
                block=facts.name,
                sil=sil_name(result.architecture_sil),
            )
        case "device-limit":
            return _(
                "A device in the block “%(block)s” is fit for %(sil)s at most.",
                block=facts.name,
                sil=sil_name(result.device_sil),
            )
        case "no-rate":
            kind = next(each for each in state.lacking_rates if each.id == cause.subject_id)
            return _(
                "There is no figure, since %(type)s in the block “%(block)s” has no failure rate.",
                type=kind.name,
                block=facts.name,
            )
        case "unweighed":
            return _(
                "%(type)s has failed more than once, and no hours count yet to set the failures against.",
                type=_types_in_pool(members, cause.subject_id),
            )
        case _:
            return _(
                "Failures in the field have refuted the design rate of %(type)s.",
                type=_types_in_pool(members, cause.subject_id),
            )


def _unsigned_words(cause: Cause) -> str:
    return " ".join(
        each.words
        for each in unsigned_failures()
        if (each.tag.id, each.channel, each.mode) == (cause.tag_id, cause.channel, cause.code)
    )


def _why_of_tag(state: FunctionState, cause: Cause) -> str:
    tag = _tag_name(state, cause.tag_id, cause.channel)
    when = day(cause.day)
    match cause.kind:
        case "failure" if not cause.subject_id and (words := _unsigned_words(cause)):
            return words
        case "failure":
            return _("%(tag)s is down: %(mode)s.", tag=tag, mode=label(cause.code, "mode").lower())
        case "force" if not cause.subject_id:
            return _(
                "%(tag)s is down while this is on in an unsigned test: %(what)s.",
                tag=tag,
                what=label(cause.code, "force").lower(),
            )
        case "force":
            return _(
                "%(tag)s is down while this is on: %(what)s.",
                tag=tag,
                what=label(cause.code, "force").lower(),
            )
        case "retired":
            return _("%(tag)s has been retired.", tag=tag)
        case "no-plan":
            return _("%(tag)s has no proof test.", tag=tag)
        case "undated":
            return _(
                "Nothing shows when %(tag)s last passed “%(test)s”, or entered service.",
                tag=tag,
                test=procedure_title(cause.code),
            )
        case "replaced":
            return _("%(tag)s has another device than the one that last passed.", tag=tag)
        case "re-ranged":
            return _("The range or scaling of %(tag)s has changed since its last pass.", tag=tag)
        case "tighter-limit":
            return _("%(tag)s has a tighter limit than at its last pass.", tag=tag)
        case "instrument":
            return _("%(tag)s was last tested with an instrument since found out of tolerance.", tag=tag)
        case "unseen":
            return _(
                "The test of %(tag)s on %(day)s could not be carried out. It may have failed.",
                tag=tag,
                day=when,
            )
        case "failed-test":
            return _("An imported list says that %(tag)s failed its test on %(day)s.", tag=tag, day=when)
        case "past-life":
            return _("The useful life of %(tag)s ended on %(day)s.", tag=tag, day=when)
        case "life-ending":
            return _("The useful life of %(tag)s ends on %(day)s.", tag=tag, day=when)
        case "partner":
            failed = _tag_name(state, cause.subject_id)
            return _(
                "%(tag)s may have the hidden fault that was found in %(failed)s on %(day)s.",
                tag=tag,
                failed=failed,
                day=when,
            )
        case "overdue":
            return _("The test of %(tag)s was due on %(day)s.", tag=tag, day=when)
        case _:
            return _(
                "The rates of %(tag)s assume partial strokes. Without them, its λDD counts as undetected.",
                tag=tag,
            )


def why(state: FunctionState, cause: Cause) -> str:
    if cause.kind == "failed-demand":
        if cause.code:
            return _(
                "It failed on a real demand on %(day)s, and the cause has not been cleared.",
                day=day(cause.day),
            )
        return _(
            "It failed on a real demand on %(day)s, and no failure has been logged as the cause.",
            day=day(cause.day),
        )
    if cause.kind == "no-part":
        return _("The model lacks: %(names)s.", names=label(cause.code, "part"))
    return _why_of_tag(state, cause) if cause.tag_id else _why_of_group(state, cause)


def main_cause(state: FunctionState) -> str:
    """For a list. Blank for a function that is on target."""
    return why(state, state.causes[0]) if state.standing != "on-target" else ""


def _remedy_for_figure(state: FunctionState, cause: Cause) -> tuple[str, list[Link]]:
    function = {"function_id": state.function.id}
    what_if = Link("reliability.what_if", _("What if"), function)
    if state.function.required_sil > HIGHEST_SIL:
        return _("Reduce the risk by other means as well."), [Link("risk.assess", _("Risk graph"), function)]
    in_block = [each for each in state.members[cause.group or 0] if each.is_down or each.is_overdue]
    if in_block and cause.kind != "device-limit":
        names = ", ".join(dict.fromkeys(each.tag.name for each in in_block))
        return _("First see to what is listed here for %(tags)s.", tags=names), []
    if cause.kind == "architecture":
        return _("No test interval can mend that. Add a redundant channel."), [what_if]
    if cause.kind == "device-limit":
        return _("No test interval can mend that. Use another device."), [what_if]
    plans = [plan for each in state.members[cause.group or 0] for plan in each.tag.plans]
    review = [Link("reviews.new", _("Review the interval"), {"plan_id": plan.id}) for plan in plans[:1]]
    return _("Test it more often, or try another vote or device."), [*review, what_if]


def _remedy(state: FunctionState, cause: Cause) -> tuple[str, list[Link]]:
    tag = {"tag_id": cause.tag_id or ""}
    to_tag = Link("tags.show", _("The tag's page"), tag)
    to_groups = Link("function_forms.structure", _("Edit the function"), {"function_id": state.function.id})
    match cause.kind:
        case "failed-demand":
            words = _("Name the failure that caused it and clear that, or test the function from end to end.")
            return words, [Link("failed_demands.show", _("Cause and proof"), {"demand_id": cause.subject_id})]
        case "failure" if not cause.subject_id:
            link = Link("failures.index", _("Failures not yet signed"), {})
            return _("Sign it on the tablet, and let the tablet sync."), [link]
        case "failure":
            failure = db.session.get(Failure, cause.subject_id)
            link = Link("failures.show", _("The failure's page"), {"failure_id": cause.subject_id})
            return FailureStory(failure).what_clears_it if failure else "", [link]
        case "force":
            return _("Take it off, and log that."), [Link("failures.forces", _("Forces still on"), {})]
        case "too-few-channels":
            return "", []
        case "retired":
            return _("Put another tag in its place."), [to_groups]
        case "no-part":
            return _("Add a group for it."), [to_groups]
        case "no-rate":
            link = Link("device_types.edit", _("Enter the rates"), {"type_id": cause.subject_id})
            return _("Enter its λDU and the source, or the maker's figure for the whole group."), [link]
        case "no-plan":
            words = _("Give it a full or a partial test plan that shows that it works.")
            return words, [Link("tag_forms.new_plan", _("New test plan"), tag), to_tag]
        case "past-life" | "life-ending":
            words = _("Replace it and test the new one. Past its life, the function is unproven.")
            return words, [Link("tag_forms.replace_device", _("Replace the device"), tag), to_tag]
        case "unseen":
            return _("A supervisor says on its record whether it had failed, or it passes a new test."), [
                to_tag
            ]
        case "failed-test":
            words = _("A supervisor classes it under Notifications, or it passes a new test.")
            return words, [Link("notifications.index", _("Notifications"), {}), to_tag]
        case "no-strokes":
            return _("Plan and do them at least every %(n)d months.", n=LONGEST_STROKE_INTERVAL_MONTHS), [
                to_tag
            ]
        case "refuted":
            link = Link("pools.show", _("The pool's failure rate"), {"pool_id": cause.subject_id})
            return _("The figure uses the rate that was seen. Review the interval."), [link]
        case "unweighed":
            link = Link("pools.show", _("The pool's failure rate"), {"pool_id": cause.subject_id})
            return _("Give the partial tests their coverage, or carry out full tests."), [link]
        case "over-limit" | "close-to-limit" | "architecture" | "device-limit":
            return _remedy_for_figure(state, cause)
        case _ if cause.code:
            return _(
                "Test it now with “%(test)s”, and have the pass approved.", test=procedure_title(cause.code)
            ), [to_tag]
        case _:
            return _("It is due for a test at once."), [to_tag]


def _tone(cause: Cause) -> str:
    tone = tone_of(CAUSES[cause.kind])[0]
    return "bad" if cause.kind in _DOWN else "doubt" if tone == "good" else tone


def explanations_of(state: FunctionState) -> list[Explanation]:
    """The gravest first, with the channels that are down."""
    found = (Explanation(_tone(each), why(state, each), *_remedy(state, each)) for each in state.causes)
    return sorted(found, key=lambda each: each.tone != "bad")
