"""The page of a real demand that a function failed on: its cause, or the test that proves the function again."""

from typing import Any

from flask import Blueprint, abort, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from proofbook.changes.forms import through_gate
from proofbook.office.failure_acts import ANSWER_DEMAND
from proofbook.reliability import failed_demands
from proofbook.reliability.models import Demand
from proofbook.storage.database import db
from proofbook.web.access import PLANNERS, READERS, allow
from proofbook.web.column_forms import chooser, form_of
from proofbook.web.formats import day, moment
from proofbook.web.forms import paragraph
from proofbook.web.labels import label

pages = Blueprint("failed_demands", __name__, url_prefix="/demands")


def _page(demand_id: str) -> ResponseReturnValue:
    demand = db.get_or_404(Demand, demand_id)
    if demand.kind != "failed":
        abort(404)
    causes = [
        (each.id, f"{each.tag.name}: {label(each.mode, 'mode')}, {day(each.seen_at)}")
        for each in failed_demands.possible_causes(demand)
    ]
    tests = [
        (each.id, f"{each.tag.name}, {moment(each.tested_at)}")
        for each in failed_demands.tests_from_end_to_end(demand)
    ]
    hint = _("Listed are the dangerous failures that can have left a group with too few channels that day.")
    fields: list[Any] = [
        ("sighting_id", chooser(_("The failure that caused it"), causes, required=False, description=hint)),
        ("record_id", chooser(_("The test of this function from end to end"), tests, required=False)),
        ("reason", paragraph(_("Reason"))),
    ]
    form = form_of(fields, {"sighting_id": demand.sighting_id, "record_id": demand.record_id})
    answer = through_gate(
        form,
        ANSWER_DEMAND,
        lambda: {
            "demand": demand,
            "sighting_id": form["sighting_id"].data,
            "record_id": form["record_id"].data,
        },
        subject=demand.name,
        onwards=lambda _done: url_for(".show", demand_id=demand_id),
    )
    return answer or render_template(
        "office/failed_demand.html",
        demand=demand,
        cause=failed_demands.named_cause(demand),
        proof=failed_demands.proof_of(demand),
        is_answered=failed_demands.is_answered(demand),
        has_choices=bool(causes or tests),
        form=form,
    )


@pages.get("/<demand_id>")
@allow(*READERS)
def show(demand_id: str) -> ResponseReturnValue:
    return _page(demand_id)


@pages.post("/<demand_id>")
@allow(*PLANNERS)
def answer(demand_id: str) -> ResponseReturnValue:
    return _page(demand_id)
