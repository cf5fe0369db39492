from datetime import date, datetime
from typing import Any, Literal

from sqlalchemy import ForeignKey, Text, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from proofbook.core.pfd import Part, Vote
from proofbook.core.sil import Mode
from proofbook.plant.models import DeviceType, Tag
from proofbook.storage.database import Key, Model

TripDirection = Literal["high", "low", "both"]


class SafetyFunction(Model):
    """A series of voted groups."""

    __tablename__ = "safety_functions"

    id: Mapped[Key]
    name: Mapped[str] = mapped_column(unique=True)
    description: Mapped[str]
    # 0 is none, and 5 is more than one function can give.
    required_sil: Mapped[int]
    mode: Mapped[Mode] = mapped_column(Text, default="low-demand")
    demands_per_year: Mapped[float | None]
    retired_at: Mapped[datetime | None]
    # What it guards against, and where it takes the plant.
    hazard: Mapped[str | None]
    safe_state: Mapped[str | None]

    assessment: Mapped["RiskAssessment | None"] = relationship(back_populates="function")
    groups: Mapped[list["VotedGroup"]] = relationship(
        order_by="VotedGroup.position", cascade="all, delete-orphan"
    )
    other_effects: Mapped[list["OtherEffect"]] = relationship(
        back_populates="function", order_by="OtherEffect.position", cascade="all, delete-orphan"
    )


class VotedGroup(Model):
    """With a card type, the group is the I/O cards that its members are wired to, and their tests prove it."""

    __tablename__ = "voted_groups"

    id: Mapped[Key]
    function_id: Mapped[str] = mapped_column(ForeignKey("safety_functions.id"), index=True)
    position: Mapped[int]
    name: Mapped[str]
    part: Mapped[Part] = mapped_column(Text)
    needed: Mapped[int]
    beta: Mapped[float]
    beta_d: Mapped[float]
    mttr_h: Mapped[float]
    card_type_id: Mapped[str | None] = mapped_column(ForeignKey("device_types.id"))
    # A maker's PFD or PFH for the whole group, in place of the equations.
    declared_figure: Mapped[float | None]
    declared_interval_months: Mapped[int | None]
    # None takes annex B's view: a detected fault trips the plant in high demand, and not in low demand.
    detected_fault_trips: Mapped[bool | None]
    # Only for sensors. None is each tag's own.
    trip_direction: Mapped[TripDirection | None] = mapped_column(Text)
    # The shared rows of one name are one group, and `set_groups` keeps them the same.
    is_shared: Mapped[bool] = mapped_column(default=False, server_default=false())

    card_type: Mapped[DeviceType | None] = relationship()
    members: Mapped[list["GroupMember"]] = relationship(
        order_by="GroupMember.position", cascade="all, delete-orphan"
    )

    @property
    def vote(self) -> Vote:
        return Vote(self.needed, len(self.members))


class GroupMember(Model):
    __tablename__ = "group_members"

    group_id: Mapped[str] = mapped_column(ForeignKey("voted_groups.id"), primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    tag_id: Mapped[str] = mapped_column(ForeignKey("tags.id"), index=True)
    channel: Mapped[int]

    tag: Mapped[Tag] = relationship()


class OtherEffect(Model):
    """A tag that a function also acts on, outside its PFD. Those with one `position` are one effect."""

    __tablename__ = "other_effects"

    id: Mapped[Key]
    function_id: Mapped[str] = mapped_column(ForeignKey("safety_functions.id"), index=True)
    position: Mapped[int]
    tag_id: Mapped[str] = mapped_column(ForeignKey("tags.id"), index=True)

    function: Mapped[SafetyFunction] = relationship(back_populates="other_effects")
    tag: Mapped[Tag] = relationship()

    @property
    def name(self) -> str:
        return f"{self.function.name} → {self.tag.name}"


class RiskAssessment(Model):
    """A function's path through the risk graph, with the calibration of its day. plant/risk.py has the shapes."""

    __tablename__ = "risk_assessments"

    id: Mapped[Key]
    function_id: Mapped[str] = mapped_column(ForeignKey("safety_functions.id"), unique=True)
    choices: Mapped[dict[str, Any]]
    calibration: Mapped[dict[str, Any]]
    outcome: Mapped[str]
    # The most that the chosen demand rate stands for.
    demands_per_year: Mapped[float]
    team: Mapped[str]
    assessed_on: Mapped[date]

    function: Mapped[SafetyFunction] = relationship(back_populates="assessment")

    @property
    def name(self) -> str:
        return self.function.name
