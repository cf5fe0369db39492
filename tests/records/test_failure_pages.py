"""What people say of a failure in the office: repairs, no fault found, splits, joins and evidence."""

from datetime import timedelta

import pytest
from sqlalchemy import select

from proofbook import clock
from proofbook.audit import trail
from proofbook.plant.register import replace_device
from proofbook.plant.settings import current_plant, today
from proofbook.reliability.models import IntervalReview
from proofbook.storage.database import db
from tests.support.mill import STICKS
from tests.support.pdf import one_page


def states(mill, name="XV-1520"):
    return [each.state for each in mill.failures(name)]


def hours_ago(hours):
    at = (clock.now() - timedelta(hours=hours)).astimezone(current_plant().zone)
    return {"repaired_on": str(at.date()), "time": f"{at:%H:%M}"}


def verifies(mill, proofbook):
    return proofbook("verify", "--data", mill.folder.path).exit_code == 0


def test_page_says_at_each_step_what_will_clear_it(mill, proofbook):
    mill.approve(mill.test("XV-1520", STICKS, hours_ago=9))
    office, path = mill.office("engineer"), f"/failures/{mill.failures('XV-1520')[0].id}"
    assert "First repair or replace the device" in office.get(path).text
    page = office.post(f"{path}/repair", **hours_ago(5), repair="New actuator")
    assert "It has been mended. The channel is back when a pass of “Pneumatic" in page.text
    retest = mill.test("XV-1520")
    assert "Approving that record brings the channel back" in office.get(path).text
    mill.approve(retest)
    assert "What will clear it" not in office.get(path).text
    office.post(office.get(path).link("Take back"), reason="That was the other valve")
    assert (states(mill), verifies(mill, proofbook)) == (["needs-repair"], True)


def test_repair_with_no_time_of_day_is_not_proven_by_that_days_earlier_pass(mill):
    failure = mill.log_failure("XV-1520")
    with clock.fixed_at(clock.now() - timedelta(minutes=1)):
        retest = mill.test("XV-1520", hours_ago=0.5)
    mill.office("engineer").post(f"/failures/{failure.id}/repair", repaired_on=str(today()), repair="Greased")
    mill.approve(retest)
    assert states(mill) == ["needs-retest"]


@pytest.mark.parametrize("route", ["/repair", ""])
def test_repair_logged_after_its_retest_was_approved_takes_a_second_person(mill, route):
    with clock.fixed_at(clock.now() - timedelta(days=1)):
        failure = mill.log_failure("XV-1520", days_ago=2)
    mill.approve(mill.test("XV-1520"))
    fields = {
        "repaired_on": str(today() - timedelta(days=2)),
        "repair": "Greased",
        "reason": "Late paperwork",
    }
    fields |= {"failure_class": failure.failure_class, "mode": failure.mode, "cause": ""}
    assert (
        "Nothing has changed yet"
        in mill.office("supervisor").post(f"/failures/{failure.id}{route}", **fields).text
    )
    assert states(mill) == ["needs-repair"]
    mill.approve_change(mill.change_requests()[0])
    assert states(mill) == ["closed"]


@pytest.mark.parametrize("days_ago", [4, -1])
def test_repair_lies_between_the_finding_and_today(mill, days_ago):
    failure, day = mill.log_failure("XV-1520"), today() - timedelta(days=days_ago)
    page = mill.office("engineer").post(
        f"/failures/{failure.id}/repair", repaired_on=str(day), repair="Greased"
    )
    assert (bool(page.soup.select(".problem")), states(mill)) == (True, ["needs-repair"])


def test_no_fault_found_takes_another_supervisor_and_still_a_pass(mill):
    path = f"/failures/{mill.log_failure('XV-1520', by='supervisor').id}/no-fault-found"
    fields = {**hours_ago(5), "repair": "Stripped and found sound"}
    assert mill.office("engineer").post(path, **fields).status == 403
    assert "another supervisor" in mill.office("supervisor").post(path, **fields).text
    mill.office("supervisor2").post(path, **fields)
    assert states(mill) == ["needs-retest"]
    mill.approve(mill.test("XV-1520"))
    assert (states(mill), mill.pool("XV-1520").failures) == (["closed"], 1)


def test_who_logged_a_failure_cannot_class_it_away(mill):
    [sighting] = mill.log_failure("XV-1520", by="supervisor").sightings
    office, path = mill.office("supervisor"), f"/sightings/{sighting.id}"
    for change in ({"failure_class": "safe"}, {"mode": "ELU"}):
        fields = {"failure_class": "dangerous-undetected", "mode": "FTC", "reason": "Mine", **change}
        assert "another supervisor" in office.post(path, **fields).text
    assert "Saved" in office.post(path, failure_class="dangerous-undetected", mode="FTC").text


def test_split_counts_at_once_and_a_join_takes_a_second_person(mill, proofbook):
    for days_ago in (30, 20, 10):
        failure = mill.log_failure("XV-1520", days_ago=days_ago)
    office, path = mill.office("supervisor2"), f"/sightings/{failure.sightings[1].id}/split"
    assert "required" in office.post(path).text
    office.post(path, reason="The fitter freed it in between")
    first, second = mill.failures("XV-1520")
    assert [len(each.sightings) for each in (first, second)] == [1, 2]
    with trail.transaction():
        trail.change(None, db.session.scalars(select(IntervalReview)).one(), {"failure_id": second.id})

    office.post(f"/failures/{first.id}/join", other=second.id, reason="It was never touched")
    assert mill.pool("XV-1520").failures == 2
    mill.approve_change(mill.change_requests()[0], by="engineer")
    [joined] = mill.failures("XV-1520")
    assert (len(joined.sightings), mill.count(IntervalReview, IntervalReview.failure_id == joined.id)) == (
        3,
        1,
    )
    office.post(path, reason="It was, after all")
    assert (mill.pool("XV-1520").failures, verifies(mill, proofbook)) == (2, True)


def test_joined_families_each_need_their_own_retest(mill):
    plugged, wrong = (mill.log_failure("PT-1805A", mode, days_ago=n) for mode, n in (("PLU", 9), ("LOO", 8)))
    mill.office("supervisor2").post(
        f"/failures/{plugged.id}/join", other=wrong.id, reason="The plug caused it"
    )
    mill.approve_change(mill.change_requests()[0], by="engineer")
    mill.repair("PT-1805A", hours_ago=9)
    mill.approve(mill.test("PT-1805A", procedure="pressure-calibration", hours_ago=5))
    assert states(mill, "PT-1805A") == ["needs-retest"]
    mill.approve(mill.test("PT-1805A", procedure="impulse-lines"))
    assert states(mill, "PT-1805A") == ["closed"]


def test_fault_that_no_procedure_reveals_is_closed_by_two_people_on_evidence(mill, proofbook):
    cracked, stuck = mill.log_failure("XV-1520", "STD"), mill.log_failure("XV-1310")
    engineer, supervisor = mill.office("engineer"), mill.office("supervisor")
    evidence = {"files": {"file": ("weld.pdf", one_page("Weld inspected"))}, "reason": "Bracket welded"}
    assert "takes that test" in engineer.post(f"/failures/{stuck.id}/close", **evidence).text
    assert "No procedure can show" in engineer.post(f"/failures/{cracked.id}/close", **evidence).text
    path = supervisor.get("/").soup.select_one("#closures a")["href"]
    assert "somebody else" in engineer.post(path, decision="approved", password=engineer.password).text
    supervisor.post(path, decision="approved", password="wrong")
    assert states(mill) == ["needs-evidence"]
    supervisor.post(path, decision="approved", password=supervisor.password)
    assert (states(mill), verifies(mill, proofbook)) == (["closed"], True)
    supervisor.post(path, decision="rejected", comment="It was the other bracket")
    assert states(mill) == ["needs-evidence"]


@pytest.mark.parametrize(
    ("mode", "standing"), [("FTC", "not-protected"), ("LCP", "not-protected"), ("ELU", "on-target")]
)
def test_milder_class_at_entry_waits_for_another_supervisor(mill, mode, standing):
    fields = {"tag": "XV-1520", "found_on": str(today()), "found_by": "demand", "description": "Seen"}
    page = mill.office("supervisor").post("/failures/new", **fields, mode=mode, failure_class="no-effect")
    assert mill.function("SIF-01").standing == standing
    assert ("until another supervisor" in page.text) == (standing == "not-protected")


@pytest.mark.parametrize(("which", "state"), [("removed", "needs-retest"), ("fitted", "needs-repair")])
def test_failure_on_the_day_of_a_replacement_says_which_device_failed(mill, which, state):
    tag, day, office = mill.tag("XV-1520"), today() - timedelta(days=1), mill.office("engineer")
    replace_device(None, tag, device_type=tag.device.type, serial="New", on=day)
    fields = {
        "tag": tag.name,
        "found_on": str(day),
        "found_by": "demand",
        "mode": "FTC",
        "description": "Stuck",
    }
    assert "Say which one failed" in office.post("/failures/new", **fields).text
    office.post("/failures/new", **fields, which_device=which)
    assert states(mill) == [state]
