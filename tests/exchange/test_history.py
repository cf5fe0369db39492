"""Past failures, and the maintenance system's notifications."""

from datetime import date, timedelta

import pytest
from sqlalchemy import select

from proofbook.documents.writing import csv_lines
from proofbook.exchange import KINDS
from proofbook.exchange.importing import Refused
from proofbook.integrity.rows import altered_rows
from proofbook.notifications.models import Notification
from proofbook.plant.settings import local_day, today
from proofbook.records import classing
from proofbook.storage.database import db
from tests.support.imports import carry_out, preview

VALVE = "tag,kind,manufacturer,model,in_service_since,last_tested\nXV-9,pneumatic-valve,Acme,V1,2015-01-01,2025-06-01\n"
HEAD = "tag,found_on,mode,failure_class,repaired_on,repair\n"


def test_past_failures_come_with_their_repairs_in_any_order_and_only_once(mill):
    carry_out(VALVE)
    text = HEAD + "XV-9,2021-03-01,FTC,,2021-03-02,New seat\nXV-9,2018-05-01,FTC,,2018-05-01,Cleaned\n"
    text += "XV–9,2019-01-01,SPO,safe,2019-01-03,New coil\n"
    seen = preview(text, "failures").outcome
    assert seen.counts == {"new": 3}
    assert carry_out(text, "failures", seen=seen.fingerprint).request_id is None
    found = [
        (local_day(each.found_at), each.failure_class, each.repair, each.state)
        for each in mill.failures("XV-9")
    ]
    assert found == [
        (date(2018, 5, 1), "dangerous-undetected", "Cleaned", "closed"),
        (date(2019, 1, 1), "safe", "New coil", "closed"),
        (date(2021, 3, 1), "dangerous-undetected", "New seat", "closed"),
    ]
    assert mill.pool("XV-9").failures == 2
    assert carry_out(text, "failures").outcome.counts == {"unchanged": 3}
    assert list(altered_rows()) == []
    assert "New seat" in mill.office("inspector").get(f"/failures/{mill.failures('XV-9')[-1].id}").text


@pytest.mark.parametrize(
    ("row", "state"),
    [("2021-03-01,FTC,,,", "needs-repair"), ("2025-06-01,FTC,,2025-06-01,Seat", "needs-retest")],
)
def test_past_failure_keeps_its_channel_down_until_a_repair_and_a_later_pass(mill, row, state):
    carry_out(VALVE)
    outcome = carry_out(f"{HEAD}XV-9,{row}\n", "failures").outcome
    assert [each.state for each in mill.failures("XV-9")] == [state]
    assert any("keep a channel down" in note for note in outcome.notes)


def test_repair_that_only_completes_history_takes_no_second_person(mill):
    carry_out(VALVE)
    carry_out("function,required_sil,group,part,vote,tags\nF-9,1,A,final-element,1oo1,XV-9\n", "functions")
    carry_out(HEAD + "XV-9,2021-03-01,FTC,,,\n", "failures")
    assert carry_out(HEAD + "XV-9,2021-03-01,FTC,,2021-03-02,Seat\n", "failures").request_id is None
    assert mill.failures("XV-9")[0].state == "closed"


def test_repair_that_brings_a_channel_back_is_held(mill):
    failure = mill.log_failure("XV-1530", days_ago=5)
    found_on = local_day(failure.found_at)
    record = mill.approve(mill.test("XV-1530", hours_ago=0))
    assert record.is_proof
    text = f"{HEAD}XV-1530,{found_on},FTC,,{found_on + timedelta(days=1)},Seat\n"
    assert carry_out(text, "failures").request_id
    assert mill.failures("XV-1530")[0].takes_channel_down


def test_valve_that_did_not_close_is_not_safe_on_a_spreadsheets_word(mill):
    carry_out(VALVE)
    outcome = carry_out(HEAD + "XV-9,2021-03-01,FTC,safe,,\n", "failures").outcome
    assert [each.failure_class for each in mill.failures("XV-9")] == ["dangerous-undetected"]
    assert any("has another class here" in note for note in outcome.notes)


def test_import_never_changes_a_class(mill):
    carry_out(VALVE)
    text = HEAD + "XV-9,2021-03-01,SPO,safe,,\n"
    carry_out(text, "failures")
    [failure] = mill.failures("XV-9")
    classing.classify_failure(
        mill.user("supervisor"), failure, failure_class="dangerous-undetected", reason="Stuck"
    )
    carry_out(text, "failures")
    assert [each.failure_class for each in mill.failures("XV-9")] == ["dangerous-undetected"]


def test_repair_before_its_failure_is_refused(mill):
    carry_out(VALVE)
    with pytest.raises(Refused, match="row 2, column “repaired_on”"):
        carry_out(HEAD + "XV-9,2021-03-01,FTC,,2021-02-01,Seat\n", "failures")


@pytest.mark.history
def test_exported_failures_read_back_unchanged(mill):
    text = "".join(csv_lines(KINDS["failures"]().export()))
    assert set(carry_out(text, "failures").outcome.counts) == {"unchanged"}


def notifications(*rows):
    lines = (f"{number};{today():%d.%m.%Y};{location};Does not close\n" for number, location in rows)
    return carry_out(
        "Notification;Notif.date;Functional Loc.;Description\n" + "".join(lines), "notifications"
    )


def notification(number):
    return db.session.scalars(select(Notification).filter_by(name=number)).one()


def test_notification_finds_its_tag_by_name_or_own_field_and_never_by_guess(mill):
    carry_out("tag,own: SAP,own: Room\nXV-1530,RB-30,R1\nXV-1520,RB-20,R1\n")
    notifications(("1", "xv–1530"), ("2", "RB-20"), ("3", "R1"), ("4", "RB-XV-1530"))
    tags = [notification(number).tag for number in "1234"]
    assert [tag and tag.name for tag in tags] == ["XV-1530", "XV-1520", None, None]
    assert mill.failures("XV-1530") == []


def test_supervisor_matches_and_classes_one_and_dismisses_another(mill):
    notifications(("71", "RB-30"), ("72", "XV-1520"))
    office = mill.office("supervisor")
    assert len([row for row in office.get("/").rows("#notifications") if "Does not close" in row]) == 2
    first, second = (f"/notifications/{notification(number).id}" for number in ("71", "72"))
    fault = {"found_on": str(today()), "found_by": "observation", "mode": "FTC"}

    assert "Match it to a tag first" in office.post(f"{first}/class", **fault).text
    office.post(f"{first}/match", tag="XV-1530")
    assert mill.office("engineer").post(f"{first}/class", **fault).status == 403
    office.post(f"{first}/class", **fault)
    office.post(f"{first}/class", **fault)
    [failure] = mill.failures("XV-1530")
    assert (failure.takes_channel_down, len(failure.sightings)) == (True, 1)
    assert "Fails to close" in office.get(first).text

    office.post(f"{second}/dismiss", reason="")
    assert notification("72").state == "open"
    office.post(f"{second}/dismiss", reason="The hand valve beside it")
    assert notifications(("0071", "RB-30"), ("72", "XV-1520"), ("73", "RB-30")).outcome.counts == {
        "unchanged": 2,
        "new": 1,
    }
    assert (notification("72").state, notification("73").tag.name) == ("dismissed", "XV-1530")
    office.post(f"{second}/reopen")
    assert notification("72").state == "open"
    assert list(altered_rows()) == []
