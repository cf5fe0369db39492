"""Everyday values and lookalike names, all the way into the register."""

from datetime import date
from pathlib import Path

import pytest

from proofbook.audit import trail
from proofbook.documents.sheets import sheets_in
from proofbook.errors import BadInput, Conflict
from proofbook.exchange import KINDS
from proofbook.exchange.importing import import_table
from proofbook.plant.lookup import require_free, tag_named
from proofbook.plant.models import Tag

INPUTS = Path(__file__).parent / "inputs"


def load(headings, *rows):
    lines = [f"area,manufacturer,model,in_service_since,tag,{headings}"]
    lines += [f"Drum,Rosemount,3051T,2015-01-20,{row}" for row in rows]
    return import_table(KINDS["instruments"](), "\n".join(lines).encode(), name="f.csv")


def shortest_plan(tag):
    return min(tag.plans, key=lambda plan: plan.interval_months)


def test_everyday_values(mill):
    load(
        "test_interval_months,last_tested,error_limit",
        "PT-91,2 v,21.5.24,0.5 %",
        "PT-92,24M,2024-11,±0.5",
        "PT-93,1Y,00.00.0000,1",
    )
    tags = [mill.tag(name) for name in ("PT-91", "PT-92", "PT-93")]
    assert [tag.parameters["error_limit"] for tag in tags] == ["0.5", "0.5", "1"]
    assert [shortest_plan(tag).due_on for tag in tags] == [
        date(2026, 5, 21),
        date(2026, 11, 1),
        date(2016, 1, 20),
    ]


def test_merged_cells_hold_for_each_of_their_rows(mill):
    import_table(KINDS["instruments"](), (INPUTS / "merged-cells.xlsx").read_bytes(), name="f.xlsx")
    first, *others = (mill.tag(f"FT-21{letter}") for letter in "ABC")
    assert [(tag.parameters, shortest_plan(tag).interval_months) for tag in others] == [
        (first.parameters, 12)
    ] * 2


def test_struck_through_row_is_told_of():
    assert sheets_in((INPUTS / "struck-through.xlsx").read_bytes(), name="f")[0].remarks.struck_rows == {3}


def test_unit_after_a_value_is_taken_or_converted(mill):
    load(
        "range_low,range_high,trip_value,response_time_s,error_limit",
        "PT-91,0,120 bar,96.5 bar,500 ms,0.2 bar",
    )
    assert mill.tag("PT-91").parameters == {
        "range_low": "0",
        "range_high": "120",
        "unit": "bar",
        "trip_value": "96.5",
        "response_time_s": "0.5",
        "error_limit": "0.2",
        "error_basis": "absolute",
    }


def test_unit_that_does_not_fit_is_refused(mill):
    for headings, cells, cause in (
        ("unit,trip_value", "kPa,96.5 bara", "is in bara, and should be in kPa"),
        ("unit,trip_value", "bar,80 %", "is in %, and should be in bar"),
        ("unit,trip_value", "MPa,5 mPa", "should be in MPa"),
        ("stroke_time_s", "5 bar", "should be in s"),
        ("unit,error_basis,error_limit", "bar,absolute,0.5 %", "does not fit the basis"),
    ):
        with pytest.raises(BadInput, match=cause):
            load(headings, f"PT-91,{cells}")


def test_lookalike_name_is_the_same_tag(mill):
    load("serial", "PT-91 A,1")
    assert load("serial", "pt–91\xa0A,1").counts == {"unchanged": 1}
    assert tag_named("PT − 91 A").name == "PT-91 A"
    with pytest.raises(Conflict):
        require_free(Tag, "PT‑91 A", None, field="tag")
    with pytest.raises(BadInput, match="same one"):
        load("serial", "PT-92,1", "PT—92,2")


def test_lookalikes_that_a_plant_already_holds_stay_two(mill):
    load("serial", "PT-91,1", "PT-92,2")
    with trail.transaction():
        trail.change(None, mill.tag("PT-92"), {"name": "PT–91"})
    assert load("serial", "PT-91,1", "PT–91,2").counts == {"unchanged": 2}
    for name, serial in (("PT-91", "1"), ("PT–91", "2")):
        assert tag_named(name).device.serial == serial
        require_free(Tag, name, tag_named(name), field="tag")
