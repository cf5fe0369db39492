"""Failures and repairs from before the plant kept its records here. Telling of one again adds nothing."""

from dataclasses import dataclass
from datetime import date, datetime

from flask_babel import gettext as _
from sqlalchemy import select

from proofbook import clock
from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.core.failures import FailureClass, family_of, suggested_class
from proofbook.errors import BadInput
from proofbook.plant.lookup import require_channel
from proofbook.plant.models import Tag
from proofbook.plant.register import device_on
from proofbook.plant.settings import local_day, today
from proofbook.records.failure_models import LoggedRepair, Sighting
from proofbook.records.failure_rows import refresh
from proofbook.records.failures import class_to_count
from proofbook.records.findings import end_of, new_sighting
from proofbook.records.history import sightings_on
from proofbook.records.repairs import only_completes_history
from proofbook.records.revealing import trip_direction_of
from proofbook.storage.database import db


@dataclass(frozen=True, kw_only=True)
class PastFailure:
    found_on: date
    mode: str
    channel: int | None = None
    failure_class: FailureClass | None = None
    found_by: str = "observation"
    cause: str | None = None
    description: str = ""
    repaired_on: date | None = None
    repair: str = ""

    @property
    def repaired_at(self) -> datetime | None:
        """The end of its day, so that no test of that day is taken to have come after it."""
        return end_of(self.repaired_on, known_by=clock.now()) if self.repaired_on else None


def known_sighting(tag: Tag, past: PastFailure) -> Sighting | None:
    """One of that day and channel. Its words tell it too, as a supervisor may have changed its mode since."""
    alike = [
        each
        for each in sightings_on(tag)
        if (local_day(each.seen_at), each.channel) == (past.found_on, past.channel)
    ]
    same_family = [each for each in alike if family_of(each.mode) == family_of(past.mode)]
    remoded = [
        each
        for each in alike
        if each.confirmed_at and past.description and each.description == past.description
    ]
    return next(iter(same_family + remoded), None)


def _add_sighting(actor: User | None, tag: Tag, past: PastFailure) -> Sighting:
    device = device_on(tag, past.found_on, field="found_on", has_failed=True)
    reported = class_to_count(tag, past.mode, past.failure_class, found_by=past.found_by)
    failure_class = reported or suggested_class(
        past.mode, found_by=past.found_by, trip_direction=trip_direction_of(tag)
    )
    seen_at = end_of(past.found_on, known_by=clock.now())
    sighting = new_sighting(
        tag,
        device,
        {"mode": past.mode, "class": failure_class, "channel": past.channel, "items": []},
        found_by=past.found_by,
        description=past.description,
        reporter_id=actor.id if actor else None,
        seen_at=seen_at,
        last_seen_at=seen_at,
    )
    refresh(actor, tag, [sighting])
    return sighting


def _was_logged(sighting: Sighting, repaired_on: date) -> bool:
    """Also if it has been taken back since."""
    query = select(LoggedRepair.done_at).filter_by(
        tag_id=sighting.tag_id, channel=sighting.channel, family=family_of(sighting.mode)
    )
    return any(local_day(done_at) == repaired_on for done_at in db.session.scalars(query))


def _add_repair(actor: User | None, sighting: Sighting, *, done_at: datetime, description: str) -> None:
    repair = LoggedRepair(
        tag=sighting.tag,
        device=sighting.device,
        channel=sighting.channel,
        family=family_of(sighting.mode),
        kind="repair",
        done_at=done_at,
        description=description,
        user_name=actor.name if actor else "",
    )
    trail.add(actor, repair)
    refresh(actor, sighting.tag)


def _is_told_already(known: Sighting, repaired_on: date) -> bool:
    """Whether the register has this repair, or an earlier one of the same failure."""
    repaired_at = known.failure.repaired_at
    return repaired_at is not None and local_day(repaired_at) <= repaired_on


@trail.transaction()
def note_past_failure(actor: User | None, tag: Tag, past: PastFailure) -> Sighting:
    """A sighting that is known keeps its class: only a supervisor changes one."""
    require_channel(tag, past.channel)
    if past.repaired_on and not past.found_on <= past.repaired_on <= today():
        raise BadInput(
            _("The day of the repair must lie between the finding and today."), field="repaired_on"
        )
    if past.repair and not past.repaired_on:
        raise BadInput(_("The repair is described, and its day is missing."), field="repaired_on")
    known = known_sighting(tag, past)
    sighting = known or _add_sighting(actor, tag, past)
    if done_at := past.repaired_at:
        repaired_on = local_day(done_at)
        if not (_was_logged(sighting, repaired_on) or (known and _is_told_already(known, repaired_on))):
            _add_repair(actor, sighting, done_at=done_at, description=past.repair)
    if past.cause and not sighting.failure.cause:
        trail.change(actor, sighting.failure, {"cause": past.cause})
    return sighting


def needs_no_second_person(tag: Tag, past: PastFailure) -> bool:
    """A failure is bad news, which counts at once. So does a repair that brings back no channel that is down now."""
    done_at = past.repaired_at
    if done_at is None:
        return True
    mends_any = any(each.failure.takes_channel_down and each.seen_at <= done_at for each in sightings_on(tag))
    return not mends_any or only_completes_history(tag, done_at=done_at)
