"""Each step that a story can take, with what its arguments can be."""

from datetime import date

from hypothesis import strategies as st

from tests.support.machine.field_steps import DECISIONS
from tests.support.machine.judge import MILDEST_FIRST
from tests.support.machine.records import AMENDMENTS, OUTCOMES, Visit
from tests.support.machine.small_plant import FUNCTIONS


def one_of(*values):
    return st.sampled_from(values)


def change_in(**choices):
    """Of one of these keys."""
    return one_of(*({key: value} for key, values in choices.items() for value in values))


N = st.integers(0, 5)
DAYS_AGO = one_of(0, 1, 3, 30, 200, 700, 1090)
FUNCTION = one_of(*FUNCTIONS)
FOUND_BY = one_of("observation", "demand", "diagnostics")
DECISION = one_of(None, "approved", "approved", *DECISIONS)
APPROVER = one_of("supervisor2", "supervisor2", "supervisor")
# Faults meet only if a story keeps to a few tags.
SCENES = [
    ("XV-A",),
    ("XV-A", "XV-B"),
    ("PT-A", "PT-B", "PT-C"),
    ("HS",),
    ("MV",),
    ("PT-A", "XV-A", "HS", "MV"),
]
TAG = st.shared(st.sampled_from(SCENES), key="scene").flatmap(st.sampled_from)
VISIT = st.builds(
    Visit,
    tag=TAG,
    outcome=one_of("passes", "passes", "fails", "is repaired", *OUTCOMES),
    hours_ago=one_of(2, 5, 30, 24 * 20, 24 * 150, 24 * 600, 24 * 1080),
    procedure=one_of(0, 0, 0, 1, 2, 3),
    fault=one_of(0, 0, 1, 2, 3),
    is_cold=st.booleans(),
    is_partial=one_of(False, False, True),
)
PLAN_CHANGE = st.none() | change_in(
    interval_months=(3, 12, 48), coverage=(0.0, 0.3, 0.9), tested_before=(date(2024, 1, 1), date(2025, 11, 1))
)
TAG_CHANGE = change_in(
    stroke_time_s=("2", "5", "90"),
    range_high=("120", "160"),
    ma_tolerance=("0.02", "0.05"),
    trip_direction=("low", "high"),
    serial=("1", "9"),
    in_service_since=(date(2020, 1, 1), date(2024, 1, 1)),
)
GROUP_CHANGE = change_in(
    needed=(1, 2),
    beta_percent=(0.01, 0.2),
    trip_direction=("low", "high"),
    detected_fault_trips=("yes", "no"),
    members=(["XV-B"], ["XV-A", "XV-B"], ["PT-A", "PT-B"]),
) | st.just({"declared_figure": 1e-3, "declared_interval_months": 24})
TYPE_CHANGE = change_in(lambda_du=(1e-8, 5e-7, 2e-5), lambda_dd=(0.0, 1e-5), life_years=(3, 30))
IMPORTED = change_in(
    test_interval_months=("3", "48"),
    last_tested=("2024-01-01", "2025-11-01"),
    serial=("1", "9"),
    in_service_since=("2020-01-01", "2024-01-01"),
)

NEWS = {
    "visit": {"visit": VISIT, "decision": DECISION},
    "sign": {"visit": VISIT},
    "sync": {
        "visits": st.lists(VISIT, min_size=2, max_size=3),
        "decisions": st.tuples(*[DECISION] * 4),
        "seed": N,
    },
    "amend": {"n": N, "how": one_of(*AMENDMENTS), "is_sent": one_of(True, True, False), "decision": DECISION},
    "decide": {"n": N, "decision": one_of(*DECISIONS)},
    "log_failure": {
        "tag": TAG,
        "days_ago": DAYS_AGO,
        "mode": one_of(0, 0, 1, 2, 3),
        "found_by": FOUND_BY,
        "channel": one_of(None, 1, 2),
    },
    "log_history": {"tag": TAG, "days_ago": DAYS_AGO, "mode": one_of(0, 0, 1), "found_by": FOUND_BY},
    "repair_and_retest": {"n": N},
    "reclass": {"n": N, "failure_class": one_of(*MILDEST_FIRST), "by": APPROVER},
    "split": {"n": N},
    "fail_on_demand": {"function": FUNCTION, "days_ago": DAYS_AGO},
    "recall": {"n": N, "days_ago": one_of(0, 30), "days_wrong": one_of(10, 400)},
    "see_forces_off": {},
    "pass_time": {"hours": one_of(5, 24 * 30, 24 * 400)},
}
_GATED = {
    "log_repair": {
        "n": N,
        "hours_after": one_of(0, 1, 500),
        "kind": one_of("repair", "repair", "no-fault-found"),
    },
    "take_back_repair": {"n": N},
    "join": {"n": N},
    "name_cause": {"n": N},
    "end_recall": {"n": N},
    "edit_plan": {"tag": TAG, "kind": one_of("full", "partial"), "change": PLAN_CHANGE},
    "edit_tag": {"tag": TAG, "change": TAG_CHANGE},
    "edit_group": {"function": FUNCTION, "n": N, "change": GROUP_CHANGE},
    "edit_type": {"tag": TAG, "change": TYPE_CHANGE},
    "move_to_pool": {"tag": TAG, "name": one_of("Apart", None)},
    "move_start_of_records": {"days_ago": DAYS_AGO},
    "retire": {"tag": TAG},
    "replace": {"tag": TAG, "days_ago": DAYS_AGO, "is_other_type": st.booleans()},
    "import_row": {"tag": TAG, "cells": IMPORTED},
}
OFFICE = {
    **{name: {**arguments, "is_approved": st.booleans()} for name, arguments in _GATED.items()},
    "decide_request": {"n": N, "by": APPROVER},
    "defer": {"tag": TAG, "n": N, "months": one_of(1, 5), "by": APPROVER},
    "review": {
        "tag": TAG,
        "n": N,
        "months": one_of(None, 6, 36),
        "adopts_rate": st.booleans(),
        "by": APPROVER,
    },
}

# Most steps need records and failures to work on, so those come more often.
_NAMES = [*NEWS, *OFFICE, *NEWS, *["visit"] * 8, *["log_failure", "log_repair", "sync"] * 2]
STEP = st.sampled_from(_NAMES).flatmap(
    lambda name: st.tuples(st.just(name), st.fixed_dictionaries((NEWS | OFFICE)[name]))
)
