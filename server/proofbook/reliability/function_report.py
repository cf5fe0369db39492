"""A function's SIL verification, for its page and its PDF."""

import math
from collections.abc import Iterator
from datetime import date

from flask import url_for
from flask_babel import gettext as _

from proofbook.core import sil
from proofbook.core.verification import GroupResult, Verification
from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.risk_report import assessment_parts
from proofbook.plant.settings import current_plant, local_day
from proofbook.reliability.calculator import FunctionState, MemberState, coverage_of
from proofbook.reliability.demands import demand_rates, unexplained_demands
from proofbook.reliability.drawings import budget_drawing, function_diagram, timeline_drawing
from proofbook.reliability.explanations import explanations_of
from proofbook.reliability.facts import PlanFacts
from proofbook.reliability.models import Demand
from proofbook.reliability.picture import Picture
from proofbook.reliability.study_report import evidence_sentence
from proofbook.reliability.timeline import Timeline
from proofbook.storage.database import db
from proofbook.web.formats import NOTHING, day, decimal, interval, percent, scientific, sil_name, whole
from proofbook.web.labels import label
from proofbook.web.report import Cell, Part, badge

LIKELIER_COVERAGE = 0.9


def cautions(state: FunctionState) -> Iterator[tuple[str, str]]:
    """What to bear in mind about the model. None of it changes the state."""
    if not state.lacking_parts and all(group.part != "logic" for group in state.function.groups):
        yield (
            "doubt",
            _(
                "The model has no logic solver. That is right only if the sensors are wired straight to the "
                "final elements."
            ),
        )
    words = {
        "beyond-equations": _("λDU·T is above 0.1, where the simplified equations no longer hold."),
        "beyond-declared-interval": _(
            "The interval is longer than the maker's figure was declared for, so the figure is scaled up."
        ),
    }
    for result in state.operated.groups:
        yield from (("doubt", f"{result.group.name}: {words[each]}") for each in result.cautions)


def notices(state: FunctionState) -> Iterator[tuple[str, str]]:
    """Each cause with what to do about it, and then the cautions."""
    yield from ((each.tone, f"{each.why} {each.remedy}") for each in explanations_of(state))
    yield from cautions(state)


def unexplained_words(demand: Demand) -> str:
    return _(
        "It failed on a real demand on %(day)s, and no failure has been logged as the cause. It is not protected.",
        day=day(demand.happened_on),
    )


def shared_doubts(state: FunctionState) -> Iterator[tuple[str, str]]:
    """Until a failed demand has its cause, the fault may be in a device that this function uses too."""
    for demand in unexplained_demands(SafetyFunction.id != state.function.id):
        devices = (
            each.tag for group in demand.function.groups if group.part != "logic" for each in group.members
        )
        if shared := sorted({tag.name for tag in devices if tag.id in state.function.tag_ids}):
            words = _(
                "%(name)s failed on a real demand on %(day)s, and the cause is not known. This function uses "
                "the same devices: %(tags)s.",
                name=demand.function.name,
                day=day(demand.happened_on),
                tags=", ".join(shared),
            )
            yield "bad", words


def standing_notices(state: FunctionState) -> list[tuple[str, str]]:
    return [*notices(state), *shared_doubts(state)]


def figure_with_sil(result: Verification) -> str:
    if math.isnan(result.figure):
        return _("No figure")
    return f"{scientific(result.figure)} ({sil_name(result.achieved_sil)})"


def _allowed(result: Verification, limit: str) -> str:
    return sil_name(min((getattr(each, limit) for each in result.groups), default=0))


def _if_tests_miss_some(picture: Picture, state: FunctionState) -> Iterator[Part]:
    """Where the figures rest on full tests that find everything."""
    tags = [picture.calculator.tags[key] for key in sorted(state.function.tag_ids)]
    varied = [
        tag._replace(full=tag.full._replace(coverage=LIKELIER_COVERAGE))
        for tag in tags
        if tag.full and tag.full.coverage is None
    ]
    if varied:
        other = picture.calculator.with_tags(varied).state_of(state.function)
        sides = ((_("Design"), other.design), (_("As operated"), other.operated))
        yield Part(
            title=_("If the full tests find only %(share)s", share=percent(LIKELIER_COVERAGE)),
            facts=[(name, figure_with_sil(side)) for name, side in sides],
            note=_(
                "The other figures here take the full tests of these tags to find every hidden fault, since their "
                "plans state no coverage: %(tags)s. No test does.",
                tags=", ".join(sorted(tag.name for tag in varied)),
            ),
        )


def result_part(state: FunctionState) -> Part:
    sides, is_low = (state.design, state.operated), state.function.mode == "low-demand"
    rows: list[list[str | Cell]] = [
        ["PFD" if is_low else "PFH /h", *(scientific(side.figure) for side in sides)],
        [_("Allowed by the probability"), *(sil_name(side.sil) for side in sides)],
        [
            Cell(_("Allowed by the architecture"), label(current_plant().route, "route")),
            *(_allowed(side, "architecture_sil") for side in sides),
        ],
        [_("Allowed by the devices' own limits"), *(_allowed(side, "device_sil") for side in sides)],
        [
            _("Achieved"),
            *(
                Cell(
                    sil_name(side.achieved_sil),
                    _("The SIL is set by %(limit)s", limit=label(side.binds, "binding")),
                )
                for side in sides
            ),
        ],
    ]
    if is_low:
        rows.insert(
            1,
            [
                _("Risk reduction"),
                *(whole(1 / side.figure // 1) if side.figure > 0 else NOTHING for side in sides),
            ],
        )
    return Part(title=_("Result"), headings=[_("What"), _("Design"), _("As operated")], rows=rows)


def _group_cells(result: GroupResult, limit: float) -> list[str | Cell]:
    group, channel = result.group, result.worst.channel
    is_shared = group.vote.fault_tolerance > 0 and (not group.declared or group.declared.is_degraded)
    rates = (
        Cell(_("declared by the maker"))
        if group.declared and not group.declared.is_degraded
        else Cell(_("not known"))
        if math.isnan(channel.lambda_du)
        else Cell(scientific(channel.lambda_du), f"λDD {scientific(channel.lambda_dd)}")
    )
    return [
        Cell(
            str(group.vote) if group.vote.fault_tolerance >= 0 else "✗",
            f"β {percent(group.beta)}, βD {percent(group.beta_d)}" if is_shared else "",
        ),
        rates,
        Cell(whole(channel.test_interval_h), f"MTTR {decimal(channel.mttr_h)} h"),
        Cell(
            scientific(result.figure),
            _("%(figure)s of it for the partners", figure=scientific(group.added_figure))
            if group.added_figure
            else "",
        ),
        percent(round(result.figure / (limit * sil.BUDGET_SHARES[group.part]), 2))
        if result.figure < 1
        else NOTHING,
    ]


def groups_part(state: FunctionState) -> Part:
    rows: list[list[str | Cell]] = []
    for design, operated in zip(state.design.groups, state.operated.groups, strict=True):
        name, sides = (
            Cell(design.group.name, label(design.group.part, "part")),
            [_group_cells(each, state.limit) for each in (design, operated)],
        )
        if sides[0] == sides[1]:
            rows.append([name, _("Both"), *sides[0]])
        else:
            rows += [[name, _("Design"), *sides[0]], ["", _("As operated"), *sides[1]]]
    return Part(
        title=_("Groups"),
        headings=[
            _("Group"),
            _("Basis"),
            _("Vote"),
            "λDU /h",
            "T, h",
            "PFD" if state.function.mode == "low-demand" else "PFH",
            _("Of its part's budget"),
        ],
        rows=rows,
        note=_(
            "By the simplified equations of IEC 61508-6, annex B. A group takes its worst member's figures, "
            "and T includes the wait for what a test misses."
        ),
    )


def budget_part(state: FunctionState) -> Part:
    rows: list[list[str | Cell]] = [
        [
            label(part, "part"),
            Cell(scientific(share * state.limit), percent(share)),
            *(scientific(side.figure_of(part)) for side in (state.design, state.operated)),
            badge(sil.budget_use(state.operated.figure_of(part), part=part, limit=state.limit), "budget")
            if any(group.part == part for group in state.function.groups)
            else _("Not in the model"),
        ]
        for part, share in sil.BUDGET_SHARES.items()
    ]
    return Part(
        title=_("Budget"),
        drawing=budget_drawing(state),
        headings=[_("Part"), _("Share"), _("Design"), _("As operated"), _("State")],
        rows=rows,
    )


def _timeline_part(timeline: Timeline) -> Part:
    def when(on: date | None) -> str:
        return (
            _("Not within 30 years")
            if on is None
            else _("Already")
            if on < local_day(timeline.now)
            else day(on)
        )

    # An unproven function's figure may be well within its limit.
    is_unproven = timeline.state.standing == "unproven"
    lost = _("Already, since it is unproven") if is_unproven else when(timeline.target_lost_on)
    facts = [(_("If nothing is tested, the target is lost"), lost)]
    if timeline.state.function.mode == "low-demand":
        facts.append((_("The momentary PFD passes the limit"), when(timeline.momentary_over_on)))
    drawing = timeline_drawing(timeline)
    return Part(title=drawing.title, facts=facts, drawing=drawing)


def _test_cell(timeline: Timeline, member: MemberState, plan: PlanFacts | None) -> str | Cell:
    if plan is None:
        return NOTHING
    passes = [
        each
        for own in member.tag.plans
        for each in timeline.passes_of(own)
        if each.tested_at == plan.counted_from
    ]
    coverage = (
        f", {percent(coverage_of(member.tag, member.device_type, is_card=False))}"
        if plan.kind == "partial"
        else f", {percent(plan.coverage)}"
        if plan.coverage is not None
        else ""
    )
    return Cell(
        _("Not known")
        if plan.procedure_id in member.tag.undated
        else _("from %(day)s", day=day(plan.counted_from)),
        f"{interval(plan.interval_months)}{coverage}; {_('Due')} {day(plan.due_on)}",
        url_for("records.show", record_id=passes[0].id) if passes else "",
    )


def _inputs_part(picture: Picture, timeline: Timeline) -> Part:
    rows: dict[str, list[str | Cell]] = {}
    for group, members in zip(timeline.state.function.groups, timeline.state.members, strict=True):
        for member in members:
            kind, pool = member.device_type, picture.pools.get(member.pool_id)
            device = Cell(kind.name, ", ".join(str(each) for each in (kind.source, kind.year) if each))
            if group.card_type_id:
                rows[kind.id] = [_("I/O card"), device, NOTHING, NOTHING, _("Proven by its tags' tests")]
            elif pool:
                seen = _("%(n)d in %(hours)s h", n=pool.evidence.failures, hours=whole(pool.evidence.hours))
                adopted = pool.evidence.adopted_lambda_du
                rows[member.tag.id] = [
                    Cell(member.tag.name, href=url_for("tags.show", tag_id=member.tag.id)),
                    device,
                    Cell(
                        seen,
                        f"{_('Adopted rate')} {scientific(adopted)}" if adopted else "",
                        url_for("pools.show", pool_id=pool.id),
                    ),
                    *(_test_cell(timeline, member, plan) for plan in (member.tag.partial, member.tag.full)),
                ]
    return Part(
        title=_("Where the figures come from"),
        notices=[
            ("bad", f"{pool.name}: {evidence_sentence(pool.evidence)[1]}")
            for key in sorted({member.pool_id for members in timeline.state.members for member in members})
            if (pool := picture.pools.get(key)) and pool.evidence.cannot_be_weighed
        ],
        headings=[
            _("Tag"),
            _("Device and source"),
            _("Failures in its pool"),
            label("partial", "plan"),
            label("full", "plan"),
        ],
        rows=list(rows.values()),
        note=_(
            "A date with a link is an approved record's. The others were imported, or are the day of entering service."
        ),
    )


def _demand_parts(function: SafetyFunction) -> Iterator[Part]:
    for rate in demand_rates(SafetyFunction.id == function.id):
        warning = _("Demands have come more often than was assumed. Assess the required SIL again.")
        yield Part(
            title=_("Demands and trips"),
            notices=[("bad", warning)] if rate.is_exceeded else [],
            facts=[
                (_("Real demands"), _("%(n)d since %(day)s", n=rate.real, day=day(rate.since))),
                (_("Failed on demand"), str(rate.failed)),
                (_("Demands a year"), decimal(f"{rate.seen:.3g}")),
                (_("Assumed demands a year"), decimal(rate.assumed) if rate.assumed < float("inf") else ""),
                (_("Spurious trips"), str(rate.spurious)),
            ],
        )


def _parts_with_figures(picture: Picture, timeline: Timeline) -> Iterator[Part]:
    yield result_part(timeline.state)
    yield from _if_tests_miss_some(picture, timeline.state)
    yield _timeline_part(timeline)
    yield budget_part(timeline.state)


def _purpose_parts(function: SafetyFunction) -> list[Part]:
    others = sorted({each.tag.name for each in function.other_effects})
    facts = [
        (_("Hazard"), function.hazard or ""),
        (_("Safe state"), function.safe_state or ""),
        (_("Also acts on"), ", ".join(others)),
    ]
    return [Part(facts=facts)] if any(value for _name, value in facts) else []


def verification_parts(picture: Picture, state: FunctionState) -> list[Part]:
    timeline, function = (
        Timeline(picture.calculator, state),
        db.session.get_one(SafetyFunction, state.function.id),
    )
    figures = [
        Part(title=_("Block diagram"), drawing=function_diagram(state)),
        *(() if state.lacking_rates else _parts_with_figures(picture, timeline)),
        groups_part(state),
        _inputs_part(picture, timeline),
    ]
    assessed = assessment_parts(function.assessment) if function.assessment else []
    return [
        *_purpose_parts(function),
        *(figures if state.function.groups else []),
        *_demand_parts(function),
        *assessed,
    ]
