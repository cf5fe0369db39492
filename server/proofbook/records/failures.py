"""Failures: bad news counts at once, good news after approval."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import Any

from flask_babel import gettext as _
from sqlalchemy import select

from proofbook import clock
from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.audit.trail import Actor
from proofbook.core.evaluate.shapes import Finding
from proofbook.core.failures import FailureClass, suggested_class
from proofbook.errors import BadInput, NotAllowed
from proofbook.plant.models import Tag
from proofbook.plant.register import device_on
from proofbook.plant.settings import local_day, start_of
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


def end_of(day: date, *, known_by: datetime) -> datetime:
    """For a failure of which only the day is known, so that no test of that day is taken to prove its repair."""
    return min(start_of(day + timedelta(days=1)) - timedelta(seconds=1), known_by)


def _within(record: Record, moment: datetime) -> datetime:
    """Keeps a doubtful clock's times out of the calculation."""
    return min(max(moment, record.tested_at), record.finished_at)


def _repair_in(sighting: Sighting) -> dict[str, Any]:
    record = sighting.record
    if record and (outside := record.content.outside) and outside.repair:
        return {"repair": outside.repair, "repaired_at": record.finished_at}
    repairs = record.content.repairs_of(sighting.items) if record else []
    if not record or not repairs:
        return {}
    return {
        "repair": "\n".join(each.text for each in repairs),
        "repaired_at": _within(record, repairs[-1].at),
    }


def _same_fault(sighting: Sighting, tag: Tag, device_id: str, finding: Finding) -> Failure | None:
    alike = [
        failure
        for failure in failures_of(tag)
        if failure.device_id == device_id and failure.channel == finding["channel"]
    ]
    for failure in (each for each in alike if each.suggested_class == finding["class"]):
        in_line = [each for each in failure.sightings if is_from(each, sighting.record)]
        # A supervisor's other class covers only the steps that the supervisor saw fail.
        is_known = set(finding["items"]) <= {item for each in in_line for item in each.items}
        if in_line and (is_known or failure.failure_class == finding["class"]):
            return failure
    passes = passes_of(tag) if alike else []
    for failure in alike:
        # One that a supervisor has reclassified does not absorb a new sighting.
        is_same_class = failure.failure_class == finding["class"]
        if is_same_class and not all(are_separate(sighting, each, passes) for each in failure.sightings):
            return failure
    return None


def _note(
    actor: Actor, sighting: Sighting, tag: Tag, device_id: str, finding: Finding, **details: str
) -> Failure:
    failure = _same_fault(sighting, tag, device_id, finding) or trail.add(
        actor,
        Failure(
            tag=tag,
            device_id=device_id,
            channel=finding["channel"],
            mode=finding["mode"],
            found_at=sighting.seen_at,
            suggested_class=finding["class"],
            failure_class=finding["class"],
            **details,
        ),
    )
    failure.sightings.append(sighting)
    return failure


@trail.transaction()
def log_failure(
    actor: User,
    tag: Tag,
    *,
    channel: int | None,
    mode: str,
    failure_class: FailureClass | None,
    found_by: str,
    found_on: date,
    description: str,
) -> Failure:
    """For one that no record tells of. A fault that is already known is not counted again."""
    actor.require("supervisor", "engineer")
    device = device_on(tag, found_on, field="found_on", has_failed=True)
    failure_class = failure_class or suggested_class(
        mode, found_by=found_by, trip_direction=str(tag.parameters.get("trip_direction", "both"))
    )
    seen_at = end_of(found_on, known_by=clock.now())
    finding: Finding = {"mode": mode, "class": failure_class, "channel": channel, "items": []}
    failure = _note(
        actor,
        Sighting(seen_at=seen_at, items=[]),
        tag,
        device.id,
        finding,
        found_by=found_by,
        description=description,
    )
    if description not in failure.description:
        trail.change(actor, failure, {"description": f"{failure.description}\n{description}".strip()})
    refresh(actor, tag)
    return failure


def note_findings(actor: Actor, record: Record) -> None:
    report = record.content.report
    for finding in _findings(record):
        answers = (each for each in record.content.entries if isinstance(each, Answer))
        seen_at = next((each.at for each in answers if each.item in finding["items"]), record.tested_at)
        if record.is_dated_by_day:
            seen_at = end_of(local_day(record.tested_at), known_by=record.received_at)
        else:
            seen_at = _within(record, seen_at)
        sighting = Sighting(record=record, seen_at=seen_at, items=finding["items"])
        details = (
            {"found_by": report.found_by, "description": report.text} if report else {"found_by": "test"}
        )
        failure = _note(actor, sighting, record.tag, record.device_id, finding, **details)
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
