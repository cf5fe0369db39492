"""A cause or an effect that fails in a test of a whole function is a failure of its own tag."""

from collections.abc import Sequence

from flask_babel import force_locale
from flask_babel import gettext as _
from sqlalchemy import select

from proofbook.audit.models import Entry
from proofbook.core.end_to_end import tags_that_failed
from proofbook.plant.models import Tag
from proofbook.plant.settings import current_plant, local_day
from proofbook.records.failure_rows import refresh
from proofbook.records.findings import new_sighting
from proofbook.records.models import Record
from proofbook.storage.database import MOST_NAMED, db


def _failed_in(record: Record | None) -> dict[str, str]:
    if not (record and record.version and record.results):
        return {}
    return tags_that_failed(record.version.definition, record.content.tag.parameters, record.results)


def _report(record: Record, tag: Tag, mode: str) -> None:
    day = local_day(record.tested_at)
    with force_locale(current_plant().language):
        description = _(
            "It did not work in the test of %(function)s, recorded on %(tag)s.",
            function=record.content.tag.parameters.get("function", ""),
            tag=record.tag.name,
        )
    sighting = new_sighting(
        tag,
        next((each for each in reversed(tag.devices) if each.installed_on < day), tag.devices[0]),
        {"mode": mode, "class": "dangerous-undetected", "channel": None, "items": []},
        found_by="test",
        description=description,
        reporter_id=record.signer_id,
        seen_at=record.tested_at,
        last_seen_at=record.finished_at,
    )
    refresh(None, tag, [sighting])


def follow_function_tests(entries: Sequence[Entry]) -> None:
    """Bad news counts as soon as it arrives. An amendment reports only what its original did not."""
    ids = [each.subject_id for each in entries if (each.subject_kind, each.action) == ("records", "received")]
    for start in range(0, len(ids), MOST_NAMED):
        has_failed = (Record.as_found == "fail") | (Record.as_left == "fail")
        query = select(Record).where(Record.id.in_(ids[start : start + MOST_NAMED]), has_failed)
        for record in db.session.scalars(query).all():
            known = (
                _failed_in(db.session.get(Record, record.content.amends.id)) if record.content.amends else {}
            )
            for tag_id, mode in _failed_in(record).items():
                if tag_id not in known and (tag := db.session.get(Tag, tag_id)):
                    _report(record, tag, mode)
