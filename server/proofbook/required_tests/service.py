"""Keeping a tag's required tests, its due dates and the open work lists as its needs make them."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import select

from proofbook import clock
from proofbook.audit import trail
from proofbook.outages.models import Outage, WorkItem
from proofbook.plant.models import Plan, Tag
from proofbook.plant.schedule import reschedule
from proofbook.plant.settings import local_day, today
from proofbook.required_tests.models import RequiredTest
from proofbook.required_tests.needs import Need, needs_of
from proofbook.required_tests.queries import required_of
from proofbook.storage.database import db


def _columns(need: Need) -> dict[str, Any]:
    first = need.retests[0] if need.retests else None
    return {
        "procedure_ids": list(dict.fromkeys(each.procedure_id for each in need.retests)),
        "is_partial": bool(first and not first.is_full),
        "conditions": list(first.conditions) if first else [],
        "exposure": need.exposure,
        **({"since": need.since} if need.since else {}),
    }


def _is_for(required: RequiredTest, plan: Plan) -> bool:
    """Of two plans of one procedure, the partial one is due only if a partial run is enough."""
    alike = [each for each in plan.tag.plans if each.procedure_id == required.procedure_id]
    return plan in alike and (len(alike) == 1 or (plan.kind == "partial") == required.is_partial)


def _call_plans(tag: Tag, required: Sequence[RequiredTest]) -> None:
    for plan in tag.all_plans:
        days = (local_day(each.since) for each in required if each.moves_due_date and _is_for(each, plan))
        if trail.change(None, plan, {"called_on": min(days, default=None)}):
            reschedule(tag)


def _outages_to_list_on() -> list[Outage]:
    """Those that are running, or else the next."""
    unclosed = db.session.scalars(
        select(Outage).where(Outage.closed_at.is_(None)).order_by(Outage.starts_on)
    ).all()
    return [each for each in unclosed if each.starts_on <= today()] or list(unclosed[:1])


def _open_work(tag: Tag) -> Sequence[WorkItem]:
    query = (
        select(WorkItem).join(WorkItem.outage).where(WorkItem.tag_id == tag.id, Outage.closed_at.is_(None))
    )
    return db.session.scalars(query).all()


def put_on_work_list(required: RequiredTest, outage: Outage) -> None:
    items = {each.procedure_id: each for each in _open_work(required.tag) if each.outage_id == outage.id}
    listed = (key for key in required.procedure_ids if key in items and not items[key].dropped_at)
    procedure_id = next(listed, required.procedure_id)
    if item := items.get(procedure_id):
        trail.change(None, item, {"dropped_at": None, "is_partial": item.is_partial and required.is_partial})
    elif procedure_id:
        item = WorkItem(
            outage=outage, tag=required.tag, procedure_id=procedure_id, is_partial=required.is_partial
        )
        trail.add(None, item)


def _reopen_work(tag: Tag, required: Sequence[RequiredTest]) -> None:
    """A test that was done earlier in the outage is to do again."""
    items = _open_work(tag)
    for item in items:
        listed = {
            each.procedure_id for each in items if each.outage_id == item.outage_id and not each.dropped_at
        }
        times = (
            each.since
            for each in required
            if item.procedure_id == next((key for key in each.procedure_ids if key in listed), None)
        )
        trail.change(None, item, {"required_since": max(times, default=None)})


def refresh(tag: Tag, *, moves_due_dates: bool = True) -> None:
    """Worked out afresh each time, so the order of arrivals and decisions does not matter."""
    stored = {(each.cause, each.sighting_id, each.is_partial): each for each in required_of(tag)}
    had_any = bool(stored)
    required = []
    for need in needs_of(tag):
        columns = _columns(need)
        row = stored.pop((need.cause, need.sighting_id, columns["is_partial"]), None)
        is_other_test = row is None or row.procedure_ids != columns["procedure_ids"]
        if row is None:
            own = {
                "cause": need.cause,
                "sighting_id": need.sighting_id,
                "moves_due_date": moves_due_dates and need.cause not in ("unseen", "failed-test"),
            }
            row = trail.add(None, RequiredTest(tag=tag, **{"since": clock.now(), **own, **columns}))
        trail.change(None, row, columns)
        for outage in _outages_to_list_on() if is_other_test else ():
            put_on_work_list(row, outage)
        required.append(row)
    for row in stored.values():
        trail.log(None, "removed", row, before={"cause": row.cause})
        db.session.delete(row)
    if required or had_any:
        _call_plans(tag, required)
        _reopen_work(tag, required)
