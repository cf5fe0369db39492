"""first_rules.zip is a backup that the first release made, after stories that it ended wrongly. Never make it again."""

import json
import zipfile
from pathlib import Path

import pytest
from sqlalchemy import select

from proofbook.records.failure_models import Failure, Sighting
from proofbook.records.models import Record
from proofbook.storage.database import db

BACKUP = Path(__file__).with_name("first_rules.zip")
DU = "dangerous-undetected"


@pytest.fixture
def data(proofbook, tmp_path):
    assert proofbook("restore", BACKUP, "--data", tmp_path / "plant").exit_code == 0
    return tmp_path / "plant"


def backed_up(table):
    with zipfile.ZipFile(BACKUP) as archive:
        names, *rows = map(json.loads, archive.read(f"tables/{table}.jsonl").splitlines())
    return [dict(zip(names, row, strict=True)) for row in rows]


def summary(mill, name):
    return [(each.mode, each.failure_class, each.state, each.upgrade_note) for each in mill.failures(name)]


def test_each_failure_is_weighed_again_and_those_that_changed_are_noted(mill):
    assert summary(mill, "XV-1520") == [("DOP", DU, "needs-repair", "reclassed")]
    assert [each.failure_class for each in mill.failures("XV-1520")[0].sightings] == ["no-effect", DU]
    assert summary(mill, "XV-1310") == [("FTC", DU, "closed", "split")] * 3
    assert [each.repair for each in mill.failures("XV-1310")] == ["Repair 8", "Repair 6", "Repair 4"]
    assert summary(mill, "XV-1530") == [("LCP", DU, "needs-repair", "reopened")]
    assert summary(mill, "PT-1805A") == [
        ("PLU", DU, "needs-repair", "split"),
        ("LOO", DU, "needs-repair", "split"),
    ]
    assert summary(mill, "XV-1730") == [("FTF", DU, "needs-repair", "reopened")]
    assert summary(mill, "XV-1420") == [("FTF", DU, "closed", None)]
    assert summary(mill, "M-1701") == [("OTH", "no-effect", "not-repaired", None)]


def test_no_sighting_decision_or_verdict_is_lost(mill, proofbook):
    assert {row["id"] for row in backed_up("sightings")} <= set(db.session.scalars(select(Sighting.id)))
    assert {row["id"] for row in backed_up("failures")} <= set(db.session.scalars(select(Failure.id)))
    assert {
        each.id: (each.state, each.as_found, each.as_left) for each in db.session.scalars(select(Record))
    } == {row["id"]: (row["state"], row["as_found"], row["as_left"]) for row in backed_up("records")}
    [slip] = mill.failures("M-1701")
    assert (slip.confirmer.name, slip.cause, slip.description) == (
        "Second supervisor",
        "systematic",
        "Nothing was needed",
    )
    assert proofbook("verify", "--data", mill.folder.path, "--against", BACKUP).exit_code == 0


def test_passes_that_proved_nothing_credit_nothing(mill):
    assert mill.tag("XV-1730").plans[0].last_passed_at is None
    flags = {
        each.tag.name: each.flags for each in db.session.scalars(select(Record).order_by(Record.tested_at))
    }
    assert ("wrong-device" in flags["XV-1730"], "as-found-unseen" in flags["XV-1820"]) == (True, True)


def test_partners_are_required_and_only_an_explained_demand_is_over(mill):
    assert [row.split()[0] for row in mill.office("inspector").get("/due").rows()] == [
        "PT-1805B",
        "PT-1805B",
        "XV-1521",
    ]
    failed = [name for name in ("SIF-04", "SIF-06") if mill.function(name).operated.has_failed]
    assert failed == ["SIF-04"]


def test_changed_failures_are_listed_once(mill, proofbook):
    office = mill.office("supervisor")
    assert office.get("/").rows("#upgraded")
    page = office.get("/failures/upgraded")
    shown = [each["value"] for each in page.soup.select("[name=failure]")]
    assert len(shown) == mill.count(Failure, Failure.upgrade_note.is_not(None)) > 0
    office.post("/failures/upgraded", failure=shown)
    proofbook("export", "instruments", "--data", mill.folder.path)
    assert (office.get("/").rows("#upgraded"), mill.failures("XV-1530")[0].is_open) == ([], True)
