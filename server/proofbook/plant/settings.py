"""The plant itself: its name and its calendar."""

from datetime import date, datetime, time
from zoneinfo import ZoneInfo

from sqlalchemy import select

from proofbook import clock
from proofbook.audit import trail
from proofbook.plant.models import Plant
from proofbook.storage.database import db


def find_plant() -> Plant | None:
    if db.session.info.get("plant") is None:
        db.session.info["plant"] = db.session.scalar(select(Plant))
    plant: Plant | None = db.session.info["plant"]
    return plant


def current_plant() -> Plant:
    plant = find_plant()
    assert plant is not None, "A plant is created before it is served."
    return plant


def local_day(moment: datetime) -> date:
    return moment.astimezone(current_plant().zone).date()


def start_of(day: date) -> datetime:
    return datetime.combine(day, time(), current_plant().zone)


def today() -> date:
    return local_day(clock.now())


@trail.transaction()
def create_plant(
    *,
    name: str,
    time_zone: str,
    language: str,
    is_sample: bool = False,
    failure_records_since: date | None = None,
) -> Plant:
    since = failure_records_since or clock.now().astimezone(ZoneInfo(time_zone)).date()
    plant = Plant(
        name=name, time_zone=time_zone, language=language, is_sample=is_sample, failure_records_since=since
    )
    return trail.add(None, plant)
