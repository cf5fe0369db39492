"""What a tablet needs to work offline, and what of it has changed.

The cursor is a place in the audit chain. Writers commit in the order of its numbers, so no late commit is
skipped; and it holds the hash at that place, so a server restored from a backup does not accept it.
"""

import re
from collections import defaultdict
from typing import Any

from sqlalchemy import select

from proofbook import clock
from proofbook.accounts.users import technicians
from proofbook.audit import trail
from proofbook.audit.models import AuditEntry
from proofbook.outages.models import Outage
from proofbook.plant.models import Plant
from proofbook.plant.references import all_references
from proofbook.plant.settings import current_plant
from proofbook.procedures.library import approved_versions
from proofbook.storage.database import db
from proofbook.sync.tags import tags_for_tablets

_HASH_DIGITS = 16
# A change to one of these can touch any tag.
_PLANT_WIDE = {"plant", "areas", "device_types", "outages"}


def _changes_since(cursor: str) -> dict[str, set[str]] | None:
    """The kinds of thing changed, each with the tags concerned; None if the cursor is not from this history."""
    match = re.fullmatch(r"([0-9]{1,9})-([0-9a-f]+)", cursor)
    entry = db.session.get(AuditEntry, int(match[1])) if match else None
    if match is None or entry is None or entry.hash[:_HASH_DIGITS] != match[2]:
        return None
    later = select(AuditEntry.subject_kind, AuditEntry.tag_id).distinct()
    changes: dict[str, set[str]] = defaultdict(set)
    for kind, tag_id in db.session.execute(
        later.where(AuditEntry.number > entry.number, AuditEntry.action != "signed-in")
    ):
        changes[kind] |= {tag_id} if tag_id else set()
    return changes


def _users() -> list[dict[str, Any]]:
    return [
        {"id": user.id, "name": user.name, "language": user.language, "pin": user.pin_verifier}
        for user in technicians()
        if user.pin_verifier
    ]


def _outages() -> list[dict[str, Any]]:
    outages = db.session.scalars(select(Outage).where(Outage.closed_at.is_(None)).order_by(Outage.starts_on))
    return [
        {"id": outage.id, "name": outage.name, "starts_on": outage.starts_on.isoformat()}
        for outage in outages
    ]


def plant_for_tablets(plant: Plant) -> dict[str, Any]:
    return {key: getattr(plant, key) for key in ("id", "name", "time_zone", "language", "is_sample")}


def _instruments() -> list[dict[str, Any]]:
    return [
        {
            "id": each.id,
            "name": each.name,
            "serial": each.serial,
            "certificate": each.certificate,
            "valid_until": each.valid_until.isoformat(),
        }
        for each in all_references()
        if not each.retired_at
    ]


def pull(cursor: str) -> dict[str, Any]:
    # The cursor before the data: a change in between is then sent twice, not missed.
    end = trail.head()
    reply: dict[str, Any] = {
        "cursor": f"{end.number}-{end.hash[:_HASH_DIGITS]}",
        "server_time": clock.now().isoformat(),
    }
    changes = _changes_since(cursor)
    reply["is_whole"] = changes is None or not _PLANT_WIDE.isdisjoint(changes)
    changed = {} if changes is None or reply["is_whole"] else changes
    if reply["is_whole"]:
        reply["plant"] = plant_for_tablets(current_plant())
        reply["outages"] = _outages()
    if reply["is_whole"] or "users" in changed:
        reply["users"] = _users()
    if reply["is_whole"] or "reference_instruments" in changed:
        reply["instruments"] = _instruments()
    if reply["is_whole"] or "procedure_versions" in changed:
        reply["procedures"] = [
            {"sha256": each.sha256, "definition": each.definition} for each in approved_versions()
        ]
    tag_ids = {tag_id for ids in changed.values() for tag_id in ids}
    reply["tags"] = tags_for_tablets(None if reply["is_whole"] else tag_ids)
    return reply
