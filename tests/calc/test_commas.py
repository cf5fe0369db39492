"""Decimal commas in a calculation's file."""

import pytest

from proofbook.calc import read_cases
from proofbook.calc.error import CaseSchema
from proofbook.errors import BadInput


def point(tmp_path, written):
    file = tmp_path / "loop.yaml"
    file.write_text(
        f"range: {{low: 0, high: 5000}}\nlimit: {{value: 1, basis: span}}\npoints:\n  - {written}\n"
    )
    return read_cases(file, CaseSchema)[0]["points"][0]


def test_decimal_comma_in_braces_is_read(tmp_path):
    assert point(tmp_path, "{reference: 5, ma: 12,03, sis: 5,03}") == {
        "reference": "5",
        "ma": "12.03",
        "sis": "5.03",
    }


def test_comma_that_may_part_thousands_is_refused(tmp_path):
    with pytest.raises(BadInput, match=r"loop.yaml:4: reference: Is this 2500 or 2\.500"):
        point(tmp_path, "{reference: 2,500, ma: 12.0, sis: 2500}")


def test_other_decimal_commas_settle_it(tmp_path):
    assert point(tmp_path, "{reference: 2,500, ma: 4,008, sis: 2}") == {
        "reference": "2.500",
        "ma": "4.008",
        "sis": "2",
    }
