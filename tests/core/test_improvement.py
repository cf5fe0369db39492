"""The gate's rule, on plain values."""

from dataclasses import replace
from datetime import date

import pytest

from proofbook.core.improvement import (
    FunctionOutlook,
    GroupOutlook,
    PlanOutlook,
    as_figure,
    function_gains,
    is_postponed,
)


def group(name, members, figure):
    return GroupOutlook(name=name, members=set(members), figures={"design": figure})


def function(*groups, **changed):
    usual = FunctionOutlook(
        is_retired=False,
        is_complete=True,
        has_history=True,
        rank=0,
        required={"sil": 2},
        figures={"operated": 1.0},
        levels={},
        causes=set(),
        groups=groups,
    )
    return replace(usual, **changed)


SENSORS = group("Sensors", "ab", 1e-4)
VALVES = group("Valves", "cd", 1e-3)


@pytest.mark.parametrize(
    ("after", "gains"),
    [
        ([VALVES, SENSORS], []),
        ([SENSORS, VALVES, VALVES], []),
        ([SENSORS, group("Renamed", "c", 5e-3)], []),
        ([SENSORS, group("Valves", "cd", None)], []),
        ([group("Sensors", "ab", 5e-5), group("Valves", "cd", 9e-3)], ["group"]),
        ([group("Valves", "ab", 1e-3), group("Sensors", "cd", 1e-4)], ["group"]),
        ([SENSORS, group("Other", "xy", 9e-3)], ["group-removed"]),
    ],
)
def test_groups_are_compared_one_by_one(after, gains):
    assert function_gains(function(SENSORS, VALVES), function(*after)) == gains


def test_no_figure_becoming_one_is_a_gain():
    lacking = function(figures={"operated": as_figure(float("nan"))}, groups=[VALVES])
    assert function_gains(lacking, function(VALVES)) == ["figure"]
    assert function_gains(function(VALVES), lacking) == function_gains(lacking, lacking) == []


def test_later_test_counts_even_while_the_due_date_is_held():
    before = PlanOutlook(due_on=date(2030, 1, 1), counted_from=date(2027, 1, 1), interval_months=24)
    assert is_postponed(before, before._replace(interval_months=30))
    assert is_postponed(before, before._replace(counted_from=date(2027, 6, 1)))
    assert not is_postponed(before, before._replace(due_on=date(2028, 1, 1), interval_months=12))
