"""Lists of failures, and of what awaits a person about them."""

from sqlalchemy import Select, select
from sqlalchemy.orm import contains_eager, joinedload

from proofbook.records.failure_models import Closure, Failure


def listed_failures() -> Select[Failure]:
    return (
        select(Failure)
        .join(Failure.tag)
        .options(contains_eager(Failure.tag))
        .order_by(Failure.found_at.desc())
    )


def awaiting_closures() -> Select[Closure]:
    query = select(Closure).where(Closure.approved_at.is_(None), Closure.retired_at.is_(None))
    return query.options(joinedload(Closure.tag)).order_by(Closure.proposed_at)
