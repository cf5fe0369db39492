"""When each planned test last passed, and when it is due."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import joinedload, selectinload

from proofbook.core.intervals import add_months
from proofbook.plant.models import Device, Plan, Tag
from proofbook.plant.settings import local_day, start_of, today
from proofbook.storage.database import db


def whole_tags() -> tuple[Any, ...]:
    """Loader options that fetch tags with all that belongs to them."""
    return (
        joinedload(Tag.area),
        selectinload(Tag.devices).joinedload(Device.type),
        selectinload(Tag.all_plans),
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


def counted_from(plan: Plan) -> datetime:
    """A new device alone proves nothing about the position, so it does not restart the count."""
    return last_passed(plan) or start_of(plan.tag.in_service_since)


def due_on(plan: Plan) -> date:
    return add_months(local_day(counted_from(plan)), plan.interval_months)


def is_overdue(plan: Plan) -> bool:
    return due_on(plan) < today()


def overdue_plans(tags: Sequence[Tag]) -> list[Plan]:
    return sorted((plan for tag in tags for plan in tag.plans if is_overdue(plan)), key=due_on)
