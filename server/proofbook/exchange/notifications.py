"""The maintenance system's fault notifications as a spreadsheet. The aliases are SAP's headings."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from flask_babel import gettext as _
from flask_babel import lazy_gettext
from sqlalchemy import select
from sqlalchemy.orm import joinedload

from proofbook.audit import trail
from proofbook.documents.cells import Day, Name, Serial
from proofbook.documents.fields import Words
from proofbook.documents.tables import Column, Row
from proofbook.exchange.importing import Exchange
from proofbook.exchange.register import tags_by_name
from proofbook.notifications.models import Notification
from proofbook.notifications.queries import tag_ids_by_location
from proofbook.plant.lookup import TagNames
from proofbook.plant.models import Tag
from proofbook.plant.settings import require_past
from proofbook.storage.database import db
from proofbook.web.formats import day


def _number_key(number: str) -> str:
    """SAP pads its numbers with zeros in some lists, and not in others."""
    return number.lower().lstrip("0")


class Notifications(Exchange):
    title = lazy_gettext("Notifications")
    lead = lazy_gettext(
        "Fault notifications from the maintenance system, such as SAP. They wait in a queue for a supervisor."
    )
    columns = (
        Column(
            "notification",
            lazy_gettext("Notification"),
            Serial(),
            True,
            ("notifictn", "notification number", "ilmoitus", "ilmoitusnumero", "vikailmoitus"),
        ),
        Column(
            "noted_on",
            lazy_gettext("Day"),
            Day(),
            True,
            ("Notif.date", "notification date", "date", "Ilm.pvm", "ilmoituspäivä", "pvm", "päivämäärä"),
        ),
        Column(
            "location",
            lazy_gettext("Location"),
            Name(),
            aliases=("Functional Loc.", "functional location", "toimintopaikka"),
            help=lazy_gettext("A tag's name, or the value of one of its own fields."),
        ),
        Column("tag", lazy_gettext("Tag"), Name(), aliases=("tunnus", "positiotunnus")),
        Column("description", lazy_gettext("Description"), Words(), aliases=("short text", "lyhyt teksti")),
    )

    tags = cached_property(lambda self: tags_by_name())
    tag_names = cached_property(lambda self: TagNames(self.tags))
    located = cached_property(lambda self: tag_ids_by_location())

    @cached_property
    def known(self) -> dict[str, Notification]:
        return {_number_key(each.name): each for each in db.session.scalars(select(Notification))}

    def key_of(self, row: Row) -> str:
        return _number_key(row.values["notification"])

    def _tag(self, *texts: str) -> Tag | None:
        for text in texts:
            tag: Tag | None = self.tags.get(self.tag_names.key_of(text))
            if tag:
                return tag
            if tag_id := self.located.get(text.lower()):
                return db.session.get_one(Tag, tag_id)
        return None

    def take(self, rows: Sequence[Row]) -> str:
        """One that has been decided stays as it is, and so does a match."""
        cells = rows[0].values
        require_past(cells["noted_on"], field="noted_on")
        location = cells.get("location") or cells.get("tag") or ""
        description = cells.get("description") or ""
        tag = self._tag(cells.get("tag") or "", location)
        notification = self.known.get(self.key_of(rows[0]))
        if notification is None:
            notification = Notification(
                name=cells["notification"],
                noted_on=cells["noted_on"],
                location=location,
                description=description,
                tag=tag,
            )
            trail.add(self.actor, notification)
        elif notification.state == "open":
            values = {
                "noted_on": cells["noted_on"],
                "location": location or notification.location,
                "description": description or notification.description,
                "tag": notification.tag or tag,
            }
            trail.change(self.actor, notification, values)
        if notification.tag is None and notification.state == "open":
            self.notes.append(_("Some notifications name no known tag. They are kept for a person to match."))
        place = notification.tag.name if notification.tag else _("No tag yet")
        return f"{notification.name}, {day(notification.noted_on)}: {place}"

    def values(self) -> Iterator[dict[str, Any]]:
        query = select(Notification).options(joinedload(Notification.tag)).order_by(Notification.name)
        for each in db.session.scalars(query).all():
            yield {
                "notification": each.name,
                "noted_on": each.noted_on,
                "location": each.location,
                "tag": each.tag and each.tag.name,
                "description": each.description,
            }
