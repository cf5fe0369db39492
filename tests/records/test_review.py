from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime, timedelta
from itertools import permutations

import pytest

from proofbook import clock
from proofbook.errors import Conflict, NotAllowed
from proofbook.records.models import Decision, Record
from proofbook.storage.database import db
from tests.support.mill import NO, STICKS

NOTE = {"type": "note", "text": "Checked again"}
# Half past midnight on 1 March in Helsinki.
FUTURE = datetime(2099, 2, 28, 22, 30, tzinfo=UTC)


def due_dates(mill, tag):
    return [plan.due_on for plan in mill.tag(tag).plans]


def run_in_2099(mill, tag, changes=None, **options):
    with clock.fixed_at(FUTURE + timedelta(hours=2)):
        return mill.test(tag, changes, **options)


def test_only_approval_moves_the_due_date_counted_from_the_plants_day_of_the_test(mill):
    before, record = due_dates(mill, "M-1701"), run_in_2099(mill, "M-1701")
    assert due_dates(mill, "M-1701") == before
    with clock.fixed_at(FUTURE + timedelta(days=40)):
        mill.approve(record)
    assert due_dates(mill, "M-1701") == [date(2101, 3, 1)]

    mill.decline(record, "withdrawn")
    assert due_dates(mill, "M-1701") == before
    assert [decision.kind for decision in record.decisions] == ["approved", "withdrawn"]


@pytest.mark.parametrize(
    ("tag", "changes", "moves"),
    [
        ("AT-1601A", {"labels": NO}, True),
        ("M-1701", {"identity": NO}, False),
        ("M-1701", {"labels": NO}, False),
        ("M-1701", {"dcs": {}}, False),
    ],
)
def test_approved_deviation_moves_the_due_date_but_not_a_fail_or_an_incomplete(mill, tag, changes, moves):
    mill.approve(run_in_2099(mill, tag, changes))
    assert (due_dates(mill, tag) == [date(2101, 3, 1)]) == moves


def test_full_pass_resets_the_partial_plan_but_not_the_other_way(mill):
    _loop, calibration = due_dates(mill, "PT-1101A")
    mill.approve(run_in_2099(mill, "PT-1101A"))
    assert due_dates(mill, "PT-1101A") == [date(2104, 3, 1), calibration]
    mill.approve(run_in_2099(mill, "PT-1101B", procedure="pressure-calibration"))
    assert due_dates(mill, "PT-1101B") == [date(2104, 3, 1), date(2109, 3, 1)]


def test_older_test_approved_later_does_not_move_the_date_back(mill):
    mill.approve(run_in_2099(mill, "M-1701"))
    mill.approve(mill.test("M-1701"))
    assert due_dates(mill, "M-1701") == [date(2101, 3, 1)]


def test_nobody_decides_on_a_test_that_they_signed_or_took_part_in(mill):
    helped = mill.content("M-1702")
    helped["entries"][0]["by"] = mill.user("supervisor").id
    office = mill.office("supervisor")
    for record in (mill.test("M-1701", by="supervisor"), mill.tablet.send(helped)):
        page = office.post(
            f"/records/{record.id}", decision="approved", decisions_seen=0, password=office.password
        )
        assert "another supervisor must decide" in page.text
        assert record.state == "pending"


def test_only_a_supervisor_approves(mill):
    with pytest.raises(NotAllowed):
        mill.approve(mill.test("M-1701"), by="admin")


def test_wrong_password_approves_nothing_and_keeps_the_comment(mill):
    record = mill.test("M-1701")
    page = mill.office("supervisor").post(
        f"/records/{record.id}",
        decision="approved",
        decisions_seen=0,
        password="guess",
        reason="Seen on site",
    )
    assert ("The password is wrong" in page.text, page.value("reason"), record.state) == (
        True,
        "Seen on site",
        "pending",
    )


def test_two_supervisors_at_once_cannot_both_decide(mill):
    record_id = mill.test("M-1701").id

    def decide(office, decision):
        fields = {"decision": decision, "decisions_seen": 0, "password": office.password, "reason": "Mine"}
        return office.post(f"/records/{record_id}", **fields).status

    offices = [mill.office("supervisor"), mill.office("supervisor2")]
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(decide, offices, ["approved", "sent-back"])) == [200, 422]
    assert mill.count(Decision, Decision.record_id == record_id) == 1


def test_amendment_replaces_the_record_that_was_sent_back(mill):
    content = mill.content("M-1701")
    original = mill.decline(mill.tablet.send(content))
    amendment = mill.tablet.send(mill.amendment(content, NOTE))
    assert (original.state, amendment.state, amendment.flags) == ("superseded", "pending", ["amendment"])
    assert amendment.tested_at == original.tested_at
    with pytest.raises(Conflict):
        mill.approve(original)


def test_approved_record_stands_until_its_amendment_is_approved(mill):
    content = mill.content("M-1701")
    original, before = mill.tablet.send(content), due_dates(mill, "M-1701")
    mill.approve(original)
    failing = {
        "type": "answer",
        "item": "contactor",
        "round": 0,
        "field": "value",
        "value": "no",
        "reason": "It stuck",
    }
    amendment = mill.tablet.send(mill.amendment(content, failing))
    assert original.state == "approved"
    assert not mill.function("SIF-04").operated.is_protected

    mill.approve(amendment)
    assert (original.state, due_dates(mill, "M-1701")) == ("superseded", before)
    assert not mill.function("SIF-04").operated.is_protected


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_amendments_come_right_in_any_order_of_arrival(mill, order):
    contents = [mill.content("XV-1520", STICKS)]
    for _ in range(2):
        contents.append(mill.amendment(contents[-1], NOTE))
    for n in order:
        mill.tablet.send(contents[n])
    records = [db.session.get(Record, content["id"]) for content in contents]
    assert [record.state for record in records] == ["superseded", "superseded", "pending"]
    assert {record.original_id for record in records} == {contents[0]["id"]}
    assert len(mill.failures("XV-1520")) == 1


def test_amendment_that_drops_an_entry_is_flagged(mill):
    content = mill.content("XV-1520", STICKS)
    mill.tablet.send(content)
    tidied = mill.amendment(mill.content("XV-1520") | {"id": content["id"]})
    assert "amendment-altered" in mill.tablet.send(tidied).flags
