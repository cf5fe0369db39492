"""The rules of core/failure_history.py, asked about stored sightings and records."""

from collections.abc import Sequence

from sqlalchemy import select

from proofbook.core import failure_history
from proofbook.core.evaluate.shapes import PASSING
from proofbook.plant.models import Tag
from proofbook.records.failure_models import Sighting
from proofbook.records.history import History, is_from, retests_in
from proofbook.records.models import Record
from proofbook.storage.database import db

__all__ = ["are_separate", "is_from", "passes_of", "proves_gone", "retest_for"]


def passes_of(tag: Tag) -> Sequence[Record]:
    query = select(Record).where(
        Record.tag_id == tag.id, Record.as_left.in_(PASSING), Record.state.not_in(("superseded", "rejected"))
    )
    return db.session.scalars(query.order_by(Record.finished_at)).all()


def retest_for(sighting: Sighting, tag: Tag) -> str | None:
    """A procedure that can show whether the fault is gone: one of the tag's plans, if any will do."""
    fitting = [each.procedure_id for each in retests_in(sighting)]
    planned = {plan.procedure_id for plan in tag.plans}
    return min(fitting, key=lambda each: each not in planned, default=None)


def proves_gone(record: Record, sightings: Sequence[Sighting]) -> bool:
    """Whether this record, once approved, answers all these sightings."""
    if not record.has_passed or record.is_other_device:
        return False
    history = History(record.tag)
    test = history.pass_of(record)
    return all(failure_history.proves(test, history.seen(each), history.mends) for each in sightings)


def are_separate(one: Sighting, other: Sighting, passes: Sequence[Record]) -> bool:
    """Whether a repair, or one of these passes, lies between two sightings."""
    history = History(one.tag)
    earlier, later = sorted(map(history.seen, (one, other)), key=lambda each: each.at)
    tests = list(map(history.pass_of, passes))
    return failure_history.was_mended_between(earlier, later, history.mends, tests)
