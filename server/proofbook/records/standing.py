"""What follows for a tag from its records: when its tests last passed, and which failures and forces are over."""

from sqlalchemy import func, select

from proofbook.audit import trail
from proofbook.audit.trail import Actor
from proofbook.plant.models import Plan, Tag
from proofbook.plant.schedule import reschedule
from proofbook.records import drift, failures, forces
from proofbook.records.models import IS_PROOF, Record
from proofbook.storage.database import db


def fulfils(plan: Plan, procedure_id: str | None, *, is_partial: bool) -> bool:
    return procedure_id == plan.procedure_id and not (is_partial and plan.kind == "full")


def refresh_tag(actor: Actor | None, tag: Tag) -> None:
    """Worked out afresh each time, so the order of arrivals, approvals and withdrawals does not matter."""
    passes = db.session.execute(
        select(Record.procedure_id, Record.is_partial, func.max(Record.tested_at))
        .where(Record.tag_id == tag.id, IS_PROOF)
        .group_by(Record.procedure_id, Record.is_partial)
    ).all()
    for plan in tag.all_plans:
        times = (
            at
            for procedure_id, is_partial, at in passes
            if fulfils(plan, procedure_id, is_partial=is_partial)
        )
        trail.change(actor, plan, {"last_passed_at": max(times, default=None)})
    reschedule(tag)
    drift.refresh(actor, tag)
    failures.refresh(actor, tag)
    forces.refresh(actor, tag)


def follow_plans(tag: Tag, *, actor: Actor | None) -> None:
    refresh_tag(actor, tag)
