"""Files of inputs with their expected results."""

import json
from pathlib import Path

import pytest

CASES = Path(__file__).parents[1] / "cases"


def cases(name):
    return json.loads((CASES / f"{name}.json").read_text(encoding="utf-8"))["cases"]


def each_case(name):
    found = cases(name)
    return pytest.mark.parametrize("case", found, ids=[case.get("input", case)["name"] for case in found])


def assert_holds(result, expected, **tolerance):
    """`result` has all that `expected` has."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(result[key], value, **tolerance)
    elif isinstance(expected, list):
        for each, value in zip(result, expected, strict=True):
            assert_holds(each, value, **tolerance)
    elif isinstance(expected, float):
        assert result == pytest.approx(expected, **{"abs": 0, **tolerance})
    else:
        assert result == expected
