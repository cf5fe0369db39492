"""Puts the sample boiler into the register, with dates counted back from today."""

from dataclasses import replace
from datetime import date, timedelta

from sqlalchemy import select

from proofbook.core.intervals import add_months
from proofbook.core.pfd import Part
from proofbook.demo.boiler import ALARM_TYPE, FUNCTIONS, LOGIC_SOLVER, POSITIONS, REFERENCES, Position
from proofbook.plant.areas import area_named
from proofbook.plant.device_types import add_device_type
from proofbook.plant.functions import GroupDesign, add_function
from proofbook.plant.models import DeviceType, Plan, Tag
from proofbook.plant.plans import PlanDesign, set_plans
from proofbook.plant.references import save_reference
from proofbook.plant.register import add_tag
from proofbook.storage.database import db

YEARS_IN_SERVICE = 10
# Left out of the last outage.
OVERDUE = ("XV-1420", "M-1703")


def _plans(position: Position, n: int, today: date, *, has_history: bool) -> list[PlanDesign]:
    def ago(months: int) -> date:
        return add_months(today, -months) + timedelta(days=12 + n % 5)

    if position.procedure != "hart-loop-test":
        months = 120 if position.name == LOGIC_SOLVER else 24
        last = ago(26 if position.name in OVERDUE else 48 if position.name == LOGIC_SOLVER else 24)
        return [
            PlanDesign(
                kind="full", procedure_id=position.procedure, interval_months=months, tested_before=last
            )
        ]
    # Tested at every outage, which ten years of results show to be more than it needs.
    is_cautious = has_history and position.model == "3051T"
    return [
        PlanDesign(
            kind="partial",
            procedure_id=position.procedure,
            interval_months=24 if is_cautious else 60,
            coverage=0.6,
            coverage_source="Sample figure",
            tested_before=ago(60 if n < 14 and not is_cautious else 24),
        ),
        PlanDesign(
            kind="full",
            procedure_id="pressure-calibration",
            interval_months=120,
            tested_before=ago(108 if n in (12, 13) else 72),
        ),
    ]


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


def add_boiler(today: date, *, has_history: bool) -> dict[Plan, date]:
    """Returns each plan's last test. With a history to come, the plans are not credited with it."""
    last_tests: dict[Plan, date] = {}
    add_device_type(None, **ALARM_TYPE)
    for n, (name, months_left) in enumerate(REFERENCES, 1):
        save_reference(
            None,
            None,
            {
                "name": name,
                "serial": f"R-{n:03}",
                "certificate": f"SAMPLE-{n}",
                "valid_until": add_months(today, months_left),
            },
        )
    types = {each.model: each for each in db.session.scalars(select(DeviceType))}
    tags = {}
    for n, position in enumerate(POSITIONS):
        tags[position.name] = add_tag(
            None,
            name=position.name,
            description=position.description,
            area=area_named(None, position.area),
            parameters=position.parameters,
            device_type=types[position.model],
            serial=f"{48211 + 37 * n:07}",
            in_service_since=add_months(today, -12 * YEARS_IN_SERVICE),
        )
        designs = _plans(position, n, today, has_history=has_history)
        set_plans(
            None,
            tags[position.name],
            [replace(each, tested_before=None) for each in designs] if has_history else designs,
        )
        last_tests |= {
            plan: each.tested_before or today
            for plan, each in zip(tags[position.name].plans, designs, strict=True)
        }
    solver = GroupDesign(name=LOGIC_SOLVER, part="logic", needed=1, members=[(tags[LOGIC_SOLVER], 1)])
    for name, description, required_sil, sensors, final_elements in FUNCTIONS:
        outputs = [group for vote in final_elements for group in _groups(vote, "final-element", tags, types)]
        groups = [*_groups(sensors, "sensor", tags, types), solver, *outputs]
        add_function(None, name=name, description=description, required_sil=required_sil, groups=groups)
    return last_tests
