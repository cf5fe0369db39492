"""When each planned test last passed, and when it is due."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

from sqlalchemy import ColumnElement, Select, select
from sqlalchemy.orm import aliased, contains_eager, joinedload, subqueryload

from proofbook.core.intervals import add_months
from proofbook.plant.models import Device, Plan, Tag
from proofbook.plant.settings import local_day, start_of, today
from proofbook.storage.database import db


def whole_tags() -> tuple[Any, ...]:
    """Loader options that fetch tags with all that belongs to them."""
    return (
        joinedload(Tag.area),
        subqueryload(Tag.devices).joinedload(Device.type),
        subqueryload(Tag.all_plans),
    )


def tags_in_service() -> Sequence[Tag]:
    query = select(Tag).where(Tag.retired_at.is_(None)).options(*whole_tags())
    return db.session.scalars(query.order_by(Tag.name)).all()


def last_passed(plan: Plan) -> datetime | None:
    """A full test also does all that the partial one does."""
    full = plan.tag.plan("full") if plan.kind == "partial" else None
    before = start_of(plan.tested_before) if plan.tested_before else None
    passes = (plan.last_passed_at, before, last_passed(full) if full else None)
    return max(filter(None, passes), default=None)


def is_undated(plan: Plan) -> bool:
    """Whether nothing shows when the test last passed, or since when it has been waiting."""
    return plan.tag.undated_on is not None and last_passed(plan) is None


def undeferred_due_on(plan: Plan) -> date:
    return add_months(local_day(plan.counted_from), plan.interval_months)


def schedule_of(plan: Plan) -> tuple[datetime, date]:
    """When its time is counted from, and when it is due."""
    if plan.tag.undated_on and is_undated(plan):
        # A whole interval is taken to have run, so that the tag never looks freshly tested.
        began_by = min(plan.tag.in_service_since, add_months(plan.tag.undated_on, -plan.interval_months))
        return start_of(began_by), min(plan.tag.undated_on, plan.called_on or date.max)
    # A new device alone proves nothing about the position, so it does not restart the count.
    counted_from = last_passed(plan) or start_of(plan.tag.in_service_since)
    due_on = add_months(local_day(counted_from), plan.interval_months)
    if plan.deferred_to and plan.deferred_from == due_on:
        due_on = plan.deferred_to
    return counted_from, min(due_on, plan.called_on or due_on)


def reschedule(tag: Tag) -> None:
    """After any change to the tag's plans, passes or day of entering service."""
    for plan in tag.all_plans:
        plan.counted_from, plan.due_on = schedule_of(plan)


def reschedule_all(_plant: object) -> None:
    for tag in db.session.scalars(select(Tag).options(subqueryload(Tag.all_plans))):
        reschedule(tag)


def is_overdue(plan: Plan) -> bool:
    return plan.due_on < today()


def undated_clause() -> ColumnElement[bool]:
    """`is_undated`, for a query of plans joined to their tags."""
    full = aliased(Plan)
    full_pass = select(full.id).where(
        full.tag_id == Plan.tag_id,
        full.kind == "full",
        full.retired_at.is_(None),
        full.last_passed_at.is_not(None) | full.tested_before.is_not(None),
    )
    has_no_pass = Plan.last_passed_at.is_(None) & Plan.tested_before.is_(None)
    is_covered = (Plan.kind == "partial") & full_pass.correlate(Plan).exists()
    return Tag.undated_on.is_not(None) & has_no_pass & ~is_covered


def undated_plans() -> list[Plan]:
    return list(db.session.scalars(plans_in_use().where(undated_clause())))


def undated_and_uncalled() -> Select[Plan]:
    """The undated plans whose due date no required test has moved."""
    return plans_in_use().where(undated_clause(), Plan.called_on.is_(None))


def plans_in_use() -> Select[Plan]:
    """Soonest due first, with their tags."""
    query = select(Plan).join(Plan.tag).where(Plan.retired_at.is_(None), Tag.retired_at.is_(None))
    return query.options(contains_eager(Plan.tag)).order_by(Plan.due_on, Tag.name)
