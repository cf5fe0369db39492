"""Noting failures. Bad news counts at once, good news after approval."""

from datetime import date
from typing import Any

from flask_babel import gettext as _

from proofbook import clock
from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.audit.trail import Actor
from proofbook.core.evaluate.shapes import Finding
from proofbook.core.failures import FailureClass, counted_class, suggested_class
from proofbook.core.proof import step_of, unseen_as_found
from proofbook.errors import BadInput
from proofbook.plant.models import Tag
from proofbook.plant.register import failed_device
from proofbook.records import classing, repairs
from proofbook.records.failure_models import Failure
from proofbook.records.failure_rows import failures_of, refresh, sightings_in
from proofbook.records.findings import end_of, findings_in, new_sighting, sighting_in
from proofbook.records.models import Record
from proofbook.records.revealing import trip_direction_of

__all__ = [
    "class_to_count",
    "classify",
    "end_of",
    "failures_of",
    "log_failure",
    "note_findings",
    "note_unseen_failure",
    "refresh",
    "sightings_in",
]


def note_findings(actor: Actor, record: Record) -> None:
    found = findings_in(record.content, record.results)
    refresh(actor, record.tag, [sighting_in(record, each) for each in found])


def note_unseen_failure(actor: User, record: Record) -> None:
    """The supervisor's answer that a device had failed, though its state as found was never seen."""
    procedure = record.version and record.version.definition
    keys = unseen_as_found(procedure, record.results) if procedure and record.results else []
    if not procedure or not keys:
        raise BadInput(_("This record shows the device as it was found."), field="had_failed")
    if any(set(each.items) & set(keys) for each in sightings_in(record)):
        return
    faults = [step["failure"] for key in keys if "failure" in (step := step_of(procedure, key))]
    is_measured = len(faults) < len(keys)
    mode = "ERO" if is_measured else min((each["mode"] for each in faults), key=lambda each: each == "DOP")
    finding: Finding = {"mode": mode, "class": "dangerous-undetected", "channel": None, "items": keys}
    sighting = sighting_in(record, finding)
    sighting.confirmer_id = actor.id
    sighting.confirmed_at = clock.now()
    refresh(actor, record.tag, [sighting])


def class_to_count(
    tag: Tag, mode: str, reported: FailureClass | None, *, found_by: str
) -> FailureClass | None:
    """What a form or an import gives `log_failure` for the class that one person has chosen."""
    return reported and counted_class(
        mode, reported, found_by=found_by, trip_direction=trip_direction_of(tag)
    )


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
    is_of_new_device: bool | None = None,
) -> Failure:
    """For one that no record tells of. A fault that is already known gains a sighting, and is counted once."""
    actor.require("supervisor", "engineer")
    device = failed_device(tag, found_on, field="found_on", is_new=is_of_new_device)
    failure_class = failure_class or suggested_class(
        mode, found_by=found_by, trip_direction=trip_direction_of(tag)
    )
    seen_at = end_of(found_on, known_by=clock.now())
    sighting = new_sighting(
        tag,
        device,
        {"mode": mode, "class": failure_class, "channel": channel, "items": []},
        found_by=found_by,
        description=description,
        reporter_id=actor.id,
        seen_at=seen_at,
        last_seen_at=seen_at,
    )
    refresh(actor, tag, [sighting])
    return sighting.failure


@trail.transaction()
def classify(
    actor: User, failure: Failure, *, failure_class: FailureClass, reason: str, **details: Any
) -> None:
    """Confirms or changes the class. `details` are the failure's mode, cause and repair.

    A milder class goes to the failure's first report alone: each of the others stands by itself.
    """
    classing.classify_failure(
        actor, failure, failure_class=failure_class, mode=details.get("mode"), reason=reason
    )
    if "cause" in details:
        trail.change(actor, failure, {"cause": details["cause"]}, reason=reason)
    if repaired_at := details.get("repaired_at"):
        repairs.log_repair(actor, failure, done_at=repaired_at, description=details.get("repair") or "")
