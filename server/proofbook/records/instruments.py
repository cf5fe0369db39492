"""The reference instruments of a record, and whether they were valid on its day."""

from collections.abc import Sequence

from sqlalchemy import select

from proofbook.plant.references import all_references
from proofbook.plant.settings import local_day
from proofbook.records.flags import raise_flags
from proofbook.records.models import Record, RecordInstrument
from proofbook.storage.database import db, remembered


def uses_in(record: Record) -> Sequence[RecordInstrument]:
    return db.session.scalars(select(RecordInstrument).where(RecordInstrument.record_id == record.id)).all()


def note_instruments(record: Record, *, is_new: bool = False) -> None:
    """Again when a supervisor has confirmed another day."""
    for use in record.content.instruments:
        known = next((each for each in remembered(all_references) if each.id == use.instrument), None)
        # The office may have corrected this certificate's expiry while the tablet was away.
        is_same = known and known.certificate == use.certificate
        valid_until = min(use.valid_until, known.valid_until) if known and is_same else use.valid_until
        had_expired = valid_until < local_day(record.finished_at)
        (db.session.add if is_new else db.session.merge)(
            RecordInstrument(
                record_id=record.id,
                instrument_id=use.instrument,
                certificate=use.certificate,
                had_expired=had_expired,
            )
        )
        if had_expired:
            raise_flags(record, "instrument-expired")
