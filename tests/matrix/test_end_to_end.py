"""The test of a whole function. SIF-02 and SIF-03 have the same level transmitters."""

from datetime import timedelta

import pytest

from proofbook import clock
from proofbook.demo.simulation import Run
from proofbook.plant.other_effects import set_other_effects
from proofbook.plant.settings import today
from proofbook.procedures.library import current_versions
from proofbook.reliability.demands import log_demand
from proofbook.sync.pull import pull
from tests.support.mill import NO


@pytest.fixture(autouse=True)
def _ready(mill):
    mill.set_parameters("LT-1110A", response_time_s="5", trip_tolerance="1")
    set_other_effects(None, mill.function_row("SIF-03"), [[mill.tag("XV-1530")]])


def trip(mill, function, changes=None):
    run = Run(
        mill.tag("LT-1110A"),
        current_versions()["function-end-to-end"],
        mill.user("technician"),
        start=clock.now() - timedelta(hours=2),
        function=mill.function_row(function),
    )
    return mill.send(run.as_found(changes).restore())


def test_each_cause_and_effect_has_an_answer(mill):
    record = trip(mill, "SIF-03")
    keys = [item["key"] for item in record.results["items"] if "/" in item["key"]]
    assert keys == ["cause/1", "cause/2", "cause/3", "effect/1", "other-effect/1"]
    assert (record.as_left, "parameters-changed" in record.flags) == ("pass", False)
    page = mill.office("supervisor").get(f"/records/{record.id}").text
    assert "SIF-03 High drum level stops the feedwater" in page
    assert "XV-1310 Feedwater shut-off valve" in page


def test_tablets_learn_of_a_change_in_the_matrix(mill):
    cursor = pull("")["cursor"]
    assert "functions" not in pull(cursor)
    set_other_effects(None, mill.function_row("SIF-01"), [[mill.tag("M-1501")]])
    assert pull(cursor)["functions"][0]["parameters"]["other_effects"] == ["M-1501 Firing liquor pump 1"]


@pytest.mark.parametrize(
    ("item", "valve", "function"),
    [("effect/1", "XV-1310", "SIF-03"), ("other-effect/1", "XV-1530", "SIF-14")],
)
def test_valve_that_does_not_act_is_down_and_the_transmitter_is_not(mill, item, valve, function):
    assert trip(mill, "SIF-03", {item: NO}).as_found == "fail"
    assert [each.failure_class for each in mill.failures(valve)] == ["dangerous-undetected"]
    assert mill.function(function).standing == "not-protected"
    assert not mill.function("SIF-02").members[0][0].is_down


def test_pass_answers_a_failed_demand_of_that_function_and_of_no_other(mill):
    log_demand(
        mill.user("engineer"),
        mill.function_row("SIF-03"),
        kind="failed",
        happened_on=today() - timedelta(days=3),
        description="",
    )
    mill.approve(trip(mill, "SIF-02"))
    assert mill.function("SIF-03").standing == "not-protected"
    mill.approve(trip(mill, "SIF-03"))
    assert mill.function("SIF-03").operated.is_protected
