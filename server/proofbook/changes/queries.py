"""Reading change requests, and what the gate compares."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime
from typing import NamedTuple

from sqlalchemy import Select, or_, select
from sqlalchemy.orm import defer

from proofbook.changes.models import ChangeRequest
from proofbook.plant.function_models import RiskAssessment
from proofbook.plant.models import Plan, Tag
from proofbook.plant.risk import Choices
from proofbook.records.failure_models import Failure
from proofbook.records.models import Record
from proofbook.reliability.models import OPEN, Demand
from proofbook.storage.database import db, exists, rows_of


class PlanRow(NamedTuple):
    id: str
    tag_id: str
    procedure_id: str
    kind: str
    due_on: date
    counted_from: datetime
    interval_months: int


def all_requests() -> Select[ChangeRequest]:
    """The open ones first, and then the latest first."""
    query = select(ChangeRequest).options(defer(ChangeRequest.study), defer(ChangeRequest.arguments))
    return query.order_by(ChangeRequest.decided_at.is_not(None), ChangeRequest.created_at.desc())


def open_requests() -> Sequence[ChangeRequest]:
    return db.session.scalars(all_requests().where(ChangeRequest.state.in_(OPEN))).all()


def has_history() -> bool:
    """Whether the plant has any record, failure or failed demand."""
    return (
        exists(Record.id.is_not(None)) or exists(Failure.id.is_not(None)) or exists(Demand.kind == "failed")
    )


def tags_with_history() -> set[str]:
    has_any = (select(model.tag_id).where(model.tag_id == Tag.id).exists() for model in (Record, Failure))
    return {tag_id for (tag_id,) in rows_of(select(Tag.id).where(or_(*has_any)))}


def failed_demands() -> dict[str, set[str]]:
    """Their ids, by function. A function whose failed demands are all retired has an empty set."""
    found: dict[str, set[str]] = defaultdict(set)
    query = select(Demand.function_id, Demand.id, Demand.retired_at).where(Demand.kind == "failed")
    for function_id, demand_id, retired_at in rows_of(query):
        found[function_id] |= set() if retired_at else {demand_id}
    return dict(found)


def risk_choices() -> dict[str, Choices]:
    """By function."""
    return dict(rows_of(select(RiskAssessment.function_id, RiskAssessment.choices)))


def plan_rows() -> dict[str, PlanRow]:
    """Those in use, maintenance too, by id."""
    query = select(*(getattr(Plan, name) for name in PlanRow._fields)).join(Tag)
    in_use = query.where(Plan.retired_at.is_(None), Tag.retired_at.is_(None))
    return {row.id: PlanRow._make(row) for row in rows_of(in_use)}
