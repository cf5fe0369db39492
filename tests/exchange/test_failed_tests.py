"""A list of past tests that tells of a failure, in its results or only in its remarks."""

from datetime import timedelta

import pytest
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


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Huomautus", "HYLÄTTY, ei sulkeutunut"),
        ("Huomautus", "Vuotaa"),
        ("Notes", "Did not trip"),
        ("Vika havaittu", "Kyllä"),
    ],
)
def test_fault_in_a_remark_is_asked_about(plant, heading, cell):
    plant.load("register.csv")
    asked = plant.load(
        f"Positio;Testauspvm;{heading}\nXV-104;21.10.2026;{cell}\nPT-101;21.10.2026;\n", kind="test-dates"
    )
    assert (asked.exit_code, "would count as a pass" in asked.stderr) == (1, True)
    assert plant.exported("last_tested")["XV-104"] == ("2026-06-07",)


def test_harmless_remarks_ask_nothing_and_a_fault_beside_a_pass_is_pointed_out(plant):
    plant.load("register.csv")
    told = plant.load(
        "Positio;Testauspvm;Huomautus;Vika\nXV-104;20.10.2026;Seisokissa;Ei\n", kind="test-dates"
    )
    assert (told.exit_code, "each row is taken as a pass" in told.stdout) == (0, True)
    told = plant.load(
        "Positio;Testauspvm;Tulos;Huomautus\nXV-104;21.10.2026;OK;Ei sulkeutunut heti\n", kind="test-dates"
    )
    assert "tells of a fault: 2" in told.stdout
