"""A risk assessment with its path drawn, for pages and PDFs."""

from collections.abc import Sequence
from itertools import product

from flask_babel import gettext as _

from proofbook.core import risk_graph
from proofbook.documents.drawing import Drawing, Point
from proofbook.plant import risk
from proofbook.plant.function_models import RiskAssessment
from proofbook.plant.settings import current_plant
from proofbook.web.formats import day, decimal, sil_name
from proofbook.web.labels import label
from proofbook.web.report import Cell, Part

TOP, ROW, TABLE_LEFT, CELL = 26, 32, 520, 60
_TONES = {"people": "busy", "environment": "good", "property": "doubt"}


def _y(row: float) -> float:
    return TOP + ROW * (row - 0.5)


def _route(consequence: str, occupancy: str, avoidance: str) -> list[Point]:
    """Each worse choice steps one row down."""
    first = 1 + risk_graph.CONSEQUENCES.index(consequence)
    last = risk_graph.row_of(consequence=consequence, occupancy=occupancy, avoidance=avoidance)
    second = min(last, first + (occupancy == "FB"))
    rows = (2.5, first, first, second, second, last, last)
    return [(x, _y(row)) for x, row in zip((10, 70, 180, 250, 350, 420, TABLE_LEFT), rows, strict=True)]


def path_drawing(choices: risk.Choices, calibration: risk.Calibration) -> Drawing:
    drawing, paths = Drawing(_("Risk graph"), TOP + ROW * risk_graph.ROWS + 24), risk.paths_of(choices)
    column = risk_graph.DEMAND_RATES.index(choices["demand"]["code"])
    for codes in product(risk_graph.CONSEQUENCES, risk_graph.OCCUPANCIES, risk_graph.AVOIDANCES):
        drawing.line(_route(*codes), "rule")
    for n, code in enumerate(risk_graph.CONSEQUENCES, 1):
        drawing.text((125, _y(n) - 12), code, "ink")
    for x, words in ((215, "FA →  FB ↘"), (385, "PA →  PB ↘")):
        drawing.text((x, 12), words)
    reached = {risk_graph.row_of(**path) for path in paths.values()}
    for x, rate in enumerate(risk_graph.DEMAND_RATES):
        left = TABLE_LEFT + CELL * x
        drawing.text((left + CELL / 2, 12), rate, "ink", is_bold=x == column)
        for row, outcomes in enumerate(calibration["table"], 1):
            is_chosen = x == column and row in reached
            drawing.box(
                (left + 1, _y(row) - ROW / 2 + 1),
                (left + CELL - 1, _y(row) + ROW / 2 - 1),
                "doubt" if is_chosen else "plain",
            )
            drawing.text(
                (left + CELL / 2, _y(row)),
                f"▶ {outcomes[x]}" if is_chosen else outcomes[x],
                "ink",
                is_bold=is_chosen,
            )
    for n, (harm, path) in enumerate(paths.items()):
        drawing.line(
            [(x, y + 3 * (n - 1)) for x, y in _route(**path)], _TONES[harm], weight=2.5, is_dashed=n == 1
        )
        chosen = path["consequence"] if path["consequence"] == "CA" else " ".join(path.values())
        drawing.text(
            (10 + 235 * n, drawing.height - 10),
            f"{label(harm, 'harm')}: {chosen}",
            _TONES[harm],
            anchor="start",
            is_bold=True,
        )
    return drawing


def outcome_name(outcome: str) -> str:
    words = {
        "-": _("Nothing is required"),
        "a": _("a: no special measures"),
        "b": _("b: one function is not enough"),
    }
    return words.get(outcome) or sil_name(int(outcome))


def class_name(name: str, code: str, calibration: risk.Calibration) -> str:
    if name == "demand":
        return f"{code}: " + _("at most %(n)s a year", n=decimal(calibration["demands_per_year"][code]))
    classes = calibration["classes"]
    return f"{code}: {classes.get(code) or classes[name.replace('consequence', code)]}"


def choice_title(name: str) -> str:
    return label(name.rpartition("-")[2], "risk")


def result_part(
    choices: risk.Choices, calibration: risk.Calibration, notices: Sequence[tuple[str, str]] = ()
) -> Part:
    outcomes = risk.outcomes_of(choices, calibration)
    facts = [(label(harm, "harm"), outcome_name(outcome)) for harm, outcome in outcomes.items()]
    return Part(
        title=_("Required SIL by risk graph"),
        notices=notices,
        facts=[*facts, (_("Required"), outcome_name(risk.highest(outcomes)))],
        drawing=path_drawing(choices, calibration),
    )


def assessment_parts(assessment: RiskAssessment) -> list[Part]:
    choices, calibration, now = assessment.choices, assessment.calibration, risk.current_calibration()
    notices = []
    if current_plant().risk_calibration and now != calibration:
        outcome = outcome_name(risk.highest(risk.outcomes_of(choices, now)))
        notices.append(
            (
                "doubt",
                _(
                    "The plant's calibration has changed since. With the new one, the same choices give: %(outcome)s.",
                    outcome=outcome,
                ),
            )
        )
    rows: list[list[str | Cell]] = [
        [
            Cell(choice_title(name), "" if name == "demand" else label(name.partition("-")[0], "harm")),
            class_name(name, choice["code"], calibration),
            choice["reason"],
        ]
        for name, choice in choices.items()
    ]
    reasons = Part(
        title=_("The team's reasons"),
        facts=[(_("Team"), assessment.team), (_("Assessed on"), day(assessment.assessed_on))],
        headings=[_("What"), _("Choice"), _("Reason")],
        rows=rows,
    )
    return [result_part(choices, calibration, notices), reasons]
