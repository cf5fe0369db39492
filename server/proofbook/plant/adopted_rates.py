"""A rate below design was adopted on evidence, and goes when that evidence is changed."""

from sqlalchemy import ColumnElement, func, select

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.plant.models import Device, DeviceType, Pool
from proofbook.storage.database import db


def drop_rates_below_design(actor: User | None, *of_devices: ColumnElement[bool]) -> None:
    query = (
        select(Pool)
        .select_from(Device)
        .join(Device.type)
        .join(Pool, Pool.id == func.coalesce(Device.own_pool_id, DeviceType.pool_id))
        .where(Pool.adopted_lambda_du < DeviceType.lambda_du, *of_devices)
    )
    for pool in db.session.scalars(query).unique().all():
        trail.change(actor, pool, {"adopted_lambda_du": None})
