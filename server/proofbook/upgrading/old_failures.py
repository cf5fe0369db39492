"""Giving each stored sighting the mode and class of its own that the first rules kept only for its failure."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from typing import Any

from sqlalchemy import inspect, select

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.audit.models import AuditEntry
from proofbook.core.evaluate.shapes import Finding
from proofbook.core.failures import family_of, is_worse
from proofbook.plant.models import Tag
from proofbook.records import failure_rows
from proofbook.records.failure_models import Failure, LoggedRepair, Sighting
from proofbook.records.findings import findings_in, retests_of, sighting_in, times_of
from proofbook.records.history import is_from
from proofbook.storage.database import db


@dataclass(frozen=True, kw_only=True)
class _Before:
    """A failure as the first rules left it."""

    sightings: Sequence[Sighting]
    was_down: bool
    repair: str
    was_reclassed: bool


def _entries_of(failure: Failure) -> Sequence[AuditEntry]:
    query = select(AuditEntry).where(
        AuditEntry.subject_id == failure.id, AuditEntry.subject_kind == "failures"
    )
    return db.session.scalars(query.order_by(AuditEntry.number)).all()


def _decisions(entries: Sequence[AuditEntry]) -> list[tuple[str, dict[str, Any]]]:
    """Each with the supervisor's name."""
    return [
        (each.actor_name, json.loads(each.after or "{}")) for each in entries if each.action == "classified"
    ]


def _own_findings(sighting: Sighting, taken: list[Finding]) -> list[Finding]:
    """One stored sighting may have held several families. `taken` are its record's that others already hold."""
    record = sighting.record
    found = findings_in(record.content, record.results) if record else []
    unclaimed = [each for each in found if each not in taken]
    if sighting.items:
        return [each for each in unclaimed if set(each["items"]) <= set(sighting.items)]
    failure = sighting.failure
    alike = [
        each
        for each in unclaimed
        if (each["channel"], each["class"]) == (failure.channel, failure.suggested_class)
    ]
    return alike or unclaimed[:1]


def _fill_in(sighting: Sighting, failure: Failure, taken: list[Finding]) -> list[Sighting]:
    """Returns it, and a new sighting for each further family that it held."""
    record = sighting.record
    findings = _own_findings(sighting, taken)
    taken += findings
    if record is None or not findings:
        return [sighting]
    own = sighting_in(record, findings[0])
    for name in ("mode", "items", "found_by", "description", "suggested_class"):
        setattr(sighting, name, getattr(own, name))
    sighting.last_seen_at = max(
        sighting.seen_at, times_of(record, sighting.items)[1] if sighting.items else sighting.seen_at
    )
    return [sighting, *(sighting_in(record, each) for each in findings[1:])]


def _keep_decision(failure: Failure, sightings: Sequence[Sighting], *, has_chosen_mode: bool) -> bool:
    """A milder class stays with the first report. Says whether later ones were given their own back."""
    first = sightings[0]
    was_lowered = is_worse(failure.suggested_class, failure.failure_class)
    was_raised = is_worse(failure.failure_class, failure.suggested_class)
    has_undone = False
    for each in sightings:
        is_first_report = each is first or is_from(each, first.record)
        is_decided = was_raised or (is_first_report and (was_lowered or failure.confirmed_at is not None))
        each.failure_class = failure.failure_class if is_decided else each.suggested_class
        stands = each.failure_class == failure.failure_class
        each.confirmer_id = failure.confirmer_id if stands else None
        each.confirmed_at = failure.confirmed_at if stands else None
        has_undone = has_undone or not stands
    if has_chosen_mode:
        first.mode = failure.mode
    return has_undone


def _log_repairs(failure: Failure, sightings: Sequence[Sighting], entries: Sequence[AuditEntry]) -> None:
    """A failure had room for one repair, so those that it replaced are read from the audit trail."""
    logged: list[tuple[datetime | None, str, str]] = []
    text = ""
    for name, values in _decisions(entries):
        text = values.get("repair", text)
        if "repaired_at" in values:
            at = values["repaired_at"]
            logged.append((datetime.fromisoformat(at) if at else None, text, name))
    # One that was followed by another with no sighting between them was only corrected.
    kept = [
        earlier
        for earlier, later in pairwise(logged)
        if earlier[0]
        and later[0]
        and any(min(earlier[0], later[0]) < each.seen_at <= max(earlier[0], later[0]) for each in sightings)
    ]
    for done_at, description, user_name in [*kept, *logged[-1:]]:
        mended = (each for each in sightings if done_at and each.seen_at <= done_at)
        for family in dict.fromkeys(family_of(each.mode) for each in mended):
            repair = LoggedRepair(
                tag=failure.tag,
                device=failure.device,
                channel=failure.channel,
                family=family,
                kind="repair",
                done_at=done_at,
                description=description,
                user_name=user_name,
            )
            trail.add(None, repair)


def _convert(failure: Failure, taken: dict[str | None, list[Finding]]) -> _Before:
    entries = _entries_of(failure)
    stored = list(failure.sightings)
    in_office = [each for each in stored if each.record is None]
    if in_office:
        in_office[0].description = failure.description
    # How a later office entry was found was not kept.
    for each in (each for each in in_office if each is not stored[0] and each.found_by == "test"):
        each.found_by = "observation"
    if (
        stored[0].record is None
        and entries
        and entries[0].actor_id
        and db.session.get(User, entries[0].actor_id)
    ):
        stored[0].reporter_id = entries[0].actor_id
    sightings = [
        each for old in stored for each in _fill_in(old, failure, taken.setdefault(old.record_id, []))
    ]
    has_chosen_mode = any("mode" in values for _name, values in _decisions(entries))
    was_reclassed = _keep_decision(failure, sightings, has_chosen_mode=has_chosen_mode)
    for each in sightings:
        each.retests = retests_of(
            each.tag, each.device, mode=each.mode, found_by=each.found_by, record=each.record, keys=each.items
        )
    for each in stored:
        values = {name: getattr(each, name) for name in inspect(Sighting).columns.keys() if name != "id"}  # noqa: SIM118
        trail.log(
            None,
            "created",
            each,
            after={key: value for key, value in values.items() if value not in (None, "")},
        )
    trail.log(None, "changed", failure, after={"state": failure.state, "cleared_at": failure.cleared_at})
    _log_repairs(failure, sightings, entries)
    return _Before(
        sightings=sightings,
        was_down=failure.takes_channel_down,
        repair=failure.repair,
        was_reclassed=was_reclassed,
    )


def _note_of(failure: Failure, before: _Before, *, is_split: bool) -> str | None:
    if before.was_reclassed:
        return "reclassed"
    if failure.takes_channel_down and not before.was_down:
        return "reopened"
    if is_split:
        return "split"
    return "shared" if any(each.record is None for each in before.sightings[1:]) else None


def _reweigh(tag: Tag) -> None:
    taken: dict[str | None, list[Finding]] = {}
    befores = [_convert(each, taken) for each in failure_rows.failures_of(tag) if each.sightings]
    new = [each for before in befores for each in before.sightings if each not in db.session]
    failure_rows.refresh(None, tag, new)
    for before in befores:
        failures = list(dict.fromkeys(each.failure for each in before.sightings))
        for failure in failures:
            if note := _note_of(failure, before, is_split=len(failures) > 1):
                trail.change(None, failure, {"upgrade_note": note})
        # Words about a repair that had no day are kept where they can be read.
        if before.repair and all(before.repair != each.repair for each in failures):
            first = before.sightings[0]
            trail.change(None, first, {"description": f"{first.description}\n{before.repair}".strip()})
            failure_rows.refresh(None, tag)


def reweigh_failures() -> None:
    """Keeps every sighting and decision, and notes on each failure what today's rules made of it."""
    failed = select(Tag).where(Tag.id.in_(select(Failure.tag_id))).order_by(Tag.name)
    for tag in db.session.scalars(failed).all():
        _reweigh(tag)
