"""Reference instruments: the calibrators, meters and gas bottles that tests rely on."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import Any

from flask_babel import gettext as _
from sqlalchemy import ForeignKey, select
from sqlalchemy.orm import Mapped, mapped_column, relationship

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.errors import BadInput, Conflict
from proofbook.plant.settings import require_past
from proofbook.storage.database import Key, Model, db


class ReferenceInstrument(Model):
    """A record copies the certificate and the expiry, so a new calibration does not change old records."""

    __tablename__ = "reference_instruments"

    id: Mapped[Key]
    name: Mapped[str]
    serial: Mapped[str]
    certificate: Mapped[str]
    valid_until: Mapped[date]
    retired_at: Mapped[datetime | None]


class Recall(Model):
    """An instrument was found out of tolerance. Tests made with it since its last good calibration are in doubt."""

    __tablename__ = "recalls"

    id: Mapped[Key]
    instrument_id: Mapped[str] = mapped_column(ForeignKey("reference_instruments.id"))
    last_good_on: Mapped[date]
    found_on: Mapped[date]
    description: Mapped[str]
    # It was logged by mistake, or the error was shown not to matter.
    retired_at: Mapped[datetime | None]

    instrument: Mapped[ReferenceInstrument] = relationship()

    @property
    def name(self) -> str:
        return self.instrument.name


def all_references() -> Sequence[ReferenceInstrument]:
    return db.session.scalars(
        select(ReferenceInstrument).order_by(ReferenceInstrument.name, ReferenceInstrument.serial)
    ).all()


def reference_like(cells: Mapping[str, Any]) -> ReferenceInstrument | None:
    wanted = (cells["name"].lower(), cells["serial"].lower())
    return next(
        (each for each in all_references() if (each.name.lower(), each.serial.lower()) == wanted), None
    )


@trail.transaction()
def save_reference(
    actor: User | None, reference: ReferenceInstrument | None, cells: Mapping[str, Any]
) -> ReferenceInstrument:
    if reference_like(cells) not in (None, reference):
        raise Conflict(_("There is already one with this name and serial number."), field="serial")
    values = {key: cells[key] for key in ("name", "serial", "certificate", "valid_until")}
    if reference is None:
        return trail.add(actor, ReferenceInstrument(**values))
    trail.change(actor, reference, values)
    return reference


def recalls_of(reference: ReferenceInstrument) -> Sequence[Recall]:
    query = select(Recall).where(Recall.instrument_id == reference.id)
    return db.session.scalars(query.order_by(Recall.found_on.desc())).all()


@trail.transaction()
def log_recall(
    actor: User, reference: ReferenceInstrument, *, last_good_on: date, found_on: date, description: str
) -> Recall:
    require_past(found_on, field="found_on")
    if last_good_on > found_on:
        raise BadInput(_("The last good calibration cannot come after the finding."), field="last_good_on")
    recall = Recall(
        instrument=reference, last_good_on=last_good_on, found_on=found_on, description=description
    )
    return trail.add(actor, recall)
