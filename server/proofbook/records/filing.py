"""Making records of what has been admitted, and all that follows from their arrival."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import select

from proofbook.audit import trail
from proofbook.audit.trail import Actor
from proofbook.core.evaluate.shapes import Results
from proofbook.records import amendments, failures, forces
from proofbook.records.admission import Admitted
from proofbook.records.failure_models import Failure
from proofbook.records.flags import DUPLICATE_WITHIN, duplicates_of, raise_flags
from proofbook.records.format import Photo
from proofbook.records.instruments import note_instruments
from proofbook.records.models import Record, RecordPhoto
from proofbook.storage.database import db, rows_of


def record_of(
    admitted: Admitted, results: Results | None, flags: Sequence[str], *, span: tuple[datetime, datetime]
) -> Record:
    content, version, submission = admitted.payload.content, admitted.version, admitted.submission
    record = Record(
        id=content.id,
        submission=submission,
        tablet_id=content.tablet,
        counter=content.counter,
        tag=admitted.tag,
        tag_id=admitted.tag.id,
        device_id=content.tag.device.id,
        procedure_id=version and version.procedure_id,
        version_id=version and version.id,
        results=results,
        as_found=results and results["as_found"],
        as_left=results and results["as_left"],
        is_complete=bool(results and all(item["as_left"] != "incomplete" for item in results["items"])),
        is_partial=bool(results and results["is_partial"]),
        work_item_id=admitted.work_item and admitted.work_item.id,
        event_id=content.event,
        amends_id=content.amends and content.amends.id,
        original_id=admitted.amended.original_id if admitted.amended else (content.amends or content).id,
        signer_id=content.signature.by,
        tested_at=span[0],
        finished_at=span[1],
        received_at=submission.received_at,
        state="pending",
        flags=[],
    )
    raise_flags(record, *flags)
    record.payload = admitted.payload
    return record


def _neighbours(records: Sequence[Record]) -> tuple[set[str], set[str]]:
    """Of these records' tags: those with another record near in time, work or amendment, and those with failures."""
    tag_ids, ids = [each.tag_id for each in records], [each.id for each in records]
    times = [each.tested_at for each in records]
    is_near = (
        Record.tag_id.in_(tag_ids)
        & Record.tested_at.between(min(times) - DUPLICATE_WITHIN, max(times) + DUPLICATE_WITHIN),
        Record.work_item_id.in_([each.work_item_id for each in records if each.work_item_id]),
        Record.original_id.in_(ids),
    )
    near = {
        tag_id
        for condition in is_near
        for record_id, tag_id in rows_of(select(Record.id, Record.tag_id).where(condition))
        if record_id not in ids
    }
    return near, {row[0] for row in rows_of(select(Failure.tag_id).where(Failure.tag_id.in_(tag_ids)))}


def file_records(actor: Actor, records: Sequence[Record]) -> None:
    """For records of different tags, which have no bearing on one another."""
    if not records:
        return
    db.session.add_all(records)
    for record in records:
        verdicts = {"as_found": record.as_found, "as_left": record.as_left}
        trail.log(actor, "received", record, after={"sha256": record.submission.sha256, **verdicts})
    near, with_failures = _neighbours(records)
    for record in records:
        photos = {entry.sha256 for entry in record.content.entries if isinstance(entry, Photo)}
        db.session.add_all(RecordPhoto(record_id=record.id, sha256=sha256) for sha256 in photos)
        note_instruments(record, is_new=True)
        is_alone = record.tag_id not in near and not record.amends_id
        if not is_alone:
            amendments.link(actor, record)
            for duplicate in duplicates_of(record):
                raise_flags(duplicate, "duplicate")
                raise_flags(record, "duplicate")
        if not is_alone or "force-on" in record.flags or record.results is None:
            forces.note_forces(actor, record)
        failures.note_findings(actor, record)
        if "failure" in record.flags or record.tag_id in with_failures:
            failures.refresh(actor, record.tag)
