"""Forms for a function's risk assessment, and for the plant's calibration of the graph."""

from itertools import product
from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from proofbook.changes.forms import reason_field, through_gate
from proofbook.core import risk_graph
from proofbook.documents.cells import Day
from proofbook.documents.fields import Quantity
from proofbook.documents.tables import Column
from proofbook.office.register import acts
from proofbook.plant import risk
from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.risk_report import choice_title, class_name, outcome_name, result_part
from proofbook.plant.settings import current_plant, today
from proofbook.storage.database import db
from proofbook.web.access import allow
from proofbook.web.column_forms import chooser, form_of
from proofbook.web.forms import line, paragraph
from proofbook.web.labels import label
from proofbook.web.report import Part

pages = Blueprint("risk", __name__)
_CODES = {
    "consequence": risk_graph.CONSEQUENCES,
    "occupancy": risk_graph.OCCUPANCIES,
    "avoidance": risk_graph.AVOIDANCES,
}
_CHOICES = {
    "demand": risk_graph.DEMAND_RATES[::-1],
    **{
        f"{harm}-{name}": codes
        for harm in risk_graph.HARMS
        for name, codes in _CODES.items()
        if harm == "people" or name != "occupancy"
    },
}


@pages.route("/functions/<function_id>/risk", methods=["GET", "POST"])
@allow("engineer")
def assess(function_id: str) -> ResponseReturnValue:
    function, calibration = db.get_or_404(SafetyFunction, function_id), risk.current_calibration()
    fields: list[Any] = [
        ("team", line(_("Team"), required=False, longest=500)),
        Column("assessed_on", _("Assessed on"), Day(), True),
    ]
    values: dict[str, Any] = {
        "assessed_on": today(),
        "team": function.assessment and function.assessment.team,
    }
    for name, codes in _CHOICES.items():
        options = [(code, class_name(name, code, calibration)) for code in codes]
        fields += [
            (name, chooser(choice_title(name), options, required=name == "demand")),
            (f"{name}-reason", paragraph(_("Reason"), required=False)),
        ]
        if known := function.assessment and function.assessment.choices.get(name):
            values |= {name: known["code"], f"{name}-reason": known["reason"]}
    form = form_of([*fields, reason_field()], values)

    def choices() -> risk.Choices:
        return {
            name: {"code": form[name].data, "reason": form[f"{name}-reason"].data}
            for name in _CHOICES
            if form[name].data
        }

    def result() -> list[Part]:
        risk.require_whole(choices())
        return [result_part(choices(), calibration)]

    def arguments() -> dict[str, Any]:
        return {
            "function": function,
            "choices": choices(),
            "team": form["team"].data,
            "assessed_on": form["assessed_on"].data,
        }

    if answer := through_gate(
        form,
        acts.ASSESS,
        arguments,
        subject=function.name,
        onwards=lambda _done: url_for("reliability.function", function_id=function.id),
    ):
        return answer
    return render_template(
        "working.html",
        title=f"{_('Risk graph')}: {function.name}",
        lead=_(
            "Judge the risk as it would be without this function. Leave a kind of harm blank if it does not "
            "apply. The highest result becomes the required SIL."
        ),
        form=form,
        headings={
            **{f"{harm}-consequence": label(harm, "harm") for harm in risk_graph.HARMS},
            "reason": _("The change"),
        },
        button=_("Save"),
        parts=form.result(result),
    )


def _paths_to(row: int) -> str:
    paths = (dict(zip(_CODES, codes, strict=True)) for codes in product(*_CODES.values()))
    names = (
        " ".join(path.values()) if row > 1 else "CA" for path in paths if risk_graph.row_of(**path) == row
    )
    return "; ".join(dict.fromkeys(names))


@pages.route("/plant/risk-graph", methods=["GET", "POST"])
@allow("engineer")
def calibrate() -> ResponseReturnValue:
    old, rates = risk.current_calibration(), risk_graph.DEMAND_RATES
    cells = {f"cell-{y}-{x}": (y, x) for y in range(risk_graph.ROWS) for x in range(len(rates))}
    fields: list[Any] = [
        *(
            (key, paragraph(key.rpartition("-")[2], longest=200, render_kw={"rows": 2}))
            for key in old["classes"]
        ),
        *(Column(rate, rate, Quantity(low=1e-6, high=1e6), True) for rate in rates),
        *(
            (
                key,
                chooser(
                    f"{rates[x]}, {_('row')} {y + 1}",
                    ((each, outcome_name(each)) for each in risk_graph.OUTCOMES),
                ),
            )
            for key, (y, x) in cells.items()
        ),
        ("reason", paragraph(_("Reason"))),
    ]
    form = form_of(
        fields,
        {
            **old["classes"],
            **old["demands_per_year"],
            **{key: old["table"][y][x] for key, (y, x) in cells.items()},
        },
    )

    def arguments() -> dict[str, Any]:
        given = form.values
        calibration = {
            "classes": {key: given[key] for key in old["classes"]},
            "demands_per_year": {rate: given[rate] for rate in rates},
            "table": [[given[f"cell-{y}-{x}"] for x in range(len(rates))] for y in range(risk_graph.ROWS)],
        }
        return {"calibration": calibration}

    if answer := through_gate(
        form,
        acts.CALIBRATE,
        arguments,
        subject=current_plant().name,
        onwards=lambda _done: url_for("plant.show"),
    ):
        return answer
    headings = {
        **{f"{harm}-CA": label(harm, "harm") for harm in risk_graph.HARMS},
        "FA": f"{label('occupancy', 'risk')}, {label('avoidance', 'risk').lower()}",
        "W3": _("Most demands a year"),
        **{f"cell-{y}-0": _("Outcomes of %(paths)s", paths=_paths_to(y + 1)) for y in range(risk_graph.ROWS)},
        "reason": _("The change"),
    }
    lead = _(
        "The starting classes and table are an example, not checked against the standard. Set them to the "
        "risk that the plant tolerates."
    )
    return render_template(
        "form.html", title=_("Risk graph calibration"), lead=lead, form=form, headings=headings
    )
