"""Flags that a record earns after its arrival, when a procedure or its tag's limits change."""

import json
from collections.abc import Collection, Sequence

from sqlalchemy import select, update
from sqlalchemy.orm import joinedload, undefer

from proofbook.audit import trail
from proofbook.audit.models import Entry
from proofbook.core.evaluate.shapes import PASSING
from proofbook.core.parameters import tags_own
from proofbook.plant.models import Tag
from proofbook.procedures.models import ProcedureVersion
from proofbook.procedures.todays_rules import changes_by_version
from proofbook.records.flags import breaks_todays_rules, doubts_about, gravity_of, in_order, raise_flags
from proofbook.records.models import Record, Submission
from proofbook.storage.database import MOST_NAMED, db, rows_of, streamed

# A supervisor can still approve these.
_AWAITING = ("pending", "sent-back", "withdrawn")
# An outside test has no readings to judge again.
_HAS_READINGS = Record.tablet_id.is_not(None) & Record.version_id.is_not(None)


def _flag_awaiting(tag_ids: Collection[str] | None = None) -> None:
    query = select(Record).where(Record.state.in_(_AWAITING), _HAS_READINGS)
    if tag_ids is not None and len(tag_ids) <= MOST_NAMED:
        query = query.where(Record.tag_id.in_(tag_ids))
    loaded = (
        undefer(Record.results),
        joinedload(Record.submission).undefer(Submission.signed),
        joinedload(Record.tag),
    )
    for record in db.session.scalars(query.options(*loaded)).all():
        assert record.version is not None
        assert record.results is not None
        today = record.tag.parameters
        raise_flags(record, *doubts_about(record.payload, record.version, record.results, today=today))
        if today != tags_own(record.content.tag.parameters):
            raise_flags(record, "parameters-changed")


def follow_limits(entries: Sequence[Entry]) -> None:
    """Listens to the audit trail, so that forms, imports and commands are all heard."""
    if trail.is_rehearsing():
        # These flags bear on no figure, and raising one would make a private copy of all the records.
        return
    tag_ids = {
        each.subject_id
        for each in entries
        if each.subject_kind == Tag.__tablename__ and "parameters" in json.loads(each.before or "{}")
    }
    if any(
        each.subject_kind == ProcedureVersion.__tablename__ and each.action == "approved" for each in entries
    ):
        _flag_awaiting()
    elif tag_ids:
        _flag_awaiting(tag_ids)


def _passes_that_break_todays_rules() -> set[str]:
    """Straight from the signed bytes, and by the changed steps alone: there can be 100,000 of them."""
    query = (
        select(Record.id, Record.version_id, Record.as_found, Submission.signed)
        .join(Record.submission)
        .where(Record.version_id.in_(changes_by_version()), Record.as_left.in_(PASSING), _HAS_READINGS)
    )
    found = set()
    for row in streamed(query):
        content = json.loads(row.signed)
        parameters = content["tag"]["parameters"]
        if breaks_todays_rules(row.version_id, parameters, content["entries"], as_found=row.as_found):
            found.add(row.id)
    return found


@trail.transaction()
def flag_stored_records() -> int:
    """After an upgrade. Returns how many passes today's rules would not pass. Calling it again is harmless.

    A gravity is a place in the list of flags, which an upgrade can lengthen, so each is worked out again.
    """
    _flag_awaiting()
    outdated = _passes_that_break_todays_rules()
    changes = []
    for row in rows_of(select(Record.id, Record.flags, Record.gravity)):
        flags = in_order(*row.flags, "old-rules") if row.id in outdated else in_order(*row.flags)
        if (flags, gravity_of(flags)) != (row.flags, row.gravity):
            changes.append({"id": row.id, "flags": flags, "gravity": gravity_of(flags)})
    if changes:
        db.session.execute(update(Record), changes)
    return len(outdated)
