"""Cells as people write them."""

from datetime import date

import pytest
from marshmallow import ValidationError

from proofbook.documents.cells import Day, Figure, Months, Rate
from proofbook.documents.fields import UnclearDateOrder, UnclearDecimalMark
from proofbook.documents.notation import Notation
from proofbook.documents.units import range_parts
from proofbook.documents.workbooks.values import formatted_number, shown_number
from proofbook.web.coded import Coded

MONTHS = Months(low=1, high=240)


def notation(*numbers, dates=(), separator="\t", **answers):
    return Notation(numbers=numbers, dates=dates, separator=separator, **answers)


def test_interval_is_read_in_its_unit():
    written = {
        24: ("24", "2 v", "2v.", "24 kk", "24M", "2 years", "2 vuoden välein", "every 2 years", "17 520 h"),
        12: ("1 a", "1Y", "Yearly", "vuosittain", "52 weeks", "365 days", "8760 hours"),
        6: ("0,5 v", "half-yearly", "180 pv"),
    }
    for months, texts in written.items():
        assert {text: MONTHS.read(text) for text in texts} == dict.fromkeys(texts, months)


@pytest.mark.parametrize(
    "text", ["biannual", "2 bar", "6 weeks", "1,1 v", "2/a", "1-2 v", "1.000 h", "0 v", "30 v"]
)
def test_unclear_interval_is_refused(text):
    with pytest.raises(ValidationError):
        MONTHS.read(text)


def test_everyday_dates():
    written = {
        date(2024, 5, 21): (
            "21.5.24",
            "21-May-24",
            "5/21/24",
            "20240521",
            "21. toukokuuta 2024",
            "May 21, 2024",
        ),
        date(1998, 5, 21): ("21.05.98",),
        date(2024, 11, 1): ("2024-11", "11/2024", "11.2024", "Nov 2024", "marraskuu 2024"),
    }
    for day, texts in written.items():
        assert {text: Day().read(text) for text in texts} == dict.fromkeys(texts, day)


@pytest.mark.parametrize(
    "text", ["24-05-21", "202411", "2024111", "2024.1", "Nov-24", "2024", "2024-13", "30.2.24"]
)
def test_unclear_date_is_refused(text):
    with pytest.raises(ValidationError):
        Day().read(text)


@pytest.mark.parametrize("day", ["21.5.2024 klo ", "2024-05-21T", "5/21/2024 ", "20240521 ", "21-May-24 "])
def test_time_of_day_is_left_out_but_a_word_after_it_is_refused(day):
    times = ("9.30", "09:30:15.000", "9:30 PM", "09:30:15Z", "09:30:15+03:00", "09:30 EEST", "9.30–11.00")
    for time in times:
        assert Day().read(day + time) == date(2024, 5, 21)
        for verdict in ("hylätty", "NOK", "- failed"):
            with pytest.raises(ValidationError):
                Day().read(f"{day}{time} {verdict}")


def test_order_of_day_and_month_is_shown_or_answered():
    assert notation().doubts_day("03/04/24")
    with pytest.raises(UnclearDateOrder):
        Day().read(notation().day("03/04/24"))
    assert Day().read(notation(dates=["21/05/24"]).day("03/04/24")) == date(2024, 4, 3)
    assert Day().read(notation(date_order="month-first").day("03/04/24")) == date(2024, 3, 4)


@pytest.mark.parametrize("text", ["1.600", "1,600", "1.600 kPa", "1.600-", "±1.600"])
def test_mark_that_nothing_explains_is_a_question(text):
    with pytest.raises(UnclearDecimalMark):
        notation(text, "250", "0...10").number(text)


def test_decimal_mark_is_shown_or_answered():
    assert notation("0.5").number("1.600") == "1.600"
    assert notation(separator=",").number("1.600") == "1.600"
    assert notation(separator=";").number("1,600") == "1.600"
    assert notation("0,5").doubts_number("1.600")
    assert notation(decimal_mark=",").number("1.600 kPa") == "1600 kPa"
    assert notation(decimal_mark=".").number("1.600") == "1.600"
    assert notation().number("1.600,5-") == "1600,5-"
    assert notation().number("1.250E-07") == "1.250E-07"


def test_signs_and_units_round_a_number():
    assert Figure().read("850,5-") == "-850.5"
    assert Figure(is_signed=False).read("+/- 0,5") == "0.5"
    assert Rate(high=1e-3).read("3.4e-8 /h") == 3.4e-8
    measured = Figure(takes_unit=True).read("2,5- kPa")
    assert (measured, measured.unit) == ("-2.5", "kPa")
    for text in ("±5", "1O0", "0-10", "5 to 10", "5 bar 6", "-5-"):
        with pytest.raises(ValidationError):
            Figure(takes_unit=True).read(text)


def test_range_in_one_cell():
    ranges = {
        "0-120 bar": ("0", "120", "bar"),
        "-2,5...2,5 kPa": ("-2,5", "2,5", "kPa"),
        "0 – 6": ("0", "6", ""),
        "-850..-100": ("-850", "-100", ""),
        "-850--100 mmH2O": ("-850", "-100", "mmH2O"),
        "-50 - +150°C": ("-50", "+150", "°C"),
        "0 bar to 1 600 bar": ("0", "1 600", "bar"),
        "0…250 m3/h": ("0", "250", "m3/h"),
        "±500 Pa": ("-500", "500", "Pa"),
    }
    assert {text: range_parts(text) for text in ranges} == ranges
    for text in ("120", "-850 -100", "2024-05-21", "0 mbar - 1 bar", "0-10 bar / 4-20 mA", "PT-101", "1e-7"):
        assert range_parts(text) is None, text


def test_results():
    written = {"pass": ("OK", "Passed", "Hyväksytty"), "fail": ("Hylätty", "NOK", "not ok", "Ei hyväksytty")}
    for code, texts in written.items():
        assert {Coded("verdict").read(text) for text in texts} == {code}
    for text in ("OK?", "x", "OK after repair"):
        with pytest.raises(ValidationError):
            Coded("verdict").read(text)


@pytest.mark.parametrize(
    ("value", "code", "shown", "text"),
    [
        (2, r"0\ \v", "2 v", "2 v"),
        (96.54, '0.0 "bar"', "96,5 bar", "96.54 bar"),
        (-5, "#,##0.00_);[Red](#,##0.00)", "(5.00)", "-5"),
        (1600, '#,##0 "kPa"', "1,600 kPa", "1600 kPa"),
        (1600, '0.0, "kPa"', "1.6 kPa", "1.6 kPa"),
        (101, '"PT-"0000', "PT-0101", "PT-0101"),
        (2, '[=1]0" year";0" years"', "2 years", "2 years"),
        (0, '0;-0;"-"', "-", "0"),
        (3.4e-8, "0.00E+00", "3.40E-08", "0.000000034"),
    ],
)
def test_number_keeps_its_digits_and_gains_its_format_s_unit(value, code, shown, text):
    assert formatted_number(value, code) == text
    assert shown_number(float(value), shown) == text
