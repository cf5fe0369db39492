"""When two failures turn out to be one, a review that the second raised now belongs to the first."""

from sqlalchemy import select

from proofbook.audit import trail
from proofbook.audit.trail import Actor
from proofbook.records.failure_models import Failure
from proofbook.reliability.models import IntervalReview
from proofbook.storage.database import db


def follow_join(failure: Failure, *, into: Failure, actor: Actor | None) -> None:
    for review in db.session.scalars(
        select(IntervalReview).where(IntervalReview.failure_id == failure.id)
    ).all():
        trail.change(actor, review, {"failure_id": into.id})
