"""Reference instruments: the calibrators, meters and gas bottles that tests rely on."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import Any

from flask_babel import gettext as _
from sqlalchemy import select
from sqlalchemy.orm import Mapped

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.errors import Conflict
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
