"""The notation of a mill's own instrument list."""

from datetime import date

import pytest
from marshmallow import ValidationError

from proofbook.documents.cells import Months
from proofbook.documents.fields import VoteField
from proofbook.documents.last_tests import LastTestDay
from proofbook.documents.limits import TripLimit
from proofbook.documents.notation import Notation


def test_comparison_gives_value_and_side():
    written = {
        "< -250 mm": ("-250", "mm", "low"),
        "<=–250": ("-250", "", "low"),
        "≥1,5 kPa": ("1.5", "kPa", "high"),
        "Yli 90 °C": ("90", "°C", "high"),
        "alle 4 bar": ("4", "bar", "low"),
        "HH: > +300 mm": ("300", "mm", "high"),
        "LL 20 %": ("20", "%", "low"),
        "kiinni < 5 s": ("5", "s", "stroke"),
        "0,8 bar laskeva": ("0.8", "bar", "low"),
        "90 (rising)": ("90", "", "high"),
        "LL -250 / HH +300": ("-250", "", "both"),
        "> 4,5 kg/s, < 1,2 kg/s": ("4.5", "kg/s", "both"),
        "< 20 tai > 80 %": ("20", "%", "both"),
    }
    limits = {text: TripLimit().read(text) for text in written}
    assert {text: (each, each.unit, each.side) for text, each in limits.items()} == written


@pytest.mark.parametrize(
    "text",
    [
        "<",
        "<> 5",
        "HH < 5",
        "LL-250",
        "> 5 < 9",
        "auki 5 bar",
        "> 1 kPa (3 s)",
        "> 5 bar < 3 s",
        "> 5 < 3 s",
        "> 5 laskeva",
        "< 1.200 / > 4.500",
        "LL 20 / L 30",
    ],
)
def test_unclear_limit_is_refused(text):
    with pytest.raises(ValidationError):
        TripLimit().read(text)


def test_votes():
    assert {VoteField().read(text) for text in ("2/3", "2 / 3", "2 of 3", "2v3", "2oo3")} == {(2, 3)}
    with pytest.raises(ValidationError, match="not a vote"):
        VoteField().read("3/2")
    for text in ("2026-03-02", "2.3.2026", "02-Mar", "2.maalis", "46083"):
        with pytest.raises(ValidationError, match="into the date"):
            VoteField().read(text)


def test_loose_last_test_is_its_earliest_day():
    written = {
        "vko 20/2025": date(2025, 5, 12),
        "week 1/2025": date(2024, 12, 30),
        "2024": date(2024, 1, 1),
        "12.-14.5.2025": date(2025, 5, 12),
        "30.4.–2.5.2025": date(2025, 4, 30),
        "2.9.2024 JKo": date(2024, 9, 2),
    }
    assert {text: LastTestDay().read(text) for text in written} == written
    verdicts = [f"1.10.2026 {word}" for word in ("hylätty", "NOK", "NOk", "EI", "FAIL", "ei OK")]
    for text in ("vko 53/2025", "vko 20", "30.-2.5.2025", *verdicts):
        with pytest.raises(ValidationError):
            LastTestDay().read(text)


def test_times_a_year():
    months = Months(low=1, high=240)
    assert [months.read(text) for text in ("2 krt/v", "4 x/year", "1 kerta vuodessa")] == [6, 3, 12]
    with pytest.raises(ValidationError):
        months.read("5 krt/v")


def test_one_dissenting_number_keeps_the_mark_in_doubt():
    numbers = ["2,5", "0,5 %", "1,5 v"]
    assert Notation(numbers=numbers, dates=(), separator="").number("120.000") == "120000"
    assert Notation(numbers=[*numbers, "0.8"], dates=(), separator="").doubts_number("120.000")


def test_list_goes_in_as_it_is_written(plant):
    loaded = plant.load(
        "tag;kind;range;trip_value;error_limit;last_tested\n"
        "PT-1;pressure-transmitter;-2,5…2,5 kPa;> 15 mbar;20 Pa;vko 20/2025\n"
        "FT-2;pressure-transmitter;0-120.000 Nm3/h;< 30.000 Nm3/h;;ei testattu\n"
        "AT-3;oxygen-analyser;0-10 %;< 1;0,2 %-yks.;2024\n"
        "XV-4;pneumatic-valve;;kiinni < 5 s;;\n"
        "M-5;contactor;;< 1 s;;\n"
    )
    assert "M-5: the time 1 s is not a trip value" in loaded.stdout
    assert "is read as < 30000" in loaded.stdout
    keys = (
        "unit",
        "trip_value",
        "trip_direction",
        "error_limit",
        "error_basis",
        "stroke_time_s",
        "last_tested",
    )
    assert plant.exported(*keys) == {
        "PT-1": ("kPa", "1.5", "high", "0.02", "absolute", "", "2025-05-12"),
        "FT-2": ("Nm3/h", "30000", "low", "", "", "", ""),
        "AT-3": ("%", "1", "low", "0.2", "absolute", "", "2024-01-01"),
        "XV-4": ("", "", "", "", "", "5", ""),
        "M-5": ("", "", "", "", "", "", ""),
    }


def test_comparison_meets_the_direction_and_the_heading_s_unit(plant):
    headings = "tag,unit,Trip (kPa),trip_direction\n"
    refused = plant.load(headings + "PT-1,bar,> 90,low\n").stderr.lower()
    assert "means “high”, but the trip direction is “low”" in refused
    plant.load(headings + "PT-1,bar,> 90,both\n")
    assert plant.exported("trip_value", "trip_direction") == {"PT-1": ("0.9", "both")}


def test_second_limit_is_pointed_out(plant):
    loaded = plant.load("tag;range;trip_value\nLT-1;-400...+400 mm;LL -250 / HH +300\n")
    assert "no test checks “HH +300”" in loaded.stdout
    assert plant.exported("trip_value", "trip_direction") == {"LT-1": ("-250", "both")}


def test_ditto_mark_repeats_the_cell_above(plant):
    plant.load(
        "Positio;Valmistaja / malli;Sall. poikkeama;Osasto;Viimeisin testaus\n"
        "PT-1;Rosemount 3051T;0,5 %;Lieriö;12.5.2025\n"
        "PT-2;-”-;〃;'';-”-\n",
        *("--column", "Osasto=area"),
    )
    keys = ("manufacturer", "model", "error_limit", "area", "last_tested", "device_since")
    assert plant.exported(*keys)["PT-2"] == ("Rosemount", "3051T", "0.5", "Lieriö", "2025-05-12", "")


def test_heading_s_unit_holds_for_a_falling_and_a_two_sided_limit(plant):
    plant.load("tag;unit;Trip (kPa)\nPT-1;bar;80 laskeva\nPT-2;bar;LL 20 / HH 90\nPT-3;bar;< 2 bar / > 9\n")
    assert plant.exported("trip_value", "trip_direction") == {
        "PT-1": ("0.8", "low"),
        "PT-2": ("0.2", "both"),
        "PT-3": ("2", "both"),
    }
