"""`proofbook verify`, after the database and the files have been edited directly."""

import hashlib

import pytest
from sqlalchemy import select, text

from proofbook import integrity
from proofbook.audit import trail
from proofbook.audit.models import AuditEntry
from proofbook.certificates.service import certificate_of, certificates_of
from proofbook.storage.database import db
from tests.support.mill import STICKS

APPEND_ONLY = ("audit_entries", "submissions", "decisions", "certificates", "sealed_copies")


def unguard():
    is_sqlite = db.engine.dialect.name == "sqlite"
    for table in APPEND_ONLY:
        for change in ("update", "delete"):
            db.session.execute(
                text(f"DROP TRIGGER {table}_no_{change}" + ("" if is_sqlite else f" ON {table}"))
            )
    db.session.commit()


@pytest.fixture
def record(mill):
    record = mill.approve(mill.test("XV-1520", STICKS))
    certificate_of(record, language="en")
    unguard()
    return record


@pytest.mark.history
def test_untouched_plant_passes(proofbook, data):
    result = proofbook("verify", "--data", data)
    assert (result.exit_code, result.stdout[:16]) == (0, "Nothing is wrong")


EDITS = {
    "UPDATE audit_entries SET actor_name = 'Other' WHERE number = 40": "Audit entry 40",
    "DELETE FROM audit_entries WHERE number = 40": "Audit entries 40 to 40 are missing",
    "DELETE FROM audit_entries WHERE number = (SELECT number FROM audit_head)": "The audit chain ends",
    "UPDATE submissions SET signed = :forged WHERE name = :id": "signed bytes have been changed",
    "UPDATE submissions SET signed = :forged, sha256 = :digest WHERE name = :id": "its signature does not match",
    "UPDATE records SET as_found = 'pass', as_left = 'pass' WHERE id = :id": "its verdicts are not those",
    "UPDATE records SET tested_at = '2031-01-01 00:00:00' WHERE id = :id": "its date is not the signed one",
    "UPDATE records SET state = 'approved' WHERE state = 'pending'": "nobody has made it approved",
    "UPDATE decisions SET user_name = 'Other' WHERE record_id = :id": "its decisions are not those",
    "DELETE FROM records WHERE as_found = 'deviation' AND state = 'pending'": "has been deleted",
    "UPDATE failures SET failure_class = 'safe' WHERE mode = 'FTF'": "failure_class = safe, and the audit",
    "UPDATE plans SET interval_months = 240 WHERE interval_months = 24": "interval_months = 240",
    "UPDATE plans SET due_on = '2040-01-01'": "due date does not follow",
    "UPDATE device_types SET lambda_du = 1e-12 WHERE model = 'EJX'": "Yokogawa EJX",
    "UPDATE voted_groups SET needed = 1 WHERE needed = 2": "groups are not those",
    "UPDATE tablets SET public_key = 'AAAA'": "public_key = AAAA",
    "INSERT INTO areas (id, name) VALUES ('x', 'Secret')": "x is not in the audit trail",
}


def test_every_direct_edit_is_named(mill, record, monkeypatch):
    forged = record.submission.signed.replace(b'"value":"no"', b'"value":"yes"')
    values = {"id": record.id, "forged": forged, "digest": hashlib.sha256(forged).hexdigest()}
    # Each edit is looked at inside its own transaction, and rolled back.
    monkeypatch.setattr(integrity, "read_at_one_moment", db.session.expire_all)
    assert list(integrity.problems()) == []
    for edit, words in EDITS.items():
        db.session.execute(text(edit), values)
        assert words in "\n".join(integrity.problems()), edit
        db.session.rollback()


def test_changed_or_missing_file_ends_with_an_error(mill, record, proofbook):
    path = mill.folder.file(certificates_of(record)[0].copies[0].file_id)
    for damage, words in (
        (lambda: path.write_bytes(b"%PDF"), "has been changed"),
        (path.unlink, "is missing"),
    ):
        damage()
        result = proofbook("verify", "--data", mill.folder.path)
        assert (result.exit_code, path.name in result.stdout, words in result.stdout) == (1, True, True)


def test_rewritten_chain_shows_against_a_certificate_and_a_backup(mill, record, proofbook, tmp_path):
    (tmp_path / "kept.pdf").write_bytes(certificate_of(record, language="en"))
    proofbook("backup", tmp_path / "kept.zip", "--data", mill.folder.path)
    against = (
        "verify",
        "--data",
        mill.folder.path,
        "--against",
        tmp_path / "kept.pdf",
        "--against",
        tmp_path / "kept.zip",
    )
    assert proofbook(*against).exit_code == 0
    db.session.rollback()
    previous = "0" * 64
    for entry in db.session.scalars(select(AuditEntry).order_by(AuditEntry.number)).all():
        entry.reason = "Rewritten" if entry.number == 3 else entry.reason
        entry.hash = previous = entry.plain.hash_after(previous)
    trail.head().hash = previous
    db.session.commit()
    lines = proofbook(*against).stdout.splitlines()
    assert [
        (name in line, "rewritten" in line)
        for name, line in zip(("kept.pdf", "kept.zip", "The sealed PDF"), lines, strict=True)
    ] == [(True, True)] * 3
    db.session.execute(text("DELETE FROM audit_entries WHERE number > 100"))
    db.session.commit()
    assert "kept.zip carries audit entry" in proofbook(*against).stdout
