"""What tests prove about a fault: whether two sightings are the same one, and whether it is gone."""

from collections.abc import Sequence

from sqlalchemy import select

from proofbook.core.evaluate.shapes import PASSING
from proofbook.plant.models import Tag
from proofbook.records.failure_models import Sighting
from proofbook.records.models import Record
from proofbook.storage.database import db


def passes_of(tag: Tag) -> Sequence[Record]:
    query = select(Record).where(
        Record.tag_id == tag.id, Record.as_left.in_(PASSING), Record.state.not_in(("superseded", "rejected"))
    )
    return db.session.scalars(query.order_by(Record.finished_at)).all()


def is_from(sighting: Sighting, record: Record | None) -> bool:
    """In that record, or in another of its line of amendments."""
    return bool(sighting.record and record and sighting.record.original_id == record.original_id)


def _would_show(record: Record, sighting: Sighting) -> bool:
    """The test that found a fault would find it again, and so would the tag's fullest test."""
    fullest, seen_in = record.tag.plan("full") or record.tag.plan("partial"), sighting.record
    if (
        seen_in
        and seen_in.procedure_id == record.procedure_id
        and (seen_in.is_partial or not record.is_partial)
    ):
        return True
    if fullest is None:
        return not record.is_partial and not (seen_in and seen_in.procedure_id)
    return record.procedure_id == fullest.procedure_id and not (
        record.is_partial and (fullest.kind == "full" or (seen_in and seen_in.procedure_id))
    )


def _has_last_word(record: Record, sighting: Sighting, sightings: Sequence[Sighting]) -> bool:
    """An original's pass does not answer a failure that only its amendment tells of."""
    seen_in = sighting.record
    if seen_in is None or not is_from(sighting, record) or seen_in is record:
        return True
    is_amending = len(record.content.entries) > len(seen_in.content.entries)
    return is_amending or (seen_in.has_passed and any(each.record is record for each in sightings))


def proves_gone(record: Record, sightings: Sequence[Sighting]) -> bool:
    """Whether this pass came after all these sightings of one fault."""
    last = max(sightings, key=lambda sighting: sighting.seen_at)
    # A record that saw the fault itself passed as left, at its end.
    passed_at = record.finished_at if any(is_from(each, record) for each in sightings) else record.tested_at
    is_later = is_from(last, record) or passed_at >= last.seen_at
    return is_later and all(
        _would_show(record, sighting) and _has_last_word(record, sighting, sightings)
        for sighting in sightings
    )


def are_separate(one: Sighting, other: Sighting, passes: Sequence[Record]) -> bool:
    """Two sightings are two faults if the device was seen to work in between."""
    earlier, later = sorted((one, other), key=lambda sighting: sighting.seen_at)
    return not is_from(earlier, later.record) and any(
        record.finished_at <= later.seen_at and not is_from(later, record) and proves_gone(record, [earlier])
        for record in passes
    )
