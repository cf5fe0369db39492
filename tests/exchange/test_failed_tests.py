"""A list of past tests that tells of a failure, in its results or only in its remarks."""

from datetime import timedelta

from sqlalchemy import select

from proofbook.notifications import service
from proofbook.notifications.models import Notification
from proofbook.plant.settings import today
from proofbook.storage.database import db
from tests.support.imports import carry_out


def ago(days):
    return today() - timedelta(days=days)


def queued():
    return db.session.scalars(select(Notification).where(Notification.is_failed_test)).all()


def test_failed_last_test_leaves_its_functions_unproven_until_it_is_decided(mill):
    due_on = mill.tag("XV-1530").plans[0].due_on
    text = f"tag,tested_on,result\nXV-1530,{ago(3)},Hylätty\n"
    carry_out(text, "test-dates")
    assert carry_out(text, "test-dates").outcome.counts == {"unchanged": 1}
    [failed] = queued()
    assert (failed.noted_on, mill.tag("XV-1530").plans[0].due_on) == (ago(3), due_on)
    state = mill.function("SIF-14")
    assert state.standing == "unproven"
    assert "XV-1530 failed its test" in mill.office("engineer").get(f"/functions/{state.function.id}").text
    service.dismiss(mill.user("supervisor"), failed, reason="The row is of another valve")
    assert mill.function("SIF-14").standing == "on-target"


def test_failed_test_ends_with_an_approved_pass_and_stays_to_be_classed(mill):
    carry_out(f"tag,tested_on,result\nXV-1530,{ago(3)},fail\n", "test-dates")
    record = mill.test("XV-1530")
    assert mill.function("SIF-14").standing == "unproven"
    mill.approve(record)
    assert (mill.function("SIF-14").standing, [each.state for each in queued()]) == ("on-target", ["open"])


def test_pass_of_the_same_day_does_not_answer_a_failed_test(mill):
    carry_out(f"tag,tested_on,result\nXV-1530,{ago(3)},fail\nXV-1530,{ago(3)},pass\n", "test-dates")
    assert mill.function("SIF-14").standing == "unproven"
