"""A function that failed on a real demand is not protected until the cause is cleared, or it is proven whole."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta

from flask_babel import gettext as _
from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import contains_eager

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.audit.models import Entry
from proofbook.core.evaluate.shapes import PASSING
from proofbook.core.failures import DANGEROUS
from proofbook.core.function_state import Cause
from proofbook.errors import BadInput
from proofbook.plant.function_models import GroupMember, OtherEffect, SafetyFunction, VotedGroup
from proofbook.plant.settings import local_day, start_of
from proofbook.records.failure_models import Failure, Sighting
from proofbook.records.history import History
from proofbook.records.models import VOID_STATES, Record
from proofbook.records.revealing import described_procedures
from proofbook.reliability.models import Demand
from proofbook.storage.database import db, exists
from proofbook.web.access import PLANNERS


def failed_demands(*conditions: ColumnElement[bool]) -> Sequence[Demand]:
    """Of the functions in service, oldest first."""
    query = select(Demand).join(Demand.function).options(contains_eager(Demand.function))
    stands = (Demand.kind == "failed") & Demand.retired_at.is_(None) & SafetyFunction.retired_at.is_(None)
    return db.session.scalars(query.where(stands, *conditions).order_by(Demand.happened_on, Demand.id)).all()


def _tag_ids(function: SafetyFunction) -> set[str]:
    return {member.tag_id for group in function.groups for member in group.members}


def named_cause(demand: Demand) -> Failure | None:
    """It explains nothing once it has been classed as harmless."""
    sighting = demand.sighting
    return sighting.failure if sighting and sighting.failure_class in DANGEROUS else None


def tests_from_end_to_end(demand: Demand) -> Sequence[Record]:
    """The passes on the function's tags since the day of the demand, approved or awaiting that."""
    query = select(Record).where(
        Record.tag_id.in_(_tag_ids(demand.function)),
        Record.procedure_id.in_(
            [key for key, each in described_procedures().items() if each.get("end_to_end")]
        ),
        Record.tested_at >= start_of(demand.happened_on),
        Record.as_left.in_(PASSING),
        Record.state.not_in((*VOID_STATES, "superseded")),
        ~Record.is_partial,
        ~Record.is_other_device,
    )
    return [
        each
        for each in db.session.scalars(query.order_by(Record.tested_at)).all()
        if all(_leaves_it_whole(one, demand.function) for one in _of_same_trip(each))
    ]


def _of_same_trip(record: Record) -> list[Record]:
    """Itself, and the records that stand for the other tags of its event."""
    stands = Record.state.not_in((*VOID_STATES, "superseded"))
    query = select(Record).where(Record.event_id == record.event_id, stands)
    return list(db.session.scalars(query)) if record.event_id else [record]


def _leaves_it_whole(record: Record, function: SafetyFunction) -> bool:
    """One that lists a function's causes and effects speaks for the whole trip: it must be this one's, and pass."""
    pinned = record.content.tag.parameters
    return "function_id" not in pinned or (pinned["function_id"] == function.id and record.as_left in PASSING)


def _can_only_be_of(record: Record, demand: Demand) -> bool:
    """A record may name only its tag, and a demand has no time of day. A valve's test may leave out the sensors."""
    names_function = "function_id" in record.content.tag.parameters
    sensors = (group for group in demand.function.groups if group.part == "sensor")
    starts_it = record.tag_id in {member.tag_id for group in sensors for member in group.members}
    serves_another = exists(
        GroupMember.tag_id == record.tag_id,
        GroupMember.group_id == VotedGroup.id,
        VotedGroup.function_id != demand.function_id,
    ) or exists(OtherEffect.tag_id == record.tag_id, OtherEffect.function_id != demand.function_id)
    is_of_function = names_function or (starts_it and not serves_another)
    return is_of_function and local_day(record.tested_at) > demand.happened_on


def proof_of(demand: Demand) -> Record | None:
    """The approved test from end to end that answers it."""
    approved = (each for each in tests_from_end_to_end(demand) if each.is_proof)
    return next(
        (each for each in approved if each.id == demand.record_id or _can_only_be_of(each, demand)), None
    )


def _is_cleared(sighting: Sighting) -> bool:
    """By itself, so that splitting its failure answers no demand."""
    failure = sighting.failure
    return not failure.is_open or (len(failure.sightings) > 1 and History(sighting.tag).is_over(sighting))


def is_answered(demand: Demand) -> bool:
    is_cleared = demand.sighting and named_cause(demand) and _is_cleared(demand.sighting)
    return bool(is_cleared) or proof_of(demand) is not None


def is_any_named(sightings: Sequence[Sighting]) -> bool:
    """Whether one of these is the cause of a failed demand that is not answered."""
    named = failed_demands(Demand.sighting_id.in_([each.id for each in sightings]))
    return not all(map(is_answered, named))


def open_failed_demands() -> dict[str, tuple[Cause, ...]]:
    """By function. `code` is the id of the failure that has been named as the cause, if one has."""
    found: dict[str, tuple[Cause, ...]] = defaultdict(tuple)
    for demand in (each for each in failed_demands() if not is_answered(each)):
        named = named_cause(demand)
        cause = Cause(
            "failed-demand", subject_id=demand.id, code=named.id if named else "", day=demand.happened_on
        )
        found[demand.function_id] += (cause,)
    return dict(found)


def _that_defeat(function: SafetyFunction, sightings: Sequence[Sighting]) -> list[Sighting]:
    """Those that are in a group which they leave with too few channels. One of a 2oo3 explains nothing."""
    explaining = set()
    for group in function.groups:
        hits = [
            [
                each
                for each in sightings
                if each.tag_id == member.tag_id and each.channel in (None, member.channel)
            ]
            for member in group.members
        ]
        if sum(map(bool, hits)) > group.vote.fault_tolerance:
            explaining |= {each.id for listed in hits for each in listed}
    return [each for each in sightings if each.id in explaining]


def possible_causes(demand: Demand, *conditions: ColumnElement[bool]) -> list[Sighting]:
    """Dangerous sightings on the function's tags that can explain it: their faults may have been there that day."""
    was_there = Failure.cleared_at.is_(None) | (Failure.cleared_at >= start_of(demand.happened_on))
    query = (
        select(Sighting)
        .join(Sighting.failure)
        .where(
            Sighting.tag_id.in_(_tag_ids(demand.function)),
            Sighting.failure_class.in_(DANGEROUS),
            was_there,
            *conditions,
        )
    )
    sightings = db.session.scalars(query.order_by(Sighting.seen_at, Sighting.id)).all()
    return _that_defeat(
        demand.function, [each for each in sightings if each.device.installed_on <= demand.happened_on]
    )


@trail.transaction()
def answer(
    actor: User, demand: Demand, *, sighting_id: str | None, record_id: str | None, reason: str
) -> None:
    """Names the failure that caused it, or the test from end to end that was of this function."""
    actor.require(*PLANNERS)
    if sighting_id and sighting_id not in {each.id for each in possible_causes(demand)}:
        raise BadInput(_("This failure cannot explain why the function failed."), field="sighting_id")
    if record_id and record_id not in {each.id for each in tests_from_end_to_end(demand)}:
        raise BadInput(_("This is no pass from end to end since the demand."), field="record_id")
    trail.change(actor, demand, {"sighting_id": sighting_id, "record_id": record_id}, reason=reason)
    db.session.flush()
    db.session.expire(demand, ["sighting", "record"])


def name_evident_causes(*, even_if_cleared: bool = False) -> None:
    """A failure that was logged as found on that day's demand, and that defeats the function, is its cause."""
    for demand in failed_demands(Demand.sighting_id.is_(None)):
        day_start = start_of(demand.happened_on)
        on_that_demand = (
            Sighting.found_by == "demand",
            Sighting.seen_at >= day_start,
            Sighting.seen_at < start_of(demand.happened_on + timedelta(days=1)),
        )
        # Naming one that is already cleared would bring the function back on one person's word.
        evident = [
            each
            for each in possible_causes(demand, *on_that_demand)
            if even_if_cleared or not _is_cleared(each)
        ]
        if evident:
            trail.change(None, demand, {"sighting_id": evident[0].id})
            db.session.flush()
            db.session.expire(demand, ["sighting"])


def follow_demands(entries: Sequence[Entry]) -> None:
    if any(each.action == "created" and each.subject_kind in ("demands", "sightings") for each in entries):
        name_evident_causes()
