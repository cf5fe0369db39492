from datetime import datetime
from typing import Any, Literal

from sqlalchemy import JSON, ColumnElement, ForeignKey, Text
from sqlalchemy.orm import Mapped, mapped_column, relationship

from proofbook.accounts.models import User
from proofbook.core.evaluate.shapes import ForceKind
from proofbook.core.failure_history import DOWN_STATES, FailureState
from proofbook.core.failures import FailureClass
from proofbook.plant.models import Device, Tag
from proofbook.records.documents import Document
from proofbook.records.models import Record
from proofbook.storage.database import Key, Model

RepairKind = Literal["repair", "no-fault-found"]


class Failure(Model):
    """One fault, however many saw it. `channel` counts from 1; None takes all of the tag's.

    All but its cause and its upgrade note follow from the tag's sightings, by core/failure_history.py.
    """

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
    state: Mapped[FailureState] = mapped_column(Text, default="needs-repair")
    cleared_at: Mapped[datetime | None]
    # What an upgrade changed in it, until a supervisor has seen that. One of the "upgrade-note" codes.
    upgrade_note: Mapped[str | None]

    tag: Mapped[Tag] = relationship()
    device: Mapped[Device] = relationship()
    confirmer: Mapped[User | None] = relationship()
    retest: Mapped[Record | None] = relationship()
    sightings: Mapped[list["Sighting"]] = relationship(
        back_populates="failure",
        order_by="(Sighting.seen_at, Sighting.last_seen_at, Sighting.mode, Sighting.id)",
    )

    @property
    def name(self) -> str:
        return f"{self.tag.name} {self.mode}"

    @property
    def takes_channel_down(self) -> bool:
        return self.state in DOWN_STATES

    @property
    def is_open(self) -> bool:
        return self.state != "closed"


IS_OPEN: ColumnElement[bool] = Failure.state != "closed"
TAKES_CHANNEL_DOWN: ColumnElement[bool] = Failure.state.in_(DOWN_STATES)


class Sighting(Model):
    """A fault seen in a record, or logged in the office without one. It has a class of its own."""

    __tablename__ = "sightings"

    id: Mapped[Key]
    failure_id: Mapped[str] = mapped_column(ForeignKey("failures.id"), index=True)
    record_id: Mapped[str | None] = mapped_column(ForeignKey("records.id"), index=True)
    seen_at: Mapped[datetime]
    # The keys of the record's items that failed.
    items: Mapped[list[str]]
    last_seen_at: Mapped[datetime]
    noted_at: Mapped[datetime]
    tag_id: Mapped[str] = mapped_column(ForeignKey("tags.id"), index=True)
    device_id: Mapped[str] = mapped_column(ForeignKey("devices.id"))
    channel: Mapped[int | None]
    mode: Mapped[str]
    found_by: Mapped[str]
    description: Mapped[str] = mapped_column(default="")
    # Who logged it in the office.
    reporter_id: Mapped[str | None] = mapped_column(ForeignKey("users.id"))
    suggested_class: Mapped[FailureClass] = mapped_column(Text)
    failure_class: Mapped[FailureClass] = mapped_column(Text)
    confirmer_id: Mapped[str | None] = mapped_column(ForeignKey("users.id"))
    confirmed_at: Mapped[datetime | None]
    # The fields of each `Retest` that can clear it, as they were when it was noted.
    retests: Mapped[list[dict[str, Any]]] = mapped_column(JSON)
    # A supervisor's split, and a supervisor's join to another sighting.
    stands_apart: Mapped[bool] = mapped_column(default=False)
    joined_to_id: Mapped[str | None]

    failure: Mapped[Failure] = relationship(back_populates="sightings")
    record: Mapped[Record | None] = relationship()
    tag: Mapped[Tag] = relationship()
    device: Mapped[Device] = relationship()
    reporter: Mapped[User | None] = relationship(foreign_keys=reporter_id)
    confirmer: Mapped[User | None] = relationship(foreign_keys=confirmer_id)

    @property
    def name(self) -> str:
        return f"{self.tag.name} {self.mode}"

    @property
    def reporter_ids(self) -> set[str]:
        if self.record:
            return self.record.content.authors
        return {self.reporter_id} if self.reporter_id else set()


class LoggedRepair(Model):
    """A repair, or a "no fault found", logged in the office. Those told of in records are read from there."""

    __tablename__ = "repairs"

    id: Mapped[Key]
    tag_id: Mapped[str] = mapped_column(ForeignKey("tags.id"), index=True)
    device_id: Mapped[str] = mapped_column(ForeignKey("devices.id"))
    channel: Mapped[int | None]
    family: Mapped[str]
    kind: Mapped[RepairKind] = mapped_column(Text)
    done_at: Mapped[datetime]
    description: Mapped[str]
    user_name: Mapped[str]
    # It was logged by mistake.
    retired_at: Mapped[datetime | None]

    tag: Mapped[Tag] = relationship()
    device: Mapped[Device] = relationship()

    @property
    def name(self) -> str:
        return self.tag.name


class Closure(Model):
    """Two people's word, on a document, that a fault is gone which no procedure can reveal."""

    __tablename__ = "closures"

    id: Mapped[Key]
    tag_id: Mapped[str] = mapped_column(ForeignKey("tags.id"), index=True)
    sighting_ids: Mapped[list[str]]
    document_id: Mapped[str] = mapped_column(ForeignKey("documents.id"))
    reason: Mapped[str]
    proposer_id: Mapped[str] = mapped_column(ForeignKey("users.id"))
    proposer_name: Mapped[str]
    proposed_at: Mapped[datetime]
    decider_name: Mapped[str] = mapped_column(default="")
    approved_at: Mapped[datetime | None]
    # It was rejected or taken back.
    retired_at: Mapped[datetime | None]

    tag: Mapped[Tag] = relationship()
    document: Mapped[Document] = relationship()

    @property
    def name(self) -> str:
        return self.tag.name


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
