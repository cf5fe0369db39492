from datetime import date, datetime

from sqlalchemy import ForeignKey, Text
from sqlalchemy.orm import Mapped, mapped_column, relationship

from proofbook.core.performance_level import Category, required_level
from proofbook.plant.models import Tag
from proofbook.storage.database import Key, Model


class MachineFunction(Model):
    """A series of subsystems."""

    __tablename__ = "machine_functions"

    id: Mapped[Key]
    name: Mapped[str] = mapped_column(unique=True)
    description: Mapped[str]
    severity: Mapped[str]
    frequency: Mapped[str]
    avoidance: Mapped[str]
    reasons: Mapped[str]
    retired_at: Mapped[datetime | None]

    subsystems: Mapped[list["Subsystem"]] = relationship(
        back_populates="function", order_by="Subsystem.position", cascade="all, delete-orphan"
    )

    @property
    def required_pl(self) -> str:
        return required_level(severity=self.severity, frequency=self.frequency, avoidance=self.avoidance)

    @property
    def blocks(self) -> list["Block"]:
        return [block for subsystem in self.subsystems for block in subsystem.blocks]


class Subsystem(Model):
    """It has a declared PFH, or a category and blocks."""

    __tablename__ = "subsystems"

    id: Mapped[Key]
    function_id: Mapped[str] = mapped_column(ForeignKey("machine_functions.id"), index=True)
    position: Mapped[int]
    name: Mapped[str]
    declared_pfh: Mapped[float | None]
    declared_pl: Mapped[str | None]
    category: Mapped[Category | None] = mapped_column(Text)
    is_well_tried: Mapped[bool] = mapped_column(default=False)
    # The measures against common cause that are in place.
    ccf: Mapped[list[str]] = mapped_column(default=list)
    mttfd_cap_years: Mapped[float | None]
    tests_per_demand: Mapped[float | None]
    # Of a declared one.
    tag_id: Mapped[str | None] = mapped_column(ForeignKey("tags.id"), index=True)

    function: Mapped[MachineFunction] = relationship(back_populates="subsystems")
    tag: Mapped[Tag | None] = relationship()
    blocks: Mapped[list["Block"]] = relationship(
        back_populates="subsystem", order_by="Block.position", cascade="all, delete-orphan"
    )


class Block(Model):
    """It has an MTTFd, or a B10d with its operations. `channel` is "1", "2" or "test"."""

    __tablename__ = "blocks"

    id: Mapped[Key]
    subsystem_id: Mapped[str] = mapped_column(ForeignKey("subsystems.id"), index=True)
    position: Mapped[int]
    channel: Mapped[str]
    name: Mapped[str]
    dc: Mapped[float]
    mttfd_years: Mapped[float | None]
    b10d: Mapped[float | None]
    days_per_year: Mapped[float | None]
    hours_per_day: Mapped[float | None]
    cycle_s: Mapped[float | None]
    tag_id: Mapped[str | None] = mapped_column(ForeignKey("tags.id"), index=True)
    # With a tag, its device's own day is used.
    installed_on: Mapped[date | None]

    subsystem: Mapped[Subsystem] = relationship(back_populates="blocks")
    tag: Mapped[Tag | None] = relationship()
