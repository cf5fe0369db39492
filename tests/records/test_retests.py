"""What does not put a channel back in service."""

from datetime import timedelta

import pytest
from sqlalchemy import select

from proofbook import clock
from proofbook.plant.models import DeviceType
from proofbook.plant.plans import PlanDesign, set_plans
from proofbook.plant.register import correct_device
from proofbook.plant.settings import start_of, today
from proofbook.records import failures, outside
from proofbook.records.format import OutsideFailure, OutsideTest
from proofbook.storage.database import db
from tests.support.mill import NO, STICKS

NOTE = {"type": "note", "text": "A note"}


def answer(item, value, **more):
    return {"type": "answer", "item": item, "round": 0, "field": "value", "value": value, **more}


def is_down(mill):
    return mill.function("SIF-07").standing == "not-protected"


def two_days_ago_at(hour):
    return (clock.now() - start_of(today() - timedelta(days=2))).total_seconds() / 3600 - hour


def test_reclassified_failure_does_not_hide_a_new_one_in_its_amendment(mill):
    content = mill.content("XV-1520", STICKS, hours_ago=5)
    record = mill.tablet.send(content)
    failures.classify(
        mill.user("supervisor2"), mill.failures("XV-1520")[0], failure_class="no-effect", reason="Wrong box"
    )
    mill.decline(record)
    assert not is_down(mill)
    mill.tablet.send(
        mill.amendment(
            content, answer("no-sticking", "yes", reason="Slip"), answer("safe-position", "no", reason="Slip")
        )
    )
    assert (is_down(mill), mill.pool("XV-1520").failures) == (True, 1)


@pytest.mark.parametrize("as_left", ["fail", "pass"])
def test_outside_test_has_no_time_of_day_to_prove_anything_by(mill, as_left):
    mill.approve(mill.test("XV-1520", STICKS if as_left == "pass" else None, hours_ago=two_days_ago_at(13)))
    test = OutsideTest(
        tested_on=today() - timedelta(days=2),
        performed_by="Valve shop",
        as_found="fail",
        as_left=as_left,
        is_partial=False,
        failures=[OutsideFailure(channel=None, mode="FTC", failure_class="dangerous-undetected")],
        repair="New seat",
        documents=[],
    )
    mill.approve(outside.enter(mill.user("engineer"), mill.tag("XV-1520"), "pneumatic-actuator", test, []))
    assert is_down(mill)


def test_pass_of_the_same_day_does_not_answer_a_failure_with_a_doubtful_clock(mill):
    mill.approve(mill.test("XV-1520", hours_ago=two_days_ago_at(13)))
    content = mill.content("XV-1520", STICKS, hours_ago=two_days_ago_at(17))
    content["clock"]["server_time"] = (clock.now() - timedelta(days=9)).isoformat()
    mill.approve(mill.tablet.send(content), tested_on=today() - timedelta(days=2))
    assert is_down(mill)


def test_late_paperwork_does_not_answer_a_later_failure(mill):
    run = mill.run("XV-1520", hours_ago=100).as_found(STICKS).repair("Greased", ["no-sticking"]).restore()
    run.entries = [each for each in run.entries if each.get("item") != "in-service"]
    content = mill.tablet.content_of(run)
    mill.decline(mill.tablet.send(content))
    mill.approve(mill.test("XV-1520", {"safe-position": NO}, hours_ago=24))
    mill.approve(mill.tablet.send(mill.amendment(content, answer("in-service", "done"))))
    assert is_down(mill)


def test_rival_amendment_does_not_answer_a_failure(mill):
    content = mill.content("XV-1520", hours_ago=5)
    mill.decline(mill.tablet.send(content))
    mill.approve(mill.tablet.send(mill.amendment(content, answer("safe-position", "no", reason="Slip"))))
    mill.approve(mill.tablet.send(mill.amendment(content, NOTE, NOTE)))
    assert is_down(mill)


def test_partial_stroke_does_not_answer_a_full_one(mill):
    tag = mill.tag("XV-1520")
    correct_device(
        None,
        tag,
        device_type=db.session.scalar(select(DeviceType).filter_by(model="SA with controls")),
        serial="1",
    )
    set_plans(None, tag, [PlanDesign(procedure_id="motor-valve", kind="full", interval_months=24)])
    run = mill.run("XV-1520", hours_ago=5).as_found({"position": NO})
    mill.approve(
        mill.send(run.repair("Greased", ["stroke", "position"], {"stroke": {"value": "partial"}}).restore())
    )
    assert is_down(mill)
    mill.approve(mill.test("XV-1520"))
    assert not is_down(mill)


def test_calibration_does_not_answer_a_plugged_line(mill):
    mill.approve(mill.test("PT-1505A", {"open": NO}, procedure="impulse-lines", hours_ago=9))
    mill.repair("PT-1505A", hours_ago=7)
    mill.approve(mill.test("PT-1505A", procedure="pressure-calibration", hours_ago=5))
    (failure,) = mill.failures("PT-1505A")
    assert "a pass of “Impulse lines”" in mill.office("inspector").get(f"/failures/{failure.id}").text
    pulled = next(each for each in mill.api("GET", "pull").json()["tags"] if each["name"] == "PT-1505A")
    assert [each["mode"] for each in pulled["failures"]] == ["PLU"]
    mill.approve(mill.test("PT-1505A", procedure="impulse-lines"))
    assert not failure.is_open


@pytest.mark.parametrize("is_original_late", [False, True])
def test_amendment_takes_a_force_off_only_while_it_stands_approved(mill, is_original_late):
    content = mill.tablet.content_of(
        mill.run("XV-1520").as_found().restore(leave_forces_on=True), handover="On"
    )
    contents = [
        content,
        mill.amendment(content, {"type": "force", "force": "trip", "kind": "force", "on": False}),
    ]
    amendment = [mill.tablet.send(each) for each in contents[:: -1 if is_original_late else 1]][
        not is_original_late
    ]
    assert is_down(mill)
    mill.approve(amendment)
    assert not is_down(mill)
    mill.decline(amendment, "withdrawn")
    assert is_down(mill)


def test_late_middle_amendment_takes_back_the_due_date(mill):
    plan, content = mill.tag("XV-1420").plans[0], mill.content("XV-1420", hours_ago=5)
    due = plan.due_on
    mill.approve(mill.tablet.send(content))
    middle = mill.amendment(content, NOTE)
    mill.approve(mill.tablet.send(mill.amendment(middle, answer("labels", "no", reason="Slip"))))
    mill.tablet.send(middle)
    assert plan.due_on == due


def test_dead_button_is_one_failure(mill):
    mill.test("HS-1010", {"went-safe": NO, "channel/1": NO, "channel/2": NO}, procedure="shutdown-trip")
    assert [each.channel for each in mill.failures("HS-1010")] == [None]


def test_pass_at_one_pressure_or_in_no_time_is_flagged(mill):
    at_zero = {f"pressure/{n}": {"reference": "0", "ma": "4", "sis": "745"} for n in range(1, 6)}
    assert mill.test("PT-1101A", at_zero, procedure="pressure-calibration").flags == [
        "implausible",
        "incomplete",
    ]
    assert mill.test("PT-1101B", procedure="pressure-calibration").flags == []
    assert mill.test("XV-1520", {"stroke-time": {"value": "-12"}}).flags == ["implausible"]
