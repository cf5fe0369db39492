import json

import pytest

from proofbook.core.evaluate import evaluate
from proofbook.core.evaluate.hindsight import with_limits_of
from tests.support.cases import CASES, each_case

FILE = json.loads((CASES / "verdicts.json").read_text())


@each_case("verdicts")
def test_verdict_follows_the_rules(case):
    entries = [{**entry, "by": "someone", "at": FILE["at"]} for entry in case["entries"]]
    results = evaluate(
        {"steps": [FILE["steps"][name] for name in case["steps"]]}, case["parameters"], entries
    )

    figures = results["items"][0]["attempts"][0]["figures"]
    seen = {
        **results,
        "problem": results["items"][0]["attempts"][0]["problem"],
        "findings": [[each["mode"], each["class"], each["channel"]] for each in results["findings"]],
        "figures": pytest.approx({each["name"]: float(each["value"]) for each in figures}, abs=1e-5),
    }
    assert {key: seen[key] for key in case["expect"]} == case["expect"]


@pytest.mark.parametrize(
    ("today", "expected"),
    [
        ({"range_high": "10", "error_limit": "1"}, {"range_high": "25", "error_limit": "1"}),
        ({}, {"range_high": "25", "error_limit": "2", "error_basis": "absolute"}),
    ],
)
def test_todays_limit_comes_with_its_own_basis_and_leaves_the_range_as_pinned(today, expected):
    assert (
        with_limits_of(today, {"range_high": "25", "error_limit": "2", "error_basis": "absolute"}) == expected
    )
