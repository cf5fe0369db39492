"""The office's pages for safety functions."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from flask import Blueprint, abort, render_template
from flask_babel import gettext as _

from proofbook.core.verification import Verification
from proofbook.documents.fields import VoteField
from proofbook.documents.tables import Column
from proofbook.plant.columns import MONTHS
from proofbook.plant.device_types import all_types
from proofbook.reliability import function_report
from proofbook.reliability.calculator import FunctionState
from proofbook.reliability.drawings import function_diagram
from proofbook.reliability.explanations import explanations_of, main_cause
from proofbook.reliability.picture import current_picture
from proofbook.reliability.what_if import Trial, tried
from proofbook.web.access import READERS, allow
from proofbook.web.column_forms import chooser, form_of
from proofbook.web.formats import sil_name
from proofbook.web.labels import choices, label, tone_of
from proofbook.web.listing import Filter, list_rows
from proofbook.web.report import Part

pages = Blueprint("reliability", __name__, template_folder="templates")
pages.add_app_template_filter(main_cause)


def _words_of(state: FunctionState) -> str:
    tags = (member.tag.name for group in state.members for member in group)
    return " ".join([state.function.name, state.function.description, *tags])


@pages.get("/functions")
@allow(*READERS)
def functions() -> str:
    picture = current_picture()
    standings: dict[str, tuple[str, Any]] = {
        code: (title, lambda state, code=code: state.standing == code) for code, title in choices("standing")
    }
    standings["channel-down"] = (_("Channel down"), lambda state: state.has_channel_down)
    standings["retired"] = (_("Retired"), lambda state: state.function.retired_at)
    by_state = Filter("standing", _("State"), standings)
    states = list(picture.states.values()) if by_state.chosen == "retired" else picture.functions
    counts = Counter(state.standing for state in picture.functions)
    return render_template(
        "reliability/functions.html",
        listing=list_rows(states, search=_words_of, filters=[by_state]),
        counts=counts,
    )


@pages.get("/functions/<function_id>")
@allow(*READERS)
def function(function_id: str) -> str:
    picture = current_picture()
    state = picture.states.get(function_id) or abort(404)
    return render_template(
        "reliability/function.html",
        state=state,
        explanations=explanations_of(state),
        notices=[*function_report.shared_doubts(state), *function_report.cautions(state)],
        parts=function_report.verification_parts(picture, state),
    )


def _trial_fields(n: int, state: FunctionState) -> list[Any]:
    member, types = state.members[n][0], all_types()
    kind = next(each.kind for each in types if each.id == member.device_type.id)
    alike = [
        (each.id, each.name) for each in types if each.kind == kind and each.lambda_du and not each.retired_at
    ]
    return [
        Column(
            f"vote-{n}",
            _("Vote"),
            VoteField(),
            help=_("Now %(value)s.", value=state.design.groups[n].group.vote),
        ),
        (
            f"type_id-{n}",
            chooser(
                _("Device type"),
                alike,
                required=False,
                description=_("Now %(value)s.", value=member.device_type.name),
            ),
        ),
        *(
            Column(
                f"{plan.kind}_months-{n}",
                _("%(test)s, months", test=label(plan.kind, "plan")),
                MONTHS,
                help=_("Now %(value)s.", value=plan.interval_months),
            )
            for plan in member.tag.plans
        ),
    ]


def _comparison(before: FunctionState, after: FunctionState, on_time: Sequence[Verification]) -> Part:
    def figures(*results: Verification) -> str:
        return " → ".join(map(function_report.figure_with_sil, results))

    tone, mark = tone_of(after.standing)
    return Part(
        title=_("With these changes"),
        notices=[(tone, f"{mark} {label(after.standing, 'standing')}"), *function_report.notices(after)],
        facts=[
            (_("Required"), sil_name(after.function.required_sil)),
            (_("Design"), figures(before.design, after.design)),
            (_("With the as-operated rates, if tested on time"), figures(*on_time)),
            (
                _("As operated today, with the time since the last tests"),
                figures(before.operated, after.operated),
            ),
        ],
        drawing=function_diagram(after),
    )


@pages.route("/functions/<function_id>/what-if", methods=["GET", "POST"])
@allow("engineer", "supervisor", "admin")
def what_if(function_id: str) -> str:
    picture = current_picture()
    state = picture.states.get(function_id) or abort(404)
    groups = {n: group for n, group in enumerate(state.function.groups) if not group.card_type_id}
    form, parts = form_of([field for n in groups for field in _trial_fields(n, state)]), []
    if not form.is_submitted() or form.validate():
        trials = {
            n: Trial(**{key: form.values.get(f"{key}-{n}") for key in Trial.__dataclass_fields__})
            for n in groups
        }
        calculator, varied = tried(picture.calculator, state.function, trials)
        after = calculator.state_of(varied)
        on_time = [picture.calculator.verify(state.function, "field"), calculator.verify(varied, "field")]
        parts = [
            _comparison(state, after, on_time),
            *(() if after.lacking_rates else [function_report.budget_part(after)]),
            function_report.groups_part(after),
        ]
    return render_template(
        "working.html",
        title=_("What if: %(name)s", name=state.function.name),
        lead=_("Nothing is saved. A blank field stays as it is."),
        form=form,
        headings={f"vote-{n}": group.name for n, group in groups.items()},
        parts=parts,
    )
