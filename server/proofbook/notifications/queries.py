"""Reading notifications, and finding their tags."""

from collections import defaultdict

from sqlalchemy import Select, select
from sqlalchemy.orm import contains_eager

from proofbook.notifications.models import Notification
from proofbook.plant.models import Tag
from proofbook.storage.database import rows_of


def listed_notifications() -> Select[Notification]:
    """The open ones first, and of those the oldest."""
    query = select(Notification).outerjoin(Notification.tag).options(contains_eager(Notification.tag))
    return query.order_by(Notification.state != "open", Notification.noted_on, Notification.name)


def open_notifications() -> Select[Notification]:
    return listed_notifications().where(Notification.state == "open")


def tag_ids_by_location() -> dict[str, str]:
    """In lower case: what own fields and earlier notifications say. A text that fits two tags fits neither."""
    fitting = defaultdict(set)
    for tag_id, fields in rows_of(select(Tag.id, Tag.own_fields).where(Tag.own_fields.is_not(None))):
        for text in fields.values():
            fitting[text.lower()].add(tag_id)
    matched = select(Notification.location, Notification.tag_id).where(Notification.tag_id.is_not(None))
    for location, tag_id in rows_of(matched):
        fitting[location.lower()].add(tag_id)
    return {location: ids.pop() for location, ids in fitting.items() if location and len(ids) == 1}
