"""What follows for a tag from its records: when its tests last passed, and which failures are over."""

from sqlalchemy import func, select

from proofbook.audit import trail
from proofbook.audit.trail import Actor
from proofbook.core.evaluate.shapes import PASSING
from proofbook.plant.models import Tag
from proofbook.records import failures
from proofbook.records.models import Record
from proofbook.storage.database import db


def refresh_tag(actor: Actor, tag: Tag) -> None:
    """Worked out afresh each time, so the order of arrivals, approvals and withdrawals does not matter."""
    passes = (
        select(Record.procedure_id, func.max(Record.tested_at))
        .where(Record.tag_id == tag.id, Record.state == "approved", Record.as_left.in_(PASSING))
        .group_by(Record.procedure_id)
    )
    last_passed = dict(db.session.execute(passes).all())
    for plan in tag.all_plans:
        trail.change(actor, plan, {"last_passed_at": last_passed.get(plan.procedure_id)})
    failures.refresh(actor, tag)
