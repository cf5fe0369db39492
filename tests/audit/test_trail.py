import hashlib
import json
from datetime import UTC, date, datetime

import pytest
from sqlalchemy import select, text
from sqlalchemy.exc import IntegrityError

from proofbook import clock
from proofbook.accounts.users import set_credentials
from proofbook.audit import trail
from proofbook.audit.fields import FIELDS
from proofbook.audit.models import AuditEntry
from proofbook.audit.subjects import SUBJECTS
from proofbook.errors import BadInput
from proofbook.plant.retiring import set_retired
from proofbook.records.failures import log_failure
from proofbook.storage.database import Model, db
from tests.support.mill import STICKS


def entries_after(number):
    return db.session.scalars(
        select(AuditEntry).where(AuditEntry.number > number).order_by(AuditEntry.number)
    ).all()


def test_each_change_says_who_what_and_why(mill):
    assert mill.tablet
    start = trail.head().number
    mill.decline(mill.test("XV-1520", STICKS), reason="Which valve?")
    assert [
        (each.actor_name, each.subject_kind, each.action, each.reason) for each in entries_after(start)
    ] == [
        ("Test tablet", "records", "received", ""),
        ("Test tablet", "failures", "created", ""),
        ("Test tablet", "sightings", "created", ""),
        # Its partner is due at once.
        ("", "required_tests", "created", ""),
        ("", "plans", "changed", ""),
        ("", "work_items", "changed", ""),
        ("", "interval_reviews", "created", ""),
        ("Second supervisor", "records", "sent-back", "Which valve?"),
    ]
    assert "State: Awaiting approval → Sent back" in mill.office("inspector").get("/audit?q=which").rows()[0]


def test_page_gives_names_words_and_the_plants_time(mill):
    tag, failure_day = mill.tag("XV-1520"), date(2025, 7, 1)
    with clock.fixed_at(datetime(2025, 7, 1, 22, 30, tzinfo=UTC)):
        set_retired(None, tag.plans[0], True)
    fault = {"channel": None, "mode": "FTC", "failure_class": "safe", "found_by": "observation"}
    log_failure(mill.user("engineer"), tag, **fault, found_on=failure_day, description="2025-07-01")
    office = mill.office("inspector", "fi")
    assert "Poistettu käytöstä: – → 2.7.2025 01:30" in office.get("/audit?action=retired").rows()[0]
    logged = office.get("/audit?subject=failures").rows()[0]
    for words in ("Positio: XV-1520", "Luokka: Turvallinen", "Havaittu: 1.7.2025", "Kuvaus: 2025-07-01"):
        assert words in logged


def test_every_audited_column_has_words(mill):
    # Entries about these hold a few chosen keys, and not the row.
    by_hand = {"records", "submissions", "procedure_versions"}
    columns = {
        column.name
        for table in SUBJECTS.keys() - by_hand
        for column in Model.metadata.tables[table].columns
        if column.name != "id" and not column.info.get("unaudited")
    }
    assert "in_service_since" in columns
    assert columns - FIELDS.keys() == set()


def test_refused_change_leaves_no_entry(mill):
    record = mill.test("XV-1520", STICKS)
    start = trail.head().number
    with pytest.raises(BadInput):
        mill.approve(record, classes={mill.failures("XV-1520")[0].id: "safe"})
    assert (trail.head().number, record.decisions) == (start, [])


def test_secrets_stay_out_of_the_trail(mill):
    set_credentials(None, mill.user("technician"), password="a new password", pin="246813")
    written = "".join(each.before + each.after for each in entries_after(0))
    assert "password_hash" in written
    assert not any(
        secret in written for secret in ("argon2", "pbkdf2", mill.user("technician").session_stamp)
    )


def test_chain_can_be_checked_from_the_database_alone(mill):
    columns = "number, at, actor_id, actor_name, action, subject_kind, subject_id, subject_name, tag_id"
    columns += ", before, after, reason"
    previous = "0" * 64
    for number, at, *rest, stored in db.session.execute(
        text(f"SELECT {columns}, hash FROM audit_entries ORDER BY 1")
    ):
        time = datetime.fromisoformat(str(at)).replace(tzinfo=UTC).isoformat(timespec="microseconds")
        previous = hashlib.sha256(json.dumps([previous, number, time, *rest]).encode()).hexdigest()
        assert previous == stored
    assert previous == trail.head().hash


@pytest.mark.parametrize(
    ("table", "column"),
    [
        ("audit_entries", "number"),
        ("submissions", "id"),
        ("decisions", "id"),
        ("certificates", "serial"),
        ("sealed_copies", "language"),
    ],
)
def test_database_refuses_to_change_evidence(mill, table, column):
    mill.office("inspector").get(f"/records/{mill.approve(mill.test('XV-1520')).id}/certificate.pdf")
    for statement in (f"DELETE FROM {table}", f"UPDATE {table} SET {column} = {column}"):
        with pytest.raises(IntegrityError, match="append-only"), db.engine.begin() as connection:
            connection.execute(text(statement))
