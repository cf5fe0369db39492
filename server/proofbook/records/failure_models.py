from datetime import datetime

from sqlalchemy import ColumnElement, ForeignKey, Text, or_
from sqlalchemy.orm import Mapped, mapped_column, relationship

from proofbook.accounts.models import User
from proofbook.core.evaluate.shapes import ForceKind
from proofbook.core.failures import DANGEROUS, FailureClass
from proofbook.plant.models import Device, Tag
from proofbook.records.models import Record
from proofbook.storage.database import Key, Model


class Failure(Model):
    """One fault, however many records saw it. `channel` counts from 1; None takes all of the tag's."""

    __tablename__ = "failures"

    id: Mapped[Key]
    tag_id: Mapped[str] = mapped_column(ForeignKey("tags.id"), index=True)
    device_id: Mapped[str] = mapped_column(ForeignKey("devices.id"))
    channel: Mapped[int | None]
    mode: Mapped[str]
    cause: Mapped[str | None]
    found_by: Mapped[str]
    found_at: Mapped[datetime]
    description: Mapped[str] = mapped_column(default="")
    suggested_class: Mapped[FailureClass] = mapped_column(Text)
    failure_class: Mapped[FailureClass] = mapped_column(Text)
    confirmer_id: Mapped[str | None] = mapped_column(ForeignKey("users.id"))
    confirmed_at: Mapped[datetime | None]
    repair: Mapped[str] = mapped_column(default="")
    repaired_at: Mapped[datetime | None]
    # The approved pass that puts the channel back in service.
    retest_id: Mapped[str | None] = mapped_column(ForeignKey("records.id"))

    tag: Mapped[Tag] = relationship()
    device: Mapped[Device] = relationship()
    confirmer: Mapped[User | None] = relationship()
    retest: Mapped[Record | None] = relationship()
    sightings: Mapped[list["Sighting"]] = relationship(back_populates="failure", order_by="Sighting.seen_at")

    @property
    def name(self) -> str:
        return f"{self.tag.name} {self.mode}"

    @property
    def takes_channel_down(self) -> bool:
        return self.failure_class in DANGEROUS and self.retest_id is None

    @property
    def is_open(self) -> bool:
        """A repair closes a harmless failure. A dangerous one needs its retest."""
        return self.takes_channel_down or (self.retest_id is None and self.repaired_at is None)


IS_OPEN: ColumnElement[bool] = Failure.retest_id.is_(None) & or_(
    Failure.failure_class.in_(DANGEROUS), Failure.repaired_at.is_(None)
)


class Sighting(Model):
    """A failure seen in a record, or logged in the office without one."""

    __tablename__ = "sightings"

    id: Mapped[Key]
    failure_id: Mapped[str] = mapped_column(ForeignKey("failures.id"), index=True)
    record_id: Mapped[str | None] = mapped_column(ForeignKey("records.id"), index=True)
    seen_at: Mapped[datetime]
    # The keys of the record's items that failed.
    items: Mapped[list[str]]

    failure: Mapped[Failure] = relationship(back_populates="sightings")
    record: Mapped[Record | None] = relationship()


class Force(Model):
    """A force, bypass, simulation or removed fuse that was still on when its record was signed."""

    __tablename__ = "forces"

    id: Mapped[Key]
    tag_id: Mapped[str] = mapped_column(ForeignKey("tags.id"), index=True)
    record_id: Mapped[str] = mapped_column(ForeignKey("records.id"))
    key: Mapped[str]
    kind: Mapped[ForceKind] = mapped_column(Text)
    description: Mapped[str]
    user_name: Mapped[str]
    on_at: Mapped[datetime]
    handover: Mapped[str]
    cleared_at: Mapped[datetime | None]
    # The approved amendment that logs it off; None if a supervisor did.
    off_record_id: Mapped[str | None] = mapped_column(ForeignKey("records.id"))

    tag: Mapped[Tag] = relationship()
    record: Mapped[Record] = relationship(foreign_keys=record_id)

    @property
    def name(self) -> str:
        return f"{self.tag.name} {self.kind}"
