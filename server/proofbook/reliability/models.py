from datetime import date, datetime
from typing import Any, Literal

from sqlalchemy import ForeignKey, Text
from sqlalchemy.orm import Mapped, mapped_column, relationship

from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.models import Plan, PlanKind, Pool, Tag
from proofbook.records.failure_models import Failure, Sighting
from proofbook.records.models import Record
from proofbook.storage.database import Key, Model

ProposalState = Literal["raised", "proposed", "approved", "rejected", "withdrawn"]
OPEN: tuple[ProposalState, ...] = ("raised", "proposed")


class Proposal(Model):
    """Something that one person proposes and another decides. Names are as they were on the day."""

    __abstract__ = True

    id: Mapped[Key]
    name: Mapped[str]
    state: Mapped[ProposalState] = mapped_column(Text)
    created_at: Mapped[datetime]
    reason: Mapped[str] = mapped_column(default="")
    # The figures that it rests on, frozen when it is proposed.
    study: Mapped[dict[str, Any] | None]
    proposer_id: Mapped[str | None] = mapped_column(ForeignKey("users.id"))
    proposer_name: Mapped[str] = mapped_column(default="")
    proposed_at: Mapped[datetime | None]
    decider_name: Mapped[str] = mapped_column(default="")
    decided_at: Mapped[datetime | None]
    comment: Mapped[str] = mapped_column(default="")


class IntervalReview(Proposal):
    """Of one procedure's plans throughout a pool, or on one tag of it."""

    __tablename__ = "interval_reviews"

    pool_id: Mapped[str] = mapped_column(ForeignKey("pools.id"))
    tag_id: Mapped[str | None] = mapped_column(ForeignKey("tags.id"))
    procedure_id: Mapped[str]
    kind: Mapped[PlanKind] = mapped_column(Text)
    # The one that raised it.
    failure_id: Mapped[str | None] = mapped_column(ForeignKey("failures.id"))

    pool: Mapped[Pool] = relationship()
    failure: Mapped[Failure | None] = relationship()


class Deferral(Proposal):
    __tablename__ = "deferrals"

    plan_id: Mapped[str] = mapped_column(ForeignKey("plans.id"))
    tag_id: Mapped[str] = mapped_column(ForeignKey("tags.id"))
    due_on: Mapped[date]
    until: Mapped[date]
    measures: Mapped[str]

    plan: Mapped[Plan] = relationship()
    tag: Mapped[Tag] = relationship()


class Demand(Model):
    """A real demand or a spurious trip. `kind` is one of the "demand" codes."""

    __tablename__ = "demands"

    id: Mapped[Key]
    function_id: Mapped[str] = mapped_column(ForeignKey("safety_functions.id"), index=True)
    kind: Mapped[str]
    happened_on: Mapped[date]
    description: Mapped[str]
    # For one that failed: a sighting of the failure that was named as its cause, or a test from end to end.
    sighting_id: Mapped[str | None] = mapped_column(ForeignKey("sightings.id"))
    record_id: Mapped[str | None] = mapped_column(ForeignKey("records.id"))
    # It was logged by mistake.
    retired_at: Mapped[datetime | None]

    function: Mapped[SafetyFunction] = relationship()
    sighting: Mapped[Sighting | None] = relationship()
    record: Mapped[Record | None] = relationship()

    @property
    def name(self) -> str:
        return f"{self.function.name} {self.happened_on}"
