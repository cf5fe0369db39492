from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, Text
from sqlalchemy.orm import Mapped, mapped_column, relationship

from proofbook.plant.models import Tag
from proofbook.records.failure_models import Sighting
from proofbook.storage.database import Key, Model

RequirementCause = Literal[
    "partner", "replaced", "re-ranged", "tighter-limit", "instrument", "unseen", "failed-test"
]


class RequiredTest(Model):
    """It follows from the tag's history, and is deleted when an approved pass has answered it."""

    __tablename__ = "required_tests"

    id: Mapped[Key]
    tag_id: Mapped[str] = mapped_column(ForeignKey("tags.id"), index=True)
    cause: Mapped[RequirementCause] = mapped_column(Text)
    since: Mapped[datetime]
    # Any of these will do, and the first is the one to plan. With none, any test of the device will.
    procedure_ids: Mapped[list[str]]
    # A partial run is enough.
    is_partial: Mapped[bool]
    # The ids of the demanding options that it must be run with.
    conditions: Mapped[list[str]]
    # For a partner: the hidden failure, and the share of its time that this tag went untested too.
    sighting_id: Mapped[str | None] = mapped_column(ForeignKey("sightings.id"))
    exposure: Mapped[float | None]
    # An upgrade leaves the stored due dates as they were.
    moves_due_date: Mapped[bool]

    tag: Mapped[Tag] = relationship()
    sighting: Mapped[Sighting | None] = relationship()

    @property
    def name(self) -> str:
        return f"{self.tag.name} {self.procedure_id}".strip()

    @property
    def procedure_id(self) -> str:
        return self.procedure_ids[0] if self.procedure_ids else ""
