"""Which record of a line of amendments is the one in force."""

from collections.abc import Sequence

from sqlalchemy import select

from proofbook.audit import trail
from proofbook.audit.trail import Actor
from proofbook.records.flags import raise_flags
from proofbook.records.models import Record, State
from proofbook.storage.database import db


def line_of(record: Record) -> Sequence[Record]:
    """The original and all its amendments that have arrived."""
    query = select(Record).where(Record.original_id.in_((record.original_id, record.id)))
    query = query.where(Record.tag_id == record.tag_id, Record.version_id == record.version_id)
    return db.session.scalars(query.order_by(Record.received_at, Record.counter)).all()


def _decided(record: Record) -> State:
    return record.decisions[-1].kind if record.decisions else "pending"


def settle(actor: Actor, line: Sequence[Record]) -> None:
    """An amendment replaces its original at once; but an approved original only by being approved."""
    amends = {record.id: record.amends_id for record in line}
    superseded = {
        record.id for record in line if record.id in amends.values() and _decided(record) != "approved"
    }
    for record in line:
        earlier = record.amends_id if _decided(record) == "approved" else None
        for _step in line:
            superseded |= {earlier} if earlier else set()
            earlier = amends.get(earlier or "")
    for record in line:
        if record.id in superseded:
            trail.change(actor, record, {"state": "superseded"}, action="superseded")
        else:
            record.state = _decided(record)


def link(actor: Actor, arrived: Record) -> bool:
    """Joins a new record to its line, in whatever order they arrive. Says whether there is one."""
    line = line_of(arrived)
    if len(line) == 1:
        return False
    by_id = {record.id: record for record in line}
    for record in line:
        record.original_id = arrived.original_id
        if amended := by_id.get(record.amends_id or ""):
            kept = record.content.entries[: len(amended.content.entries)]
            if (kept, record.content.tag) != (amended.content.entries, amended.content.tag):
                raise_flags(record, "amendment-altered")
    settle(actor, line)
    return True
