"""The reference instruments of a record, and whether they were valid on its day."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import select

from proofbook.plant.references import all_references
from proofbook.plant.settings import local_day
from proofbook.records.flags import raise_flags
from proofbook.records.format import Content
from proofbook.records.models import Record, RecordInstrument
from proofbook.storage.database import db, remembered


def uses_in(record: Record) -> Sequence[RecordInstrument]:
    return db.session.scalars(select(RecordInstrument).where(RecordInstrument.record_id == record.id)).all()


def uses_of(content: Content, *, finished_at: datetime) -> list[dict[str, Any]]:
    """The columns of each RecordInstrument."""
    uses = []
    for use in content.instruments:
        # The office may have corrected this certificate's expiry while the tablet was away.
        known = (
            each.valid_until
            for each in remembered(all_references)
            if (each.id, each.certificate) == (use.instrument, use.certificate)
        )
        had_expired = min([use.valid_until, *known]) < local_day(finished_at)
        uses.append(
            {
                "record_id": content.id,
                "instrument_id": use.instrument,
                "certificate": use.certificate,
                "had_expired": had_expired,
            }
        )
    return uses


def note_instruments(record: Record) -> None:
    """When a supervisor has confirmed another day."""
    for columns in uses_of(record.content, finished_at=record.finished_at):
        if db.session.merge(RecordInstrument(**columns)).had_expired:
            raise_flags(record, "instrument-expired")
