"""Failures as a spreadsheet: a row for each time that one was seen, with its repair."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import fields
from functools import cached_property
from typing import Any

from flask_babel import gettext as _
from flask_babel import lazy_gettext
from sqlalchemy import select
from sqlalchemy.orm import contains_eager, joinedload

from proofbook.core.failures import CLASSES, family_of
from proofbook.documents.cells import Day
from proofbook.documents.fields import Count, Words
from proofbook.documents.tables import Column, Row
from proofbook.exchange.importing import Exchange
from proofbook.exchange.register import tags_by_name
from proofbook.plant.columns import TAG
from proofbook.plant.lookup import TagNames, unknown_tag
from proofbook.plant.models import Tag
from proofbook.plant.settings import current_plant, local_day
from proofbook.records.failure_models import Sighting
from proofbook.records.past_failures import PastFailure, needs_no_second_person, note_past_failure
from proofbook.storage.database import db
from proofbook.web.coded import Coded
from proofbook.web.formats import day
from proofbook.web.labels import label


def _past_failure(row: Row) -> PastFailure:
    given = {each.name: row.values.get(each.name) for each in fields(PastFailure)}
    values: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
    return PastFailure(**values)


def _worst_first(row: Row) -> int:
    """Of two rows for one sighting, the first gives its class. A blank one may be the worst."""
    return CLASSES.index(row.values.get("failure_class") or CLASSES[0])


class PastFailures(Exchange):
    title = lazy_gettext("Past failures")
    lead = lazy_gettext(
        "A row for each failure, with its repair. A dangerous one keeps its channel down until a later test has passed."
    )
    columns = (
        TAG,
        Column(
            "found_on",
            lazy_gettext("Found on"),
            Day(),
            True,
            ("date", "failure date", "pvm", "päivämäärä", "vikapäivä", "havaittu"),
        ),
        Column("mode", lazy_gettext("Failure mode"), Coded("mode"), True, ("vikatyyppi",)),
        Column(
            "failure_class",
            lazy_gettext("Class"),
            Coded("class"),
            aliases=("vikaluokka",),
            help=lazy_gettext("If blank, it is suggested from the mode and the trip direction."),
        ),
        Column(
            "found_by",
            lazy_gettext("How it was found"),
            Coded("found-by"),
            help=lazy_gettext("If blank, casual observation."),
        ),
        Column(
            "channel",
            lazy_gettext("Channel"),
            Count(low=1, high=100),
            help=lazy_gettext("Its number. If blank, all of the tag's channels."),
        ),
        Column("cause", lazy_gettext("Cause"), Coded("cause")),
        Column("description", lazy_gettext("Description"), Words(), aliases=("vikakuvaus",)),
        Column("repaired_on", lazy_gettext("Repaired on"), Day(), aliases=("repair date", "korjauspäivä")),
        Column("repair", lazy_gettext("What was repaired"), Words(), aliases=("korjaus", "toimenpide")),
    )
    # One fault can be on two rows, as when two people saw it.
    spans_rows = True
    needs_all_rows = False

    tags = cached_property(lambda self: tags_by_name())
    tag_names = cached_property(lambda self: TagNames(self.tags))

    def key_of(self, row: Row) -> Hashable:
        cells = row.values
        tag_key = self.tag_names.key_of(cells["tag"])
        return tag_key, cells["found_on"], family_of(cells["mode"]), cells.get("channel")

    def _tag(self, row: Row) -> Tag | None:
        tag: Tag | None = self.tags.get(self.tag_names.key_of(row.values["tag"]))
        return tag

    def is_free(self, rows: Sequence[Row]) -> bool:
        """Whether the rows need no second person. Those of unknown tags are refused, and change nothing."""
        tagged = ((self._tag(row), row) for row in rows)
        return all(needs_no_second_person(tag, _past_failure(row)) for tag, row in tagged if tag)

    def _note(self, past: PastFailure, sighting: Sighting) -> None:
        if past.failure_class not in (None, sighting.failure_class):
            self.notes.append(
                _(
                    "The failure of %(tag)s on %(day)s has another class here: %(name)s. A supervisor changes a class.",
                    tag=sighting.tag.name,
                    day=day(past.found_on),
                    name=label(sighting.failure_class, "class"),
                )
            )
        if sighting.failure.takes_channel_down:
            self.notes.append(
                _("Some of these keep a channel down: no repair is known, or no pass after the repair.")
            )
        if past.found_on < (since := current_plant().failure_records_since):
            self.notes.append(
                _(
                    "Failures from before %(day)s count, but the hours of that time do not. If this list is "
                    "complete from an earlier day, give that day under Plant.",
                    day=day(since),
                )
            )

    def take(self, rows: Sequence[Row]) -> str:
        tag = self._tag(rows[0])
        if tag is None:
            raise unknown_tag(rows[0].values["tag"])
        for self.row in sorted(rows, key=_worst_first):
            past = _past_failure(self.row)
            sighting = note_past_failure(self.actor, tag, past)
        self._note(past, sighting)
        words = (
            label(sighting.mode, "mode"),
            label(sighting.failure_class, "class"),
            label(sighting.failure.state, "failure-state"),
        )
        return f"{tag.name} {day(past.found_on)}: " + " · ".join(words)

    def values(self) -> Iterator[dict[str, Any]]:
        query = select(Sighting).join(Sighting.tag).order_by(Tag.name, Sighting.seen_at, Sighting.mode)
        loading = (contains_eager(Sighting.tag), joinedload(Sighting.failure))
        for sighting in db.session.scalars(query.options(*loading)).all():
            failure = sighting.failure
            repaired_at = failure.repaired_at
            is_repaired = repaired_at is not None and local_day(repaired_at) >= local_day(sighting.seen_at)
            yield {
                "tag": sighting.tag.name,
                "found_on": local_day(sighting.seen_at),
                "mode": sighting.mode,
                "failure_class": sighting.failure_class,
                "found_by": sighting.found_by,
                "channel": sighting.channel,
                "cause": failure.cause,
                "description": sighting.description,
                "repaired_on": local_day(repaired_at) if repaired_at and is_repaired else None,
                "repair": failure.repair if is_repaired else None,
            }
