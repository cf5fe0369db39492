"""Each sighting stands by itself, and a channel is back only when it is repaired and proven."""

from datetime import timedelta
from itertools import permutations
from zoneinfo import ZoneInfo

import pytest

from proofbook import clock
from proofbook.core.intervals import add_months
from proofbook.plant.functions import GroupDesign, add_function
from proofbook.plant.plans import PlanDesign, set_plans
from proofbook.plant.register import replace_device
from proofbook.plant.settings import today
from proofbook.records import failures
from tests.support.changes import fields_of
from tests.support.mill import NO, STICKS
from tests.support.variations import as_motor_valve


def standing(mill, name="SIF-01"):
    return mill.function(name).standing


def sensors_vote(mill, name="SIF-01"):
    return str(mill.function(name).operated.groups[0].group.vote)


@pytest.mark.parametrize("place", ["approval", "failure", "sighting"])
def test_classing_a_slip_as_harmless_leaves_the_real_failure_after_it(mill, place):
    slip = mill.test("XV-1520", {"stroke-time": {"value": "31"}}, hours_ago=4 * 24)
    failure = mill.log_failure("XV-1520", "FTC", days_ago=1, found_by="demand")
    office, reason = mill.office("supervisor2"), "It was 3.1 s"
    if place == "approval":
        signing = {"decision": "approved", "decisions_seen": "0", "password": office.password}
        office.post(f"/records/{slip.id}", **signing, reason=reason, **{f"class-{failure.id}": "no-effect"})
    elif place == "failure":
        failures.classify(mill.user("supervisor2"), failure, failure_class="no-effect", reason=reason)
    else:
        office.post(
            f"/sightings/{failure.sightings[0].id}", failure_class="no-effect", mode="DOP", reason=reason
        )

    assert [each.failure_class for each in failure.sightings] == ["no-effect", "dangerous-undetected"]
    assert (standing(mill), mill.pool("XV-1520").failures) == ("not-protected", 1)


@pytest.mark.parametrize("years", [(8, 6, 4), (4, 6, 8), (6, 4, 8)])
def test_repaired_failures_of_past_years_count_one_by_one_and_refute_the_rate(mill, years):
    office = mill.office("supervisor2")
    for ago in years:
        found_on = add_months(today(), -12 * ago)
        failure = mill.log_failure("XV-1520", days_ago=(today() - found_on).days)
        day_after = str(found_on + timedelta(days=1))
        office.post(f"/failures/{failure.id}/repair", repaired_on=day_after, repair="New seat")
    assert [each.state for each in mill.failures("XV-1520")] == ["closed"] * 3
    mill.approve(mill.test("XV-1520"))

    pool, state = mill.pool("XV-1520"), mill.function("SIF-01")
    assert (pool.failures, pool.is_refuted, state.standing) == (3, True, "below-target")
    assert state.operated.figure == pytest.approx(5.5e-2, rel=0.05)


def test_plugged_line_and_a_wrong_reading_are_two_failures(mill):
    mill.log_failure("PT-1805A", "PLU", days_ago=201)
    mill.log_failure("PT-1805A", "LOO", days_ago=1)
    assert [each.mode for each in mill.failures("PT-1805A")] == ["PLU", "LOO"]
    assert mill.pool("PT-1805A").failures == 2


def test_two_families_in_one_record_are_two_failures(mill):
    mill.set_parameters("PT-1101A", fault_check="yes")
    reads_low = {"pressure/5": {"reference": "120", "ma": "19.2", "sis": "3574"}, "fault-shown": NO}
    mill.test("PT-1101A", reads_low, procedure="pressure-calibration")
    assert sorted(each.mode for each in mill.failures("PT-1101A")) == ["FTF", "LOO"]


@pytest.mark.parametrize("is_function_first", [True, False])
@pytest.mark.parametrize("source", ["office", "test"])
def test_reading_high_is_dangerous_for_a_tag_that_also_serves_a_low_trip(mill, source, is_function_first):
    def serve_a_low_trip():
        members = [(mill.tag("PT-1101A"), 1)]
        sensor = GroupDesign(name="Low", part="sensor", needed=1, members=members, trip_direction="low")
        valve = GroupDesign(name="Valve", part="final-element", needed=1, members=[(mill.tag("XV-1310"), 1)])
        add_function(None, name="Low drum pressure", required_sil=1, groups=[sensor, valve])

    def freeze_at_20_ma():
        if source == "office":
            mill.log_failure("PT-1101A", "HIO")
        else:
            frozen = {"pressure/3": {"reference": "60", "ma": "20", "sis": "3723"}}
            mill.test("PT-1101A", frozen, procedure="pressure-calibration")

    if is_function_first:
        serve_a_low_trip()
        freeze_at_20_ma()
    else:
        freeze_at_20_ma()
        assert [each.failure_class for each in mill.failures("PT-1101A")] == ["safe"]
        serve_a_low_trip()
    assert [each.failure_class for each in mill.failures("PT-1101A")] == ["dangerous-undetected"]
    assert standing(mill, "Low drum pressure") == "not-protected"


def test_stroke_does_not_clear_a_leak_and_a_leak_test_does_only_after_a_repair(mill):
    mill.set_parameters("XV-1520", leak_limit="0.5", unit="bar/min")
    failure = mill.log_failure("XV-1520", "LCP")
    mill.approve(mill.test("XV-1520", hours_ago=30))
    mill.approve(mill.test("XV-1520", procedure="valve-leak", hours_ago=20))
    assert standing(mill) == "not-protected"
    passes = mill.office("inspector").get(f"/failures/{failure.id}").rows("#passes")
    assert ["cannot reveal" in passes[0], "No repair" in passes[1]] == [True, True]

    mill.repair("XV-1520", hours_ago=10)
    mill.approve(mill.test("XV-1520", hours_ago=8))
    assert standing(mill) == "not-protected"
    mill.approve(mill.test("XV-1520", procedure="valve-leak"))
    assert standing(mill) == "on-target"


def test_pass_with_no_repair_before_it_clears_nothing(mill):
    mill.approve(mill.test("XV-1520", STICKS, hours_ago=9))
    retest = mill.test("XV-1520")
    assert "does not clear the open failure" in mill.office("supervisor2").get(f"/records/{retest.id}").text
    mill.approve(retest)
    assert standing(mill) == "not-protected"


@pytest.mark.parametrize(("procedure", "vote"), [("pressure-calibration", "2oo2"), ("impulse-lines", "2oo3")])
def test_only_blowing_the_line_clears_a_plugged_line(mill, procedure, vote):
    mill.log_failure("PT-1101A", "PLU")
    mill.repair("PT-1101A")
    mill.approve(mill.test("PT-1101A", procedure=procedure))
    assert sensors_vote(mill) == vote


@pytest.mark.parametrize("found", ["in a hot test", "on a demand"])
def test_valve_that_sticks_hot_is_not_cleared_by_moving_cold(mill, found):
    as_motor_valve(mill, "XV-1520")
    if found == "on a demand":
        mill.log_failure("XV-1520", days_ago=8, found_by="demand")
    else:
        mill.approve(
            mill.test("XV-1520", {"temperature": {"value": "hot"}, "position": NO}, hours_ago=8 * 24)
        )
    mill.repair("XV-1520", hours_ago=24)
    mill.approve(mill.test("XV-1520", {"temperature": {"value": "cold"}}, hours_ago=9))
    assert standing(mill) == "not-protected"
    assert (
        "(full stroke, hot)"
        in mill.office("inspector").get(f"/failures/{mill.failures('XV-1520')[0].id}").text
    )
    mill.approve(mill.test("XV-1520", {"temperature": {"value": "hot"}}))
    assert mill.function("SIF-01").operated.is_protected


def test_what_clears_a_failure_does_not_follow_the_plans(mill):
    mill.approve(mill.test("XV-1520", STICKS, hours_ago=9))
    mill.repair("XV-1520")
    mill.approve(mill.test("XV-1520", procedure="diaphragm-inspection"))
    inspection = PlanDesign(procedure_id="diaphragm-inspection", kind="full", interval_months=24)
    set_plans(None, mill.tag("XV-1520"), [inspection])
    assert standing(mill) == "not-protected"


def test_replacement_mends_and_only_the_new_devices_pass_proves(mill):
    tag = mill.tag("XV-1520")
    mill.approve(mill.test("XV-1520", STICKS, hours_ago=72))
    on_the_old_one = mill.content("XV-1520", hours_ago=5)
    replace_device(None, tag, device_type=tag.device.type, serial="New", on=today() - timedelta(days=1))
    mill.approve(mill.tablet.send(on_the_old_one))
    assert (mill.failures("XV-1520")[0].state, standing(mill)) == ("needs-retest", "not-protected")
    mill.approve(mill.test("XV-1520"))
    assert standing(mill) == "on-target"


def test_repair_after_which_it_failed_again_is_no_repair(mill):
    mill.approve(
        mill.send(
            mill.run("XV-1520", hours_ago=9).as_found(STICKS).repair("Oil", ["no-sticking"], STICKS).restore()
        )
    )
    mill.approve(mill.test("XV-1520"))
    assert [each.state for each in mill.failures("XV-1520")] == ["needs-repair"]


@pytest.mark.parametrize("order", list(permutations(("failure", "pass", "approval"))))
def test_order_of_arrival_does_not_matter(mill, order):
    stuck = mill.content("XV-1520", STICKS, hours_ago=9)
    fixed = mill.tablet.content_of(
        mill.run("XV-1520").as_found(STICKS).repair("Oil", ["no-sticking"]).restore()
    )
    records = {}
    for step in order:
        if step == "failure":
            mill.tablet.send(stuck)
        elif "pass" not in records:
            records["pass"] = mill.tablet.send(fixed)
        if step == "approval":
            mill.approve(records["pass"])
    [failure] = mill.failures("XV-1520")
    assert (failure.state, len(failure.sightings)) == ("closed", 2)
    assert clock.now() - failure.found_at > timedelta(hours=8)


def test_turning_the_trip_direction_makes_no_error_safe(mill):
    mill.set_parameters("PT-1710A", trip_direction="high")
    assert mill.log_failure("PT-1710A", "HIO").failure_class == "dangerous-undetected"


def test_edit_that_turns_an_error_dangerous_applies_at_once(mill):
    failure, office = mill.log_failure("PT-1710A", "LOO"), mill.office("engineer")
    path = f"/tags/{failure.tag_id}/edit"
    office.post(path, **fields_of(office.get(path)) | {"trip_direction": "both"})
    assert (failure.failure_class, mill.change_requests()) == ("dangerous-undetected", [])


def test_slow_valve_is_not_cleared_by_widening_its_limit(mill):
    slow = {"stroke-time": {"value": "8"}}
    mill.approve(mill.test("XV-1520", slow, hours_ago=9))
    mill.set_parameters("XV-1520", stroke_time_s="60")
    mill.repair("XV-1520", hours_ago=7)
    mill.approve(mill.test("XV-1520", slow, hours_ago=5))
    assert standing(mill) == "not-protected"
    mill.set_parameters("XV-1520", stroke_time_s="5")
    mill.approve(mill.test("XV-1520"))
    assert standing(mill) == "on-target"


def test_repair_form_tells_of_a_pass_that_waits_for_the_repair(mill):
    failure = mill.log_failure("XV-1520")
    form = f"/failures/{failure.id}/repair"
    assert "has passed" not in mill.office("engineer").get(form).text
    began = mill.test("XV-1520").tested_at.astimezone(ZoneInfo("Europe/Helsinki"))
    assert f"{began:%H:%M} has passed. It counts only if" in mill.office("engineer").get(form).text
