from datetime import date, datetime
from typing import Literal

from sqlalchemy import ForeignKey, Text, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from proofbook.plant.models import Tag
from proofbook.records.failure_models import Sighting
from proofbook.storage.database import Key, Model

State = Literal["open", "classed", "dismissed"]


class Notification(Model):
    """`name` is its number in the maintenance system. It bears on no figure until it is classed as a failure."""

    __tablename__ = "notifications"

    id: Mapped[Key]
    name: Mapped[str] = mapped_column(unique=True)
    noted_on: Mapped[date]
    # As the maintenance system names the place.
    location: Mapped[str]
    description: Mapped[str]
    # From an imported list of tests. Its tag is unproven until this is decided, or a later test has passed.
    is_failed_test: Mapped[bool] = mapped_column(default=False, server_default=false())
    # None until the location has been matched.
    tag_id: Mapped[str | None] = mapped_column(ForeignKey("tags.id"))
    state: Mapped[State] = mapped_column(Text, default="open")
    sighting_id: Mapped[str | None] = mapped_column(ForeignKey("sightings.id"))
    reason: Mapped[str] = mapped_column(default="")
    decider_name: Mapped[str] = mapped_column(default="")
    decided_at: Mapped[datetime | None]

    tag: Mapped[Tag | None] = relationship()
    sighting: Mapped[Sighting | None] = relationship()
