"""What a pass of each built-in procedure rules out."""

import pytest

from proofbook.core.failures import DANGEROUS
from proofbook.procedures.files import built_in_procedures, parse_procedure
from tests.support import format_1

PROCEDURES = {file.definition["id"]: file.definition for file in built_in_procedures()}
FAMILIES = [{"FTC", "FTO", "FTF", "DOP"}, {"HIO", "LOO", "NOO", "ERO"}]


def revealed_by(name):
    modes = set(PROCEDURES[name]["reveals"])
    return modes.union(*(family for family in FAMILIES if family & modes))


@pytest.mark.parametrize("name", PROCEDURES)
def test_procedure_can_clear_every_dangerous_failure_that_its_checks_find(name):
    steps = PROCEDURES[name]["steps"]
    faults = [step["failure"] for step in steps if "failure" in step]
    found = {fault["mode"] for fault in faults if fault["class"] in DANGEROUS}
    found |= {"HIO", "LOO"} if any("points" in step for step in steps) else set()
    assert found
    assert found <= revealed_by(name)


@pytest.mark.parametrize(
    ("mode", "only"), [("PLU", "impulse-lines"), ("LCP", "valve-leak"), ("STD", "diaphragm-inspection")]
)
def test_plug_leak_and_wear_each_take_a_test_of_their_own(mode, only):
    assert [name for name in PROCEDURES if mode in revealed_by(name)] == [only]
    assert revealed_by(only) == {mode}


def test_released_files_keep_their_meaning_and_hash():
    stored = format_1.backed_up("procedure_versions")
    assert len(stored) >= 25
    for row in stored:
        assert parse_procedure(row["source"], name=row["procedure_id"]).sha256 == row["sha256"]
