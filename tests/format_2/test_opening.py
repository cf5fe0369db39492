"""A backup with sightings, change requests and shared groups opens whole. Never make its file again."""

import json
import zipfile
from pathlib import Path

import pytest
from sqlalchemy import select

from proofbook.storage.database import db

BACKUP = Path(__file__).parent / "plant.zip"
# By table: the columns that must come back as they were stored.
KEPT = {
    "records": ("state", "as_found", "as_left"),
    "plans": ("due_on",),
    "sightings": ("failure_id", "mode", "failure_class"),
    "repairs": ("tag_id", "kind"),
    "required_tests": ("tag_id", "cause"),
    "change_requests": ("state",),
    "voted_groups": ("name", "needed", "is_shared"),
    "other_effects": ("function_id", "tag_id"),
    "notifications": ("name", "state"),
    "mappings": ("name",),
}


@pytest.fixture
def data(proofbook, tmp_path):
    result = proofbook("restore", BACKUP, "--data", tmp_path / "plant")
    assert result.exit_code == 0, result.stderr
    return tmp_path / "plant"


def backed_up(table, columns):
    with zipfile.ZipFile(BACKUP) as archive:
        names, *rows = map(json.loads, archive.read(f"tables/{table}.jsonl").splitlines())
    return sorted([str(row[names.index(column)]) for column in columns] for row in rows)


def restored(table, columns):
    query = select(*(db.metadata.tables[table].c[column] for column in columns))
    return sorted([str(value) for value in row] for row in db.session.execute(query))


def test_backup_comes_back_whole_and_verifies(mill, proofbook):
    for table, columns in KEPT.items():
        assert restored(table, columns) == backed_up(table, columns) != [], table
    assert proofbook("verify", "--data", mill.folder.path, "--against", BACKUP).exit_code == 0
