"""What tests prove about a fault: whether two sightings are the same one, and whether it is gone."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import select

from proofbook.core.evaluate.shapes import PASSING
from proofbook.plant.models import Tag
from proofbook.plant.settings import local_day, start_of
from proofbook.records.failure_models import Sighting
from proofbook.records.format import Answer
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


def _was_partial_throughout(record: Record) -> bool:
    """A full stroke that was repeated as a partial one makes a partial record, but found its fault as a full test."""
    if not (record.is_partial and record.version and record.results):
        return record.is_partial
    chosen = {
        (item["key"], each["values"].get("value"))
        for item in record.results["items"]
        for each in item["attempts"]
    }
    return not any(
        (step["id"], option["id"]) in chosen and not option["partial"]
        for step in record.version.definition["steps"]
        if any(option["partial"] for option in step.get("options", ()))
        for option in step["options"]
    )


def _looks_elsewhere(record: Record) -> bool:
    """Maintenance and tests from end to end see what a device's own test does not, such as a plugged line."""
    if record.version is None:
        return False
    procedure = record.version.definition
    kinds = {plan.kind for plan in record.tag.all_plans if plan.procedure_id == record.procedure_id}
    kinds = kinds or {procedure["suggested"]["plan"] if "suggested" in procedure else "maintenance"}
    return kinds == {"maintenance"} and not procedure.get("partial")


def retest_for(sighting: Sighting, tag: Tag) -> str | None:
    """A procedure that is sure to show whether the fault is gone."""
    seen_in, fullest = sighting.record, tag.plan("full") or tag.plan("partial")
    own = seen_in.procedure_id if seen_in else None
    return own if fullest is None or (seen_in and _looks_elsewhere(seen_in)) else fullest.procedure_id


def _would_show(record: Record, sighting: Sighting) -> bool:
    """The test that found a fault would find it again, and so would the tag's fullest test."""
    seen_in, needed = sighting.record, retest_for(sighting, record.tag)
    if seen_in and seen_in.procedure_id == record.procedure_id:
        return not record.is_partial or _was_partial_throughout(seen_in)
    if needed is None:
        return not record.is_partial
    takes_whole = record.tag.plan("full") or (seen_in and seen_in.procedure_id)
    return record.procedure_id == needed and not (record.is_partial and takes_whole)


def _has_last_word(record: Record, sighting: Sighting, sightings: Sequence[Sighting]) -> bool:
    """A pass does not answer a failure that only a later or a rival amendment tells of."""
    seen_in = sighting.record
    if seen_in is None or not is_from(sighting, record) or seen_in is record:
        return True
    earlier, entries = seen_in.content.entries, record.content.entries
    is_amending = len(entries) > len(earlier) and entries[: len(earlier)] == earlier
    return is_amending or (seen_in.has_passed and any(each.record is record for each in sightings))


def _passed_from(record: Record, sightings: Sequence[Sighting]) -> datetime:
    """The earliest that the pass can be from: the test's start, or its repeat of the steps that had failed."""
    if record.is_dated_by_day:
        return start_of(local_day(record.tested_at))
    failed = {item for each in sightings if is_from(each, record) for item in each.items}
    repeats = (
        [each for each in record.content.entries if isinstance(each, Answer) and each.item in failed]
        if failed
        else []
    )
    last_round = max((each.round for each in repeats), default=0)
    return min((each.at for each in repeats if each.round == last_round > 0), default=record.tested_at)


def proves_gone(record: Record, sightings: Sequence[Sighting]) -> bool:
    """Whether this pass came after all these sightings of one fault."""
    passed_from = _passed_from(record, sightings)
    return all(
        (is_from(each, record) or passed_from >= each.seen_at)
        and _would_show(record, each)
        and _has_last_word(record, each, sightings)
        for each in sightings
    )


def are_separate(one: Sighting, other: Sighting, passes: Sequence[Record]) -> bool:
    """Two sightings are two faults if the device was seen to work in between."""
    earlier, later = sorted((one, other), key=lambda sighting: sighting.seen_at)
    return not is_from(earlier, later.record) and any(
        record.finished_at <= later.seen_at and not is_from(later, record) and proves_gone(record, [earlier])
        for record in passes
    )
