"""Adding to the register."""

from datetime import date
from typing import Any

from flask_babel import gettext as _
from sqlalchemy import select

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.errors import BadInput
from proofbook.plant.models import Area, Device, DeviceType, Plan, PlanKind, Pool, Tag
from proofbook.storage.database import db


@trail.transaction()
def add_device_type(actor: User | None, *, manufacturer: str, model: str, **figures: Any) -> DeviceType:
    pool = trail.add(actor, Pool(name=f"{manufacturer} {model}"))
    return trail.add(actor, DeviceType(manufacturer=manufacturer, model=model, pool=pool, **figures))


@trail.transaction()
def add_tag(
    actor: User | None,
    *,
    name: str,
    description: str,
    area: str,
    parameters: dict[str, Any],
    device_type: DeviceType,
    serial: str,
    installed_on: date,
) -> Tag:
    place = db.session.scalar(select(Area).where(Area.name == area)) or trail.add(actor, Area(name=area))
    tag = trail.add(actor, Tag(name=name, description=description, area=place, parameters=parameters))
    trail.add(actor, Device(tag=tag, position=1, type=device_type, serial=serial, installed_on=installed_on))
    return tag


@trail.transaction()
def add_plan(
    actor: User | None,
    tag: Tag,
    *,
    procedure_id: str,
    kind: PlanKind,
    interval_months: int,
    coverage: float | None = None,
    coverage_source: str = "",
    tested_before: date | None = None,
) -> Plan:
    if kind != "maintenance" and tag.plan(kind):
        raise BadInput(_("A tag has at most one full and one partial test plan."))
    if (kind == "partial") != (coverage is not None):
        raise BadInput(_("A partial test needs a coverage, and the other kinds take none."))
    plan = Plan(
        tag=tag,
        procedure_id=procedure_id,
        kind=kind,
        interval_months=interval_months,
        coverage=coverage,
        coverage_source=coverage_source,
        tested_before=tested_before,
    )
    return trail.add(actor, plan)
