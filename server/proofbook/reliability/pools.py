"""Pools of devices whose failures are counted together, and each one's evidence."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from flask_babel import gettext as _
from sqlalchemy import select

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.core.field_rate import Evidence, undiluted
from proofbook.errors import BadInput
from proofbook.plant.lookup import named
from proofbook.plant.models import Pool, Tag
from proofbook.reliability.facts import Service, TagFacts, TypeFacts
from proofbook.storage.database import db, rows_of


@dataclass(frozen=True, kw_only=True)
class PoolState:
    id: str
    name: str
    services: Sequence[Service]
    evidence: Evidence
    as_operated: float
    has_unrated_types: bool


def pool_states(tags: Mapping[str, TagFacts], types: Mapping[str, TypeFacts]) -> dict[str, PoolState]:
    """By id, for the pools that have or had devices."""
    services = defaultdict(list)
    for tag in sorted(tags.values(), key=lambda tag: tag.name):
        for service in tag.services:
            services[service.pool_id].append(service)
    states = {}
    for pool_id, name, adopted in rows_of(
        select(Pool.id, Pool.name, Pool.adopted_lambda_du).order_by(Pool.name)
    ):
        if members := services.get(pool_id):
            rates = [types[type_id].lambda_du or 0.0 for type_id in {each.type_id for each in members}]
            seen = Evidence(
                design_lambda_du=max(rates),
                adopted_lambda_du=adopted,
                failures=sum(each.failures for each in members),
                hours=math.fsum(each.hours for each in members),
            )
            evidence = undiluted(seen, [brought for each in members for brought in each.untested])
            states[pool_id] = PoolState(
                id=pool_id,
                name=name,
                services=members,
                evidence=evidence,
                as_operated=evidence.as_operated,
                has_unrated_types=not all(rates),
            )
    return states


@trail.transaction()
def move_to_pool(actor: User, tags: Sequence[Tag], *, name: str | None, reason: str) -> None:
    """With no name, back to their types' pools. A tag's earlier devices of the same type go with it."""
    actor.require("engineer")
    if not reason:
        raise BadInput(_("Give a reason."), code="reason-needed", field="reason")
    pool = (named(Pool, name) or trail.add(actor, Pool(name=name), reason=reason)) if name else None
    for tag in tags:
        for device in (each for each in tag.devices if each.type is tag.device.type):
            old_id = device.pool_id
            if trail.change(actor, device, {"own_pool_id": pool and pool.id}, reason=reason):
                # An adopted rate rested on the pool as it was.
                for pool_id in (old_id, device.pool_id):
                    trail.change(
                        actor, db.session.get_one(Pool, pool_id), {"adopted_lambda_du": None}, reason=reason
                    )
