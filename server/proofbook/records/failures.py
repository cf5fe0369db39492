"""Failures: bad news counts at once, good news after approval."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import pairwise
from typing import Any

from flask_babel import gettext as _
from sqlalchemy import select

from proofbook import clock
from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.audit.trail import Actor
from proofbook.core.evaluate.shapes import Finding
from proofbook.core.failures import FailureClass
from proofbook.errors import BadInput, NotAllowed
from proofbook.plant.models import Tag
from proofbook.records.failure_models import Failure, Sighting
from proofbook.records.format import Answer
from proofbook.records.models import Record
from proofbook.records.sightings import are_separate, is_from, passes_of, proves_gone
from proofbook.storage.database import db


def failures_of(tag: Tag) -> Sequence[Failure]:
    return db.session.scalars(
        select(Failure).where(Failure.tag_id == tag.id).order_by(Failure.found_at)
    ).all()


def sightings_in(record: Record) -> Sequence[Sighting]:
    query = select(Sighting).where(Sighting.record_id == record.id)
    return db.session.scalars(query.order_by(Sighting.seen_at, Sighting.id)).all()


def _findings(record: Record) -> Iterator[Finding]:
    if report := record.content.report:
        yield {"mode": report.mode, "class": report.failure_class, "channel": report.channel, "items": []}
    elif record.results:
        yield from record.results["findings"]


def _within(record: Record, moment: datetime) -> datetime:
    """Keeps a doubtful clock's times out of the calculation."""
    return min(max(moment, record.tested_at), record.finished_at)


def _repair_in(sighting: Sighting) -> dict[str, Any]:
    record = sighting.record
    repairs = record.content.repairs_of(sighting.items) if record else []
    if not record or not repairs:
        return {}
    return {
        "repair": "\n".join(each.text for each in repairs),
        "repaired_at": _within(record, repairs[-1].at),
    }


def _same_fault(sighting: Sighting, record: Record, finding: Finding) -> Failure | None:
    alike = [
        failure
        for failure in failures_of(record.tag)
        if (failure.device_id, failure.channel) == (record.device_id, finding["channel"])
    ]
    for failure in alike:
        if failure.suggested_class == finding["class"] and any(
            is_from(each, record) for each in failure.sightings
        ):
            return failure
    passes = passes_of(record.tag) if alike else []
    for failure in alike:
        # One that a supervisor has reclassified does not absorb a new sighting.
        is_same_class = failure.failure_class == finding["class"]
        if is_same_class and not all(are_separate(sighting, each, passes) for each in failure.sightings):
            return failure
    return None


def note_findings(actor: Actor, record: Record) -> None:
    report = record.content.report
    for finding in _findings(record):
        answers = (each for each in record.content.entries if isinstance(each, Answer))
        seen_at = next((each.at for each in answers if each.item in finding["items"]), record.tested_at)
        sighting = Sighting(record=record, seen_at=_within(record, seen_at), items=finding["items"])
        failure = _same_fault(sighting, record, finding) or trail.add(
            actor,
            Failure(
                tag=record.tag,
                device_id=record.device_id,
                channel=finding["channel"],
                mode=finding["mode"],
                found_by=report.found_by if report else "test",
                found_at=sighting.seen_at,
                description=report.text if report else "",
                suggested_class=finding["class"],
                failure_class=finding["class"],
            ),
        )
        failure.sightings.append(sighting)
        trail.change(actor, failure, _repair_in(sighting))


def _split(actor: Actor | None, failure: Failure, passes: Sequence[Record]) -> list[Failure]:
    """A pass that arrives late can show that two sightings were two faults."""
    parts = [failure]
    for earlier, later in pairwise(sorted(failure.sightings, key=lambda sighting: sighting.seen_at)):
        if are_separate(earlier, later, passes):
            kept = ("tag", "device_id", "channel", "mode", "found_by", "suggested_class", "failure_class")
            copied = {name: getattr(failure, name) for name in kept}
            parts.append(trail.add(actor, Failure(**copied, found_at=later.seen_at, **_repair_in(later))))
        later.failure = parts[-1]
    return parts


def refresh(actor: Actor | None, tag: Tag) -> None:
    failures = failures_of(tag)
    passes = passes_of(tag) if failures else []
    approved = [record for record in passes if record.state == "approved"]
    for failure in [part for whole in failures for part in _split(actor, whole, passes)]:
        retest = next((record for record in approved if proves_gone(record, failure.sightings)), None)
        found_at = min(sighting.seen_at for sighting in failure.sightings)
        trail.change(actor, failure, {"retest_id": retest and retest.id, "found_at": found_at})


@trail.transaction()
def classify(
    actor: User, failure: Failure, *, failure_class: FailureClass, reason: str, **details: Any
) -> None:
    """Confirms or changes the class. `details` are the failure's mode, cause and repair."""
    actor.require("supervisor")
    if any(each.record and actor.id in each.record.content.authors for each in failure.sightings):
        raise NotAllowed(
            _("You took part in this test, so another supervisor must decide."), code="own-record"
        )
    if failure_class != failure.failure_class and not reason:
        raise BadInput(_("Changing a failure's class takes a reason."), code="reason-needed")
    values = {
        "failure_class": failure_class,
        "confirmer_id": actor.id,
        "confirmed_at": clock.now(),
        **details,
    }
    trail.change(actor, failure, values, action="classified", reason=reason)
