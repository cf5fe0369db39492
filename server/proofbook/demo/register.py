"""Puts the sample boiler into the register, with dates counted back from today."""

from datetime import date, timedelta
from typing import Any

from sqlalchemy import select

from proofbook.core.intervals import add_months
from proofbook.core.pfd import Part
from proofbook.demo.boiler import ALARM_TYPE, FUNCTIONS, LOGIC_SOLVER, POSITIONS, Position
from proofbook.plant.functions import GroupDesign, add_function
from proofbook.plant.models import DeviceType, Tag
from proofbook.plant.register import add_device_type, add_plan, add_tag
from proofbook.storage.database import db

YEARS_IN_SERVICE = 10
# Left out of the last outage.
OVERDUE = ("XV-1420", "M-1703")


def _add_plans(tag: Tag, position: Position, n: int, today: date) -> None:
    def ago(months: int) -> date:
        return add_months(today, -months) + timedelta(days=12 + n % 5)

    if position.procedure == "hart-loop-test":
        partial: dict[str, Any] = {
            "procedure_id": position.procedure,
            "interval_months": 60,
            "tested_before": ago(60 if n < 14 else 24),
        }
        add_plan(None, tag, kind="partial", coverage=0.6, coverage_source="Sample figure", **partial)
        add_plan(
            None,
            tag,
            kind="full",
            procedure_id="pressure-calibration",
            interval_months=120,
            tested_before=ago(120 if n in (12, 13) else 72),
        )
    else:
        months = 120 if position.name == LOGIC_SOLVER else 24
        last = ago(26 if position.name in OVERDUE else 48 if position.name == LOGIC_SOLVER else 24)
        add_plan(
            None,
            tag,
            kind="full",
            procedure_id=position.procedure,
            interval_months=months,
            tested_before=last,
        )


def _groups(vote: str, part: Part, tags: dict[str, Tag], types: dict[str, DeviceType]) -> list[GroupDesign]:
    """The voted devices, and the cards that they are wired to."""
    needed, *names = vote.split()
    members = [(tags[name], channel + 1) for name in names for channel in range(tags[name].channel_count)]
    card = "F3330" if part == "final-element" else "F3236" if names[0].startswith("HS") else "F6217"
    devices = GroupDesign(name=", ".join(names), part=part, needed=int(needed), members=members)
    cards = GroupDesign(
        name=f"{card}: {devices.name}",
        part="logic",
        needed=int(needed),
        members=members,
        card_type=types[card],
    )
    return [devices, cards] if part == "sensor" else [cards, devices]


def add_boiler(today: date) -> None:
    add_device_type(None, **ALARM_TYPE)
    types = {each.model: each for each in db.session.scalars(select(DeviceType))}
    tags = {}
    for n, position in enumerate(POSITIONS):
        tags[position.name] = add_tag(
            None,
            name=position.name,
            description=position.description,
            area=position.area,
            parameters=position.parameters,
            device_type=types[position.model],
            serial=f"{48211 + 37 * n:07}",
            installed_on=add_months(today, -12 * YEARS_IN_SERVICE),
        )
        _add_plans(tags[position.name], position, n, today)
    solver = GroupDesign(name=LOGIC_SOLVER, part="logic", needed=1, members=[(tags[LOGIC_SOLVER], 1)])
    for name, description, required_sil, sensors, final_elements in FUNCTIONS:
        outputs = [group for vote in final_elements for group in _groups(vote, "final-element", tags, types)]
        groups = [*_groups(sensors, "sensor", tags, types), solver, *outputs]
        add_function(None, name=name, description=description, required_sil=required_sil, groups=groups)
