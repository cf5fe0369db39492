"""Making an outage's work list."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from flask_babel import gettext as _
from sqlalchemy import select
from sqlalchemy.orm import joinedload

from proofbook import clock
from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.errors import BadInput, Conflict
from proofbook.outages.models import Outage, WorkItem
from proofbook.outages.work_list import left_out
from proofbook.plant.models import Tag
from proofbook.plant.plans import require_applicable
from proofbook.plant.schedule import tags_in_service
from proofbook.storage.database import db


def items_of(outage: Outage) -> Sequence[WorkItem]:
    return db.session.scalars(
        select(WorkItem).where(WorkItem.outage_id == outage.id).options(joinedload(WorkItem.tag))
    ).all()


def require_open(outage: Outage) -> None:
    if outage.closed_at:
        raise Conflict(_("This outage has been closed."), code="outage-closed")


def _put(
    actor: User | None,
    outage: Outage,
    known: dict[tuple[str, str], WorkItem],
    tag: Tag,
    procedure_id: str,
    *,
    is_partial: bool,
) -> None:
    if item := known.get((tag.id, procedure_id)):
        trail.change(actor, item, {"dropped_at": None, "is_partial": is_partial})
    else:
        item = trail.add(
            actor, WorkItem(outage=outage, tag=tag, procedure_id=procedure_id, is_partial=is_partial)
        )
    full, partial = tag.plan("full"), tag.plan("partial")
    covered = partial and known.get((tag.id, partial.procedure_id))
    if full and full.procedure_id == procedure_id and covered and covered is not item:
        values = {key: getattr(item, key) or getattr(covered, key) for key in ("assignee_id", "work_order")}
        trail.change(actor, item, values)
        trail.change(
            actor,
            covered,
            {"dropped_at": covered.dropped_at or clock.now()},
            action="dropped",
            reason=procedure_id,
        )


def _known(outage: Outage) -> dict[tuple[str, str], WorkItem]:
    return {(item.tag_id, item.procedure_id): item for item in items_of(outage)}


@trail.transaction()
def add_due(actor: User | None, outage: Outage) -> int:
    require_open(outage)
    tags = {tag.id: tag for tag in tags_in_service()}
    known, due = _known(outage), left_out(outage)
    for plan in due:
        _put(actor, outage, known, tags[plan.tag_id], plan.procedure_id, is_partial=plan.kind == "partial")
    return len(due)


@trail.transaction()
def add_test(actor: User | None, outage: Outage, tag: Tag, procedure_id: str) -> None:
    require_open(outage)
    if tag.retired_at:
        raise BadInput(_("%(tag)s has been retired.", tag=tag.name), field="tag")
    require_applicable(procedure_id, tag.device.type)
    is_partial = {plan.kind for plan in tag.plans if plan.procedure_id == procedure_id} == {"partial"}
    _put(actor, outage, _known(outage), tag, procedure_id, is_partial=is_partial)


def _check_dates(*, starts_on: date, ends_on: date, next_outage_on: date, **_rest: Any) -> None:
    if ends_on < starts_on:
        raise BadInput(_("The outage cannot end before it starts."), field="ends_on")
    if next_outage_on <= ends_on:
        raise BadInput(_("The next outage must come after this one."), field="next_outage_on")


@trail.transaction()
def plan_outage(
    actor: User | None, *, name: str, starts_on: date, ends_on: date, next_outage_on: date
) -> Outage:
    """The work list starts as all that would fall due before the next outage."""
    _check_dates(starts_on=starts_on, ends_on=ends_on, next_outage_on=next_outage_on)
    outage = trail.add(
        actor, Outage(name=name, starts_on=starts_on, ends_on=ends_on, next_outage_on=next_outage_on)
    )
    add_due(actor, outage)
    return outage


@trail.transaction()
def update_outage(actor: User, outage: Outage, **values: Any) -> None:
    require_open(outage)
    _check_dates(**values)
    trail.change(actor, outage, values)


def _chosen(outage: Outage, item_ids: Iterable[str]) -> list[WorkItem]:
    require_open(outage)
    wanted = set(item_ids)
    if chosen := [item for item in items_of(outage) if item.id in wanted and not item.dropped_at]:
        return chosen
    raise BadInput(_("Choose at least one test."))


@trail.transaction()
def assign(actor: User | None, outage: Outage, item_ids: Iterable[str], assignee: User | None) -> None:
    for item in _chosen(outage, item_ids):
        trail.change(actor, item, {"assignee": assignee})


@trail.transaction()
def drop(actor: User, outage: Outage, item_ids: Iterable[str], *, reason: str) -> None:
    """It moves no due date, so the start-up check still lists a dropped test that is due."""
    if not reason:
        raise BadInput(_("Give a reason."), code="reason-needed", field="reason")
    for item in _chosen(outage, item_ids):
        trail.change(actor, item, {"dropped_at": clock.now()}, action="dropped", reason=reason)
