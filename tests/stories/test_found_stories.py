"""Stories in which bad news, or one person, once made the plant look better. `Story` judges each step too."""

from contextlib import closing

import pytest

from proofbook.records import classing
from tests.support.machine.records import Visit
from tests.support.machine.story import Story

DAY = 24


@pytest.fixture
def story(small_plants):
    with closing(Story(small_plants["tested"])) as story:
        yield story


@pytest.fixture
def young(small_plants):
    with closing(Story(small_plants["young"])) as story:
        yield story


def test_hours_that_a_third_failure_brings_do_not_dilute_the_first_two(young):
    # The valve entered service 1,105 days ago, and these stand at the ends of its 16th and 26th days.
    young.log_history("XV-A", days_ago=1090)
    young.log_failure("XV-A", days_ago=1080)
    assert young.mill.pool("XV-A").as_operated == pytest.approx(2 / (26 * DAY), rel=0.01)
    young.log_failure("XV-B", days_ago=1)
    pool = young.mill.pool("XV-A")
    assert (pool.failures, pool.is_refuted) == (3, True)
    assert pool.as_operated == pytest.approx(2 / (26 * DAY), rel=0.01)


def test_splitting_a_detected_fault_off_a_hidden_one_gives_no_hours(young):
    young.log_failure("XV-A", days_ago=1000, mode=2)
    young.log_failure("XV-A", days_ago=700, found_by="diagnostics")
    young.log_failure("XV-A", days_ago=200)
    hours = young.mill.pool("XV-A").hours
    young.split(0)
    assert (len(young.mill.failures("XV-A")), young.mill.pool("XV-A").hours) == (3, hours)


def test_earlier_sighting_does_not_give_a_failure_the_hours_before_an_unseen_repair(young):
    young.visit(Visit("XV-A", "is repaired unseen", hours_ago=10 * DAY))
    young.visit(Visit("XV-A", "fails", hours_ago=9 * DAY, procedure=1))
    young.log_failure("XV-A", days_ago=30, mode=2)
    pool = young.mill.pool("XV-A")
    assert (pool.failures, pool.hours) == (1, pytest.approx(DAY, abs=1))


def test_partner_stays_in_doubt_when_it_goes_down_itself(story):
    story.log_failure("PT-A", days_ago=3)
    story.repair_and_retest(0)
    story.visit(Visit("PT-C"), "approved")
    story.log_failure("PT-B", days_ago=0, found_by="diagnostics")
    sensors = story.mill.function("Voted").operated.groups[0]
    # β is 2 %, and both had gone untested for as long.
    assert (str(sensors.group.vote), sensors.group.added_figure) == ("2oo2", pytest.approx(0.02))


def test_unapproved_amendment_does_not_give_back_the_hours_of_an_unseen_repair(story):
    story.log_failure("XV-B", days_ago=30)
    story.log_failure("XV-B", days_ago=30, mode=2)
    story.visit(Visit("XV-A", "is repaired unseen", hours_ago=30))
    story.visit(Visit("XV-A"), "approved")
    hours = story.mill.pool("XV-A").hours
    story.amend(1, "corrects to sound")
    assert story.mill.pool("XV-A").hours == hours
    story.decide(0, "approved")
    assert story.mill.pool("XV-A").hours - hours == pytest.approx(100 * DAY - 30, abs=2)


def test_late_history_does_not_answer_a_failed_demand_without_a_second_person(story):
    story.fail_on_demand("Single", days_ago=200)
    story.log_history("XV-A", days_ago=200, found_by="demand")
    assert story.mill.function("Single").standing == "not-protected"
    story.decide_request(0, by="supervisor2")
    assert story.mill.function("Single").operated.is_protected


def test_joining_and_splitting_leave_the_same_contact_down(story):
    story.visit(Visit("HS", "is repaired", hours_ago=30), "approved")
    story.visit(Visit("HS", "fails", fault=1))
    story.join(0, is_approved=True)
    assert len(story.mill.failures("HS")) == 1
    story.split(0)
    assert [each.is_down for each in story.mill.function("Stop").members[0]] == [False, True]


def test_safe_error_turns_dangerous_while_its_repair_is_not_approved(story):
    story.visit(Visit("PT-A", "is repaired", fault=1))
    assert [each.failure_class for each in story.mill.failures("PT-A")] == ["safe"]
    story.edit_group("Single", 0, {"trip_direction": "low"})
    assert [each.failure_class for each in story.mill.failures("PT-A")] == ["dangerous-undetected"]


def test_joining_and_splitting_its_cause_leave_a_failed_demand_answered(story):
    story.fail_on_demand("Voted", days_ago=30)
    for name in ("XV-A", "XV-B"):
        story.log_failure(name, days_ago=30)
    story.name_cause(0)
    story.repair_and_retest(0)
    story.repair_and_retest(0)
    story.log_failure("XV-A", days_ago=0, mode=2)
    story.log_failure("XV-B", days_ago=0, mode=3)
    with story.second_person():
        for name in ("XV-A", "XV-B"):
            classing.join(story.mill.user("supervisor2"), *story.mill.failures(name), reason="One fault")
    assert story.mill.function("Voted").operated.is_protected
    story.split(0)
    story.split(0)
    assert [len(story.mill.failures(name)) for name in ("XV-A", "XV-B")] == [2, 2]


def test_pass_between_two_sightings_parts_them_though_it_arrives_last(story):
    failing = [Visit("XV-A", "fails", hours_ago=60 * DAY), Visit("XV-A", "fails")]
    story.sync([*failing, Visit("XV-A", hours_ago=30 * DAY)], decisions=(), seed=0)
    assert [each.state for each in story.mill.failures("XV-A")] == ["needs-repair"] * 2


@pytest.mark.parametrize(("is_approved", "months"), [(False, 24), (True, 3)])
def test_import_that_lowers_a_figure_waits_for_a_second_person(young, is_approved, months):
    young.import_row("XV-A", {"test_interval_months": "3"}, is_approved)
    assert young.mill.tag("XV-A").plan("full").interval_months == months
