"""A tag's test plans as cells of its row."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

import marshmallow
from flask_babel import gettext as _
from flask_babel import lazy_gettext

from proofbook.documents.cells import Name, Names
from proofbook.documents.last_tests import LastTestDay
from proofbook.documents.tables import Column
from proofbook.errors import BadInput
from proofbook.exchange.importing import missing
from proofbook.plant.columns import COVERAGE, COVERAGE_SOURCE, MONTHS
from proofbook.plant.models import Plan, PlanKind, Tag
from proofbook.plant.plans import PlanDesign, design_of, require_sound_coverage, suggested_for
from proofbook.plant.schedule import last_passed
from proofbook.plant.settings import local_day, require_past
from proofbook.procedures.library import procedure_named

NONE = "none"
_COVERAGE_PREFIXES = {"partial": "", "full": "full_"}
INTERVAL = Column(
    "test_interval_months",
    lazy_gettext("Test interval, months"),
    MONTHS,
    aliases=("testausväli", "testausväli kk", "testiväli kk", "koestusväli kk"),
    help=lazy_gettext("Of the tag's shorter test."),
)
LAST_TESTED = Column(
    "last_tested",
    lazy_gettext("Last tested"),
    LastTestDay(),
    aliases=(
        "testattu",
        "testattu viimeksi",
        "edellinen testi",
        "viimeisin testi",
        "edellinen testaus",
        "viimeisin testaus",
    ),
    help=lazy_gettext("Credits the shorter test only."),
)
FAILED_TESTS = lazy_gettext(
    "Failed tests credit nothing. They wait under Notifications, for a supervisor to class them."
)
PROCEDURE = Column(
    "procedure",
    lazy_gettext("Procedure"),
    Name(),
    help=lazy_gettext("The shorter test's id, or none. If blank, it follows from the kind."),
)
MORE = [
    PROCEDURE,
    COVERAGE,
    COVERAGE_SOURCE,
    Column(
        "full_procedure",
        lazy_gettext("Full test's procedure"),
        Name(),
        help=lazy_gettext("Where the shorter test is a partial one."),
    ),
    Column("full_interval_months", lazy_gettext("Full test's interval, months"), MONTHS),
    Column("full_last_tested", lazy_gettext("Last full test"), LastTestDay()),
    Column(
        "full_coverage_percent",
        lazy_gettext("Coverage of the full test, percent"),
        COVERAGE.field,
        help=lazy_gettext(
            "Also where the full test is the tag's only one. It counts as 100 until it is given."
        ),
    ),
    Column("full_coverage_source", lazy_gettext("Source of the full test's coverage"), Name()),
    Column(
        "maintenance",
        lazy_gettext("Maintenance"),
        Names(),
        help=lazy_gettext("Procedures with their months, as impulse-lines:12."),
    ),
]


def last_day(plan: Plan | None) -> date | None:
    passed = plan and last_passed(plan)
    return local_day(passed) if passed else None


def cells_of_plans(tag: Tag) -> dict[str, Any]:
    shorter = tag.shorter_plan
    partial = tag.plan("partial")
    full = tag.plan("full")
    longer = full if partial else None
    upkeep = sorted(
        f"{plan.procedure_id}:{plan.interval_months}" for plan in tag.plans if plan.kind == "maintenance"
    )
    return {
        "procedure": shorter.procedure_id if shorter else NONE,
        "test_interval_months": shorter and shorter.interval_months,
        "last_tested": last_day(shorter),
        "coverage_percent": partial and partial.coverage,
        "coverage_source": partial and partial.coverage_source,
        "full_procedure": longer and longer.procedure_id,
        "full_interval_months": longer and longer.interval_months,
        "full_last_tested": last_day(longer),
        "full_coverage_percent": full and full.coverage,
        "full_coverage_source": full and full.coverage_source,
        "maintenance": upkeep or None,
    }


def _design(known: list[PlanDesign], procedure_id: str, kind: PlanKind, key: str) -> PlanDesign:
    """The plan as it is, or else as its procedure suggests. 0 months means that the row must say."""
    suggestion = procedure_named(procedure_id, field=key).get("suggested")
    months = suggestion["months"] if suggestion else 0
    same = (each for each in known if (each.procedure_id, each.kind) == (procedure_id, kind))
    return next(
        same,
        PlanDesign(
            procedure_id=procedure_id,
            kind=kind,
            interval_months=months,
            coverage=0.0 if kind == "partial" else None,
        ),
    )


def _proof_tests(known: list[PlanDesign], cells: Mapping[str, Any]) -> list[PlanDesign]:
    """The shorter one first."""
    now = sorted(
        (each for each in known if each.kind != "maintenance"), key=lambda each: each.kind != "partial"
    )
    named, full = ((cells.get(key) or "").lower() for key in ("procedure", "full_procedure"))
    if named == NONE:
        return []
    is_same = bool(now) and named == now[0].procedure_id
    if not named or (is_same and "full_procedure" not in cells):
        if not full:
            return now
        named = now[0].procedure_id if now else named
    if not named:
        raise missing("procedure")
    is_partial = bool(full) or cells.get("coverage_percent") is not None
    suggestion = procedure_named(named).get("suggested")
    # A short test never becomes a full one for want of a figure, unless it was one already.
    is_partial = is_partial or bool(
        suggestion and suggestion["plan"] == "partial" and not (is_same and now[0].kind == "full")
    )
    shorter = _design(known, named, "partial" if is_partial else "full", "procedure")
    return [shorter, *([_design(known, full, "full", "full_procedure")] if full else [])]


def _updated(
    design: PlanDesign, tag: Tag, cells: Mapping[str, Any], interval_key: str, day_key: str
) -> PlanDesign:
    plan = next((each for each in tag.plans if design_of(each) == design), None)
    months, tested = cells.get(interval_key) or design.interval_months, cells.get(day_key)
    if not months:
        raise missing(interval_key)
    if tested:
        require_past(tested, field=day_key)
    # An exported date that came from a record stays that record's.
    return replace(
        design,
        interval_months=months,
        tested_before=design.tested_before if tested in (None, last_day(plan)) else tested,
    )


def _with_coverage(design: PlanDesign, cells: Mapping[str, Any]) -> PlanDesign:
    """A blank cell leaves the plan's coverage as it is."""
    prefix = _COVERAGE_PREFIXES[design.kind]
    coverage = cells.get(f"{prefix}coverage_percent")
    if coverage is None:
        return design
    source = cells.get(f"{prefix}coverage_source") or design.coverage_source
    return replace(design, coverage=coverage, coverage_source=source)


def _covered(tests: list[PlanDesign], cells: Mapping[str, Any]) -> list[PlanDesign]:
    kinds = {design.kind for design in tests}
    if kinds == {"full"} and cells.get("coverage_percent") is not None:
        raise BadInput(
            _("The tag has no partial test. Give a full test's coverage in full_coverage_percent."),
            field="coverage_percent",
        )
    if "full" not in kinds and cells.get("full_coverage_percent") is not None:
        raise BadInput(_("The tag has no full test plan for this."), field="full_coverage_percent")
    covered = [_with_coverage(design, cells) for design in tests]
    for design in covered:
        require_sound_coverage(design, covered, prefix=_COVERAGE_PREFIXES[design.kind])
    return covered


def _maintenance(known: list[PlanDesign], cells: Mapping[str, Any]) -> list[PlanDesign]:
    if "maintenance" not in cells:
        return [each for each in known if each.kind == "maintenance"]
    designs = []
    for text in cells["maintenance"] or ():
        procedure_id, _colon, months = text.lower().partition(":")
        try:
            interval = MONTHS.read(months.strip())
        except marshmallow.ValidationError as error:
            raise BadInput(
                _("“%(text)s” is not a procedure with its months, such as impulse-lines:12.", text=text),
                field="maintenance",
            ) from error
        designs.append(
            replace(
                _design(known, procedure_id.strip(), "maintenance", "maintenance"), interval_months=interval
            )
        )
    return designs


def designs_from(tag: Tag, cells: Mapping[str, Any], *, is_new: bool) -> list[PlanDesign]:
    known = suggested_for(tag.device.type) if is_new else list(map(design_of, tag.plans))
    tests = _proof_tests(known, cells)
    if not tests and (
        key := next((key for key in ("test_interval_months", "last_tested") if cells.get(key)), None)
    ):
        raise BadInput(
            _("The tag has no test plan for this. Name a procedure, or a kind of device that has one."),
            field=key,
        )
    keys = (("test_interval_months", "last_tested"), ("full_interval_months", "full_last_tested"))
    tests = [_updated(design, tag, cells, *pair) for design, pair in zip(tests, keys, strict=False)]
    tests = _covered(tests, cells)
    if is_new and len(tests) == 2 and not cells.get("full_interval_months"):
        tests[1] = replace(tests[1], interval_months=max(each.interval_months for each in tests))
    return [*tests, *_maintenance(known, cells)]
