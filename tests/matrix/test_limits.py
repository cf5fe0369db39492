"""The limit column of a mill's matrix."""

import pytest

from proofbook.errors import BadInput
from proofbook.exchange.matrix_limits import limit_in, notes_on
from proofbook.plant.models import Tag
from proofbook.records.revealing import trip_direction_of
from tests.matrix.test_page import groups_of
from tests.matrix.test_sheet import imported


@pytest.mark.parametrize(
    ("text", "own", "direction", "note"),
    [
        ("< −250 mm", "-250 mm low", "low", None),
        (
            "> +300 mm",
            "-250 mm low",
            "high",
            "Row 7 has the limit > +300 mm for T. The tag's own is < -250 mm, and",
        ),
        ("≥ 5 bar", "5 bar low", "high", "own is < 5 bar"),
        ("11 MPa", "110 bar high", None, None),
        ("11 MPa", "112 bar high", None, "own is > 112 bar, and its test checks only that"),
        ("> 1,5 kPa (< 3 s)", "15 mbar high", "high", None),
        ("alle 30.000 Nm3/h", "30000 Nm³/h low", "low", None),
        ("<= 58 %", "58 mm low", "low", "The units differ"),
        ("< -250 / > 300", "-250 mm low", "both", "cannot be read"),
        ("> HH", "5 bar low", "high", "cannot be read"),
        ("on -> off", "5 bar low", None, "cannot be read"),
    ],
)
def test_limit_is_compared_with_the_tags_own(text, own, direction, note):
    parameters = dict(zip(("trip_value", "unit", "trip_direction"), own.split(), strict=True))
    limit = limit_in(text)
    notes = " ".join(notes_on(limit, [Tag(name="T", parameters=parameters)], row=7))
    assert limit.direction == direction
    assert note in notes if note else not notes


def test_high_limit_on_a_tag_that_trips_low_makes_both_errors_dangerous(mill):
    assert trip_direction_of(mill.tag("PT-1505A")) == "low"
    outcome = imported(["SIF", "Tag", "Raja", "SIL", "XV-1520"], ["L1", "PT-1505A", "> 77 bar", "1", "X"])
    assert trip_direction_of(mill.tag("PT-1505A")) == "both"
    assert "Row 2 has the limit > 77 bar for PT-1505A." in " ".join(outcome.notes)


def test_existing_group_is_turned_and_keeps_the_rest(mill):
    before = groups_of(mill, "SIF-01")
    headings = ["SIF", "Tag", "Setpoint"]
    assert set(imported(headings, ["SIF-01", "PT-1101A/B/C", "> 1"]).counts) == {"unchanged"}
    imported(headings, ["SIF-01", "PT-1101A/B/C", "< 1"])
    assert groups_of(mill, "SIF-01") == before
    assert mill.function_row("SIF-01").groups[0].trip_direction == "low"


def test_sign_against_the_direction_is_refused(mill):
    with pytest.raises(BadInput, match=r"row 2.*contradicts"):
        imported(["Tag", "SIL", "Trip limit", "trip_direction"], ["PT-1505A", "1", "> 7", "low"])
