"""A group's trip direction, and what its detected faults do."""

import pytest
from sqlalchemy import text

from proofbook.errors import BadInput
from proofbook.exchange import KINDS
from proofbook.exchange.importing import import_table
from proofbook.integrity.rows import altered_groups
from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.lookup import named
from proofbook.storage.database import db

SHEET = """function,required_sil,part,vote,members,trip_direction,detected_fault_trips
SIF-90,1,sensor,1oo1,PT-1101A,low,no
SIF-90,,logic,1oo1,M-1701,,
SIF-90,,final-element,1oo1,XV-1520,,kyllä
"""


def load(sheet):
    return import_table(KINDS["functions"](), sheet.encode(), name="f.csv")


def settings():
    groups = named(SafetyFunction, "SIF-90").groups
    return [(group.trip_direction, group.detected_fault_trips) for group in groups]


def test_settings_are_imported_and_an_export_reads_back_unchanged(mill, proofbook):
    load(SHEET)
    assert settings() == [("low", False), (None, None), (None, True)]
    assert set(load(proofbook("export", "functions", "--data", mill.folder.path).stdout).counts) == {
        "unchanged"
    }


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ("high,", "row 4, column “trip_direction”: Only a group of sensors"),
        ("up,", "row 4, column “trip_direction”"),
        (",maybe", "row 4, column “detected_fault_trips”"),
    ],
)
def test_nonsense_is_refused_with_its_place(mill, cells, words):
    with pytest.raises(BadInput, match=words):
        load(SHEET.replace(",kyllä", cells))


def test_form_shows_and_saves_the_settings_and_other_groups_keep_theirs(mill):
    load(SHEET)
    function = named(SafetyFunction, "SIF-90")
    path = f"/functions/{function.id}/groups/{function.groups[0].id}"
    office = mill.office("engineer")
    assert [each["value"] for each in office.get(path).soup.select("option[selected]") if each["value"]] == [
        "sensor",
        "low",
        "no",
    ]
    fields = {"vote": "1oo1", "members": "PT-1101A", "trip_direction": "both", "detected_fault_trips": "no"}
    assert "Only a group of sensors" in office.post(path, part="logic", **fields).text
    sensors, _logic, valve = office.post(path, part="sensor", **fields).rows()
    assert "Trip direction: both ways A detected fault only raises an alarm" in sensors
    assert "A detected fault trips the plant" in valve
    assert settings() == [("both", False), (None, None), (None, True)]


@pytest.mark.parametrize(
    "edit",
    [
        "trip_direction = 'high' WHERE trip_direction = 'low'",
        "trip_direction = NULL",
        "detected_fault_trips = TRUE WHERE detected_fault_trips = FALSE",
        "detected_fault_trips = TRUE WHERE detected_fault_trips IS NULL",
        "part = 'logic' WHERE part = 'sensor'",
        "card_type_id = NULL",
    ],
)
def test_verify_finds_a_setting_changed_in_the_database(mill, edit):
    load(SHEET)
    assert list(altered_groups()) == []
    db.session.execute(text(f"UPDATE voted_groups SET {edit}"))
    db.session.commit()
    assert "its groups are not those in the audit trail" in next(altered_groups())
