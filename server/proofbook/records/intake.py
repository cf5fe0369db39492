"""Taking in what tablets send: store first, judge afterwards."""

import hashlib
import logging
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select

from proofbook import clock
from proofbook.audit import trail
from proofbook.audit.trail import Actor
from proofbook.core.evaluate import evaluate
from proofbook.records import amendments, failures, forces
from proofbook.records.admission import admit
from proofbook.records.flags import duplicates_of, flags_of, raise_flags
from proofbook.records.format import Answer, Content, Photo, Unacceptable
from proofbook.records.instruments import note_instruments
from proofbook.records.models import Quarantined, Record, RecordPhoto, Submission
from proofbook.records.standing import refresh_tag
from proofbook.storage.database import db, new_id

_log = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class Delivery:
    id: str
    signed: bytes
    signature: bytes


@dataclass(frozen=True, kw_only=True)
class Receipt:
    """`sha256` is the server's own hash of what it stored."""

    id: str
    sha256: str
    is_quarantined: bool
    is_new: bool


def _span(content: Content) -> tuple[datetime, datetime]:
    """A correction made days later does not lengthen the test."""
    times = [entry.at for entry in content.entries if isinstance(entry, Answer) and not entry.reason]
    times = times or [content.entries[0].at if content.entries else content.signature.at]
    return min(times), max(times)


def _make_record(actor: Actor, submission: Submission) -> None:
    admitted = admit(submission)
    content, version = admitted.payload.content, admitted.version
    results = (
        evaluate(version.definition, content.tag.parameters, admitted.payload.entries) if version else None
    )
    flags = flags_of(admitted, results)
    tested_at, finished_at = (submission.received_at,) * 2 if "doubtful-clock" in flags else _span(content)
    record = Record(
        id=content.id,
        submission=submission,
        tablet_id=content.tablet,
        counter=content.counter,
        tag=admitted.tag,
        device_id=content.tag.device.id,
        procedure_id=version and version.procedure_id,
        version=version,
        results=results,
        as_found=results and results["as_found"],
        as_left=results and results["as_left"],
        is_complete=bool(results and all(item["as_left"] != "incomplete" for item in results["items"])),
        is_partial=bool(results and results["is_partial"]),
        work_item=admitted.work_item,
        event_id=content.event,
        amends_id=content.amends and content.amends.id,
        original_id=admitted.amended.original_id if admitted.amended else (content.amends or content).id,
        signer_id=content.signature.by,
        tested_at=tested_at,
        finished_at=finished_at,
        received_at=submission.received_at,
        state="pending",
        flags=[],
    )
    raise_flags(record, *flags)
    record.payload = admitted.payload
    db.session.add(record)
    db.session.flush()
    photos = {entry.sha256 for entry in content.entries if isinstance(entry, Photo)}
    db.session.add_all(RecordPhoto(record_id=record.id, sha256=sha256) for sha256 in photos)
    verdicts = {"as_found": record.as_found, "as_left": record.as_left}
    trail.log(actor, "received", record, after={"sha256": submission.sha256, **verdicts})

    note_instruments(record)
    amendments.link(actor, record)
    for duplicate in duplicates_of(record):
        raise_flags(duplicate, "duplicate")
        raise_flags(record, "duplicate")
    failures.note_findings(actor, record)
    forces.note_forces(actor, record)
    refresh_tag(actor, record.tag)


def judge(actor: Actor, submission: Submission) -> Unacceptable | None:
    """Makes a record of a stored submission, or says why not. No fault in here may lose the submission."""
    try:
        with db.session.begin_nested():
            _make_record(actor, submission)
    except Unacceptable as problem:
        if problem.code == "id-clash":
            raise_flags(db.session.get_one(Record, submission.name), "id-clash")
        return problem
    except Exception as error:
        _log.exception("Could not judge submission %s", submission.id)
        return Unacceptable("server-fault", type(error).__name__)
    return None


def _receive_one(actor: Actor, tablet_id: str, delivery: Delivery, tablet_clock: datetime | None) -> Receipt:
    sha256 = hashlib.sha256(delivery.signed).hexdigest()
    same = select(Submission, Quarantined).outerjoin(Quarantined).where(Submission.sha256 == sha256)
    for earlier, held in db.session.execute(same.where(Submission.name == delivery.id)):
        # A copy whose signature was damaged must not shut out a sound one.
        if held is None or (earlier.tablet_id, earlier.signature) == (tablet_id, delivery.signature):
            return Receipt(id=delivery.id, sha256=sha256, is_quarantined=held is not None, is_new=False)

    submission = Submission(
        id=new_id(),
        tablet_id=tablet_id,
        name=delivery.id,
        sha256=sha256,
        signed=delivery.signed,
        signature=delivery.signature,
        received_at=clock.now(),
        tablet_clock=tablet_clock,
    )
    db.session.add(submission)
    if problem := judge(actor, submission):
        db.session.add(Quarantined(submission=submission, code=problem.code, detail=problem.detail))
        trail.log(actor, "quarantined", submission, after={"sha256": sha256, "code": problem.code})
    return Receipt(id=delivery.id, sha256=sha256, is_quarantined=problem is not None, is_new=True)


@trail.transaction()
def receive(
    actor: Actor, deliveries: Sequence[Delivery], *, tablet_id: str, tablet_clock: datetime | None
) -> list[Receipt]:
    """The receipts are returned only once everything is on disk."""
    return [_receive_one(actor, tablet_id, delivery, tablet_clock) for delivery in deliveries]
