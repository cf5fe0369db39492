"""The coverage of a full test, in spreadsheets and in the plan's form."""

import csv
import io

import pytest

from proofbook.errors import BadInput
from proofbook.exchange import KINDS
from proofbook.exchange.importing import import_table

HEADINGS = "tag,full_coverage_percent,full_coverage_source,coverage_percent\n"
# The valve's only plan is a full one. The transmitter also has a partial one, of 60 %.
SHEET = HEADINGS + "XV-1520,60,FMEDA,\nPT-1101A,96,Manual,\n"


def load(sheet):
    return import_table(KINDS["instruments"](), sheet.encode(), name="f.csv")


def coverages(tag):
    return {
        plan.kind: (plan.coverage, plan.coverage_source) for plan in tag.plans if plan.kind != "maintenance"
    }


def test_coverage_is_imported_and_an_export_reads_back_unchanged(mill, proofbook):
    load(SHEET)
    assert coverages(mill.tag("XV-1520")) == {"full": (0.6, "FMEDA")}
    assert coverages(mill.tag("PT-1101A")) == {"partial": (0.6, "Sample figure"), "full": (0.96, "Manual")}
    exported = proofbook("export", "instruments", "--data", mill.folder.path).stdout
    assert set(load(exported).counts) == {"unchanged"}


def test_exported_row_of_a_full_test_alone_makes_the_same_plan_for_a_new_tag(mill, proofbook):
    load(SHEET)
    exported = proofbook("export", "instruments", "--data", mill.folder.path).stdout
    [row] = [each for each in csv.DictReader(io.StringIO(exported)) if each["tag"] == "XV-1520"]
    assert (row["coverage_percent"], row["full_coverage_percent"]) == ("", "60")
    load(exported.replace("XV-1520", "XV-9000"))
    assert coverages(mill.tag("XV-9000")) == {"full": (0.6, "FMEDA")}


@pytest.mark.parametrize("sheet", [HEADINGS + "XV-1520,,,\n", "tag,procedure\nXV-1520,pneumatic-actuator\n"])
def test_blank_or_absent_cell_leaves_the_coverage(mill, sheet):
    load(SHEET)
    assert load(sheet).counts == {"unchanged": 1}
    assert mill.tag("XV-1520").plan("full").coverage == 0.6


@pytest.mark.parametrize(
    ("sheet", "words"),
    [
        (
            HEADINGS + "PT-1101A,59,Manual,",
            "“full_coverage_percent”: The full test's coverage cannot be below",
        ),
        (
            HEADINGS + "PT-1101A,90,Manual,95",
            "“full_coverage_percent”: The full test's coverage cannot be below",
        ),
        (HEADINGS + "XV-1520,60,,", "“full_coverage_source”: Say where the coverage comes from"),
        (HEADINGS + "XV-1520,0.6,FMEDA,", "“full_coverage_percent”: This is in percent"),
        (HEADINGS + "XV-1520,101,FMEDA,", "“full_coverage_percent”: 101 is not between"),
        (HEADINGS + "XV-1520,,,60", "“coverage_percent”: The tag has no partial test"),
        ("tag,procedure,full_coverage_percent\nXV-1520,none,60", "The tag has no full test plan"),
    ],
)
def test_unsound_coverage_is_refused_with_its_column(mill, sheet, words):
    with pytest.raises(BadInput, match=words):
        load(sheet)


def test_form_takes_a_full_tests_coverage_and_keeps_it_above_the_partial_ones(mill):
    tag = mill.tag("PT-1101A")
    office = mill.office("engineer")

    def save(plan, percent, **changes):
        fields = {
            "procedure": plan.procedure_id,
            "kind": plan.kind,
            "test_interval_months": plan.interval_months,
            "last_tested": plan.tested_before,
            "coverage_percent": percent,
            "coverage_source": "Manual",
            "reason": "From the safety manual",
        }
        return office.post(f"/plans/{plan.id}", **fields | changes).text

    assert "cannot be below the partial test's" in save(tag.plan("full"), "50")
    assert "coverage 90 % (Manual)" in save(tag.plan("full"), "90")
    assert "cannot be below the partial test's" in save(tag.plan("partial"), "95")
    assert "A partial test needs a coverage" in save(tag.plan("partial"), "")
    assert "takes no coverage" in save(tag.plan("partial"), "60", kind="maintenance")
    assert coverages(tag) == {"partial": (0.6, "Sample figure"), "full": (0.9, "Manual")}
