"""A backup and an outbox file of format 1 open whole. The tablet's storage is opened in tests/browser."""

import base64
import hashlib

import pytest
from sqlalchemy import select

from proofbook.accounts.users import update_user
from proofbook.plant.models import Plan
from proofbook.records.models import Record
from proofbook.storage.database import db
from proofbook.web.access import ROLES
from tests.support import format_1


@pytest.fixture
def data(proofbook, tmp_path):
    return format_1.restored(proofbook, tmp_path / "plant")


def test_backup_gives_back_its_records_due_dates_and_certificates(mill, proofbook):
    records = {each.id: each for each in db.session.scalars(select(Record))}
    assert {key: (each.state, each.as_found, each.as_left) for key, each in records.items()} == {
        row["id"]: (row["state"], row["as_found"], row["as_left"]) for row in format_1.backed_up("records")
    }
    signed = {base64.b64decode(row["signed"]) for row in format_1.backed_up("submissions")}
    assert len(records) > 200
    assert {each.submission.signed for each in records.values()} <= signed
    assert {each.id: str(each.due_on) for each in db.session.scalars(select(Plan))} == {
        row["id"]: row["due_on"] for row in format_1.backed_up("plans")
    }
    office, (copy, *_others) = mill.office("inspector"), format_1.backed_up("sealed_copies")
    pdf = office.get(
        f"/certificates/{copy['certificate_id']}.pdf?language={copy['language']}"
    ).response.content
    assert hashlib.sha256(pdf).hexdigest() == copy["file_id"]
    assert (
        proofbook("verify", "--data", mill.folder.path, "--against", format_1.FOLDER / "plant.zip").exit_code
        == 0
    )


def test_every_kind_of_page_opens(mill):
    admin = mill.user("admin")
    update_user(admin, admin, name=admin.name, roles=list(ROLES), is_active=True)
    statuses = {path: page.status for path, page in mill.office("admin").crawl(mill.app)}
    assert len(statuses) > 80
    assert {path: status for path, status in statuses.items() if status != 200} == {}


def test_outbox_file_is_imported(mill):
    office = mill.office("supervisor")
    page = office.post("/tablets/import", files={"file": (format_1.FOLDER / "outbox.json").read_bytes()})
    assert "New records: 2. Already here: 0. To quarantine: 1. Photos: 1." in page.text
    for record_id, signed in format_1.unsent().items():
        assert office.get(f"/records/{record_id}/signed.json").response.content == signed
