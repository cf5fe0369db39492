from datetime import date, datetime
from typing import Any

from sqlalchemy import JSON, ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from proofbook.accounts.models import User
from proofbook.plant.models import Tag
from proofbook.storage.database import Key, Model


class Outage(Model):
    __tablename__ = "outages"

    id: Mapped[Key]
    name: Mapped[str]
    starts_on: Mapped[date]
    ends_on: Mapped[date]
    next_outage_on: Mapped[date]
    closed_at: Mapped[datetime | None]
    closer_name: Mapped[str] = mapped_column(default="")
    closing_reason: Mapped[str] = mapped_column(default="")
    # What the start-up check still listed.
    closed_over: Mapped[list[dict[str, Any]]] = mapped_column(JSON, default=list)


class WorkItem(Model):
    """One test on an outage's work list. A dropped one stays, as an offline tablet may still do it."""

    __tablename__ = "work_items"
    __table_args__ = (UniqueConstraint("outage_id", "tag_id", "procedure_id"),)

    id: Mapped[Key]
    outage_id: Mapped[str] = mapped_column(ForeignKey("outages.id"))
    tag_id: Mapped[str] = mapped_column(ForeignKey("tags.id"), index=True)
    procedure_id: Mapped[str]
    # A partial run of the procedure is enough.
    is_partial: Mapped[bool]
    assignee_id: Mapped[str | None] = mapped_column(ForeignKey("users.id"))
    work_order: Mapped[str] = mapped_column(default="")
    dropped_at: Mapped[datetime | None]
    # While the tag still lacks a required test, no record from before this will do, and none already approved.
    required_since: Mapped[datetime | None]

    outage: Mapped[Outage] = relationship()
    tag: Mapped[Tag] = relationship()
    assignee: Mapped[User | None] = relationship()

    @property
    def name(self) -> str:
        return f"{self.tag.name} {self.procedure_id}"
