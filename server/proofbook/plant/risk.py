"""Why a function needs its SIL: the plant's calibration of the risk graph, and each function's path through it."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from flask_babel import force_locale
from flask_babel import gettext as _

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.core import risk_graph
from proofbook.errors import BadInput
from proofbook.plant.function_models import RiskAssessment, SafetyFunction
from proofbook.plant.settings import current_plant, require_past

# "classes" describes each choice, "demands_per_year" is the most for each W, and "table" gives the outcomes.
Calibration = dict[str, Any]
# By the name of a choice, such as "people-consequence": its code and the team's reason.
Choices = Mapping[str, Mapping[str, str]]


def _starting_classes() -> dict[str, str]:
    return {
        "people-CA": _("Minor injury"),
        "people-CB": _("Serious lasting injury, or one death"),
        "people-CC": _("Several deaths"),
        "people-CD": _("Very many deaths"),
        "environment-CA": _("Small release, to be reported"),
        "environment-CB": _("Considerable damage within the site"),
        "environment-CC": _("Damage outside the site that can be cleaned up"),
        "environment-CD": _("Lasting damage outside the site"),
        "property-CA": _("A stop of less than a day"),
        "property-CB": _("A stop of days"),
        "property-CC": _("A stop of weeks"),
        "property-CD": _("A stop of months, or loss of the unit"),
        "FA": _("People are there less than a tenth of the time"),
        "FB": _("People are there often"),
        "PA": _("There is warning, and time to act"),
        "PB": _("It can hardly be avoided"),
    }


def current_calibration() -> Calibration:
    plant = current_plant()
    if plant.risk_calibration:
        return plant.risk_calibration
    with force_locale(plant.language):
        return {
            "classes": _starting_classes(),
            "demands_per_year": {"W3": 3.0, "W2": 0.3, "W1": 0.03},
            "table": risk_graph.USUAL_TABLE,
        }


@trail.transaction()
def calibrate(actor: User, calibration: Calibration, *, reason: str) -> None:
    """Assessments keep the calibration that they were made with."""
    actor.require("engineer")
    rates = calibration["demands_per_year"]
    for higher, lower in (("W3", "W2"), ("W2", "W1")):
        if rates[lower] >= rates[higher]:
            raise BadInput(
                _("%(lower)s must be rarer than %(higher)s.", lower=lower, higher=higher), field=lower
            )
    if cell := risk_graph.first_disorder(calibration["table"]):
        raise BadInput(_("This asks for less than a smaller risk does."), field=f"cell-{cell[0]}-{cell[1]}")
    trail.change(actor, current_plant(), {"risk_calibration": calibration}, reason=reason)


def paths_of(choices: Choices) -> dict[str, dict[str, str]]:
    """For each harm that was assessed. Occupancy applies to people alone."""
    return {
        harm: {
            "consequence": choices[f"{harm}-consequence"]["code"],
            "occupancy": choices.get(f"{harm}-occupancy", {"code": "FB"})["code"],
            "avoidance": choices.get(f"{harm}-avoidance", {"code": "PB"})["code"],
        }
        for harm in risk_graph.HARMS
        if f"{harm}-consequence" in choices
    }


def outcomes_of(choices: Choices, calibration: Calibration) -> dict[str, str]:
    column = risk_graph.DEMAND_RATES.index(choices["demand"]["code"])
    return {
        harm: calibration["table"][risk_graph.row_of(**path) - 1][column]
        for harm, path in paths_of(choices).items()
    }


def highest(outcomes: Mapping[str, str]) -> str:
    return max(outcomes.values(), key=risk_graph.OUTCOMES.index)


def require_whole(choices: Choices) -> None:
    if not paths_of(choices):
        raise BadInput(_("Choose a consequence for at least one kind of harm."), field="people-consequence")
    for harm, path in paths_of(choices).items():
        for name in ("people-occupancy", "people-avoidance") if harm == "people" else (f"{harm}-avoidance",):
            if name not in choices and path["consequence"] != "CA":
                raise BadInput(_("This has no value."), field=name)


@trail.transaction()
def assess(actor: User, function: SafetyFunction, choices: Choices, *, team: str, assessed_on: date) -> None:
    """The highest result becomes the function's required SIL."""
    actor.require("engineer")
    require_whole(choices)
    require_past(assessed_on, field="assessed_on")
    for name, text in (
        ("team", team),
        *((f"{name}-reason", choice["reason"]) for name, choice in choices.items()),
    ):
        if not text:
            raise BadInput(_("This has no value."), field=name)
    for name, old in function.assessment.choices.items() if function.assessment else ():
        if (
            name in choices
            and choices[name]["code"] != old["code"]
            and choices[name]["reason"] == old["reason"]
        ):
            raise BadInput(
                _("The choice has changed. Give the reason for the new one."), field=f"{name}-reason"
            )
    calibration = current_calibration()
    outcome = highest(outcomes_of(choices, calibration))
    values = {
        "choices": dict(choices),
        "calibration": calibration,
        "outcome": outcome,
        "demands_per_year": calibration["demands_per_year"][choices["demand"]["code"]],
        "team": team,
        "assessed_on": assessed_on,
    }
    if function.assessment:
        trail.change(actor, function.assessment, values)
    else:
        trail.add(actor, RiskAssessment(function=function, **values))
    trail.change(actor, function, {"required_sil": risk_graph.required_sil(outcome)})
