"""What has changed since each procedure version, for a second look at the records that were made on it."""

from proofbook.core.evaluate.hindsight import changed_part
from proofbook.core.evaluate.shapes import Procedure
from proofbook.procedures.files import built_in_named
from proofbook.procedures.library import approved_versions, current_versions
from proofbook.procedures.models import ProcedureVersion
from proofbook.storage.database import remembered


def _changes_since(version: ProcedureVersion) -> list[Procedure]:
    """The newest built-in version counts whether or not it is in use, but never outranks the plant's own."""
    in_use = current_versions()[version.procedure_id]
    newer = [] if in_use is version else [in_use.definition]
    file = built_in_named(version.procedure_id) if version.is_built_in else None
    if file and file.definition["version"] > version.version and file.definition not in newer:
        newer.append(file.definition)
    parts = (changed_part(version.definition, each) for each in newer)
    return [part for part in parts if part["steps"]]


def _changes() -> dict[str, list[Procedure]]:
    found = {each.id: _changes_since(each) for each in remembered(approved_versions)}
    return {version_id: parts for version_id, parts in found.items() if parts}


def changes_by_version() -> dict[str, list[Procedure]]:
    """By the id of each outdated version: the steps of today's versions that differ from it."""
    return remembered(_changes)
