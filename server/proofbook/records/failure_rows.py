"""Keeping a tag's stored failures as its sightings make them."""

from collections.abc import Sequence
from typing import Any

from blinker import Signal
from sqlalchemy import select

from proofbook.audit import trail
from proofbook.audit.trail import Actor
from proofbook.core.failure_history import Fault
from proofbook.core.failures import CLASSES, class_by_direction
from proofbook.plant.models import Tag
from proofbook.records.failure_models import Failure, Sighting
from proofbook.records.history import History, sightings_on
from proofbook.records.models import Record
from proofbook.records.revealing import trip_direction_of
from proofbook.storage.database import db

# Sent with a failure just before it is deleted, and with the one that its sightings went `into`.
failure_joined = Signal()


def failures_of(tag: Tag) -> Sequence[Failure]:
    return db.session.scalars(
        select(Failure).where(Failure.tag_id == tag.id).order_by(Failure.found_at, Failure.mode)
    ).all()


def sightings_in(record: Record) -> Sequence[Sighting]:
    query = select(Sighting).where(Sighting.record_id == record.id)
    return db.session.scalars(query.order_by(Sighting.seen_at, Sighting.id)).all()


def _columns(fault: Fault, sightings: Sequence[Sighting]) -> dict[str, Any]:
    worst = next(each for each in sightings if each.id == fault.worst.id)
    confirmed = [(each.confirmed_at, each.confirmer_id) for each in sightings if each.confirmed_at]
    confirmed_at, confirmer_id = max(confirmed) if len(confirmed) == len(sightings) else (None, None)
    return {
        "device_id": worst.device.id,
        "channel": fault.channel,
        "mode": worst.mode,
        "found_by": worst.found_by,
        "found_at": fault.found_at,
        "description": "\n".join(dict.fromkeys(each.description for each in sightings if each.description)),
        "suggested_class": min((each.suggested_class for each in sightings), key=CLASSES.index),
        "failure_class": worst.failure_class,
        "confirmer_id": confirmer_id,
        "confirmed_at": confirmed_at,
        "repair": fault.mend.text if fault.mend else "",
        "repaired_at": fault.mend and max(fault.mend.at, fault.found_at),
        "retest_id": fault.proof and fault.proof.record_id,
        "state": fault.state,
        "cleared_at": fault.cleared_at,
    }


def _follow_direction(actor: Actor | None, history: History) -> None:
    """An unmended "safe" error turns dangerous when the tag comes to serve a trip in the other direction."""
    for sighting in history.sightings:
        if (sighting.suggested_class, sighting.failure_class) != ("safe", "safe"):
            continue
        now = class_by_direction(
            sighting.mode, "safe", found_by=sighting.found_by, trip_direction=trip_direction_of(history.tag)
        )
        if now != "safe" and not history.is_over(sighting):
            values = {
                "suggested_class": now,
                "failure_class": now,
                "confirmer_id": None,
                "confirmed_at": None,
            }
            trail.change(actor, sighting, values)


def _store(
    actor: Actor | None, tag: Tag, fault: Fault, sightings: Sequence[Sighting], unclaimed: dict[str, Failure]
) -> Failure:
    """A failure keeps the row, and so the address, of its first sighting that has one."""
    columns = _columns(fault, sightings)
    row_id = next((each.failure_id for each in sightings if each.failure_id in unclaimed), None)
    failure = unclaimed.pop(row_id) if row_id else trail.add(actor, Failure(tag=tag, **columns))
    trail.change(actor, failure, columns)
    for sighting in sightings:
        if sighting in db.session:
            trail.change(actor, sighting, {"failure_id": failure.id})
        else:
            sighting.failure_id = failure.id
            trail.add(actor, sighting)
    return failure


def refresh(actor: Actor | None, tag: Tag, new: Sequence[Sighting] = ()) -> None:
    """Works the tag's failures out afresh, with any `new` sightings, and stores what differs."""
    history = History(tag, [*sightings_on(tag), *new])
    if not history.sightings:
        return
    _follow_direction(actor, history)
    by_id = {each.id: each for each in history.sightings}
    unclaimed = {each.id: each for each in failures_of(tag)}
    moved_to: dict[str, Failure] = {}
    stored = []
    for fault in history.faults():
        sightings = [by_id[each.id] for each in fault.sightings]
        old_ids = [each.failure_id for each in sightings]
        stored.append(_store(actor, tag, fault, sightings, unclaimed))
        moved_to |= dict.fromkeys(old_ids, stored[-1])
    db.session.flush()
    for sighting in history.sightings:
        db.session.expire(sighting, ["failure"])
    for failure in (*stored, *unclaimed.values()):
        db.session.expire(failure, ["sightings", "retest", "confirmer"])
    for failure in unclaimed.values():
        failure_joined.send(failure, into=moved_to[failure.id], actor=actor)
        trail.log(actor, "removed", failure, before={"mode": failure.mode, "found_at": failure.found_at})
        db.session.flush()
        db.session.delete(failure)
