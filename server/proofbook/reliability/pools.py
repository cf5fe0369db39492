"""Each pool's hours in service and dangerous undetected failures."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from sqlalchemy import func, select

from proofbook.core.field_rate import Evidence, observed_hours
from proofbook.plant.models import Device, Plan, Pool, Tag
from proofbook.plant.settings import current_plant, start_of
from proofbook.records.failure_models import Failure
from proofbook.records.models import Record
from proofbook.storage.database import db

# By device, procedure, and whether the run was a partial one.
LatestTests = Mapping[tuple[str, str | None, bool], datetime]


@dataclass(frozen=True, kw_only=True)
class Service:
    """One device's part of the evidence. `hours` counts each of its channels."""

    device: Device
    hours: float
    failures: Sequence[Failure]


@dataclass(frozen=True, kw_only=True)
class PoolState:
    pool: Pool
    services: Sequence[Service]

    @cached_property
    def evidence(self) -> Evidence:
        return Evidence(
            design_lambda_du=max(service.device.type.lambda_du or 0.0 for service in self.services),
            adopted_lambda_du=self.pool.adopted_lambda_du,
            failures=sum(len(service.failures) for service in self.services),
            hours=sum(service.hours for service in self.services),
        )


def _last_test(device: Device, plan: Plan | None, tests: LatestTests) -> datetime | None:
    if plan is None:
        return None
    before = plan.tested_before
    was_in_place = before and device.installed_on <= before <= (device.removed_on or before)
    extents = (False,) if plan.kind == "full" else (False, True)
    times = (
        *(tests.get((device.id, plan.procedure_id, is_partial)) for is_partial in extents),
        start_of(before) if before and was_in_place else None,
    )
    return max(filter(None, times), default=None)


def _service(device: Device, tests: LatestTests, failures: Sequence[Failure]) -> Service:
    full, partial = device.tag.plan("full"), device.tag.plan("partial")
    last_full = _last_test(device, full, tests)
    seen = (last_full, _last_test(device, partial, tests), *(failure.found_at for failure in failures))
    hours = observed_hours(
        start=start_of(max(device.installed_on, current_plant().failure_records_since)),
        last_full_test=last_full,
        last_seen=max(filter(None, seen), default=None),
        coverage=(partial.coverage or 0.0) if partial else 1.0,
    )
    return Service(device=device, hours=hours * device.tag.channel_count, failures=failures)


def pool_states(tags: Sequence[Tag], failures: Sequence[Failure]) -> dict[str, PoolState]:
    """By pool id, for the pools that have or had devices. Give retired tags too: they keep their hours."""
    latest = (
        select(Record.device_id, Record.procedure_id, Record.is_partial, func.max(Record.tested_at))
        .where(Record.state == "approved", Record.is_complete)
        .group_by(Record.device_id, Record.procedure_id, Record.is_partial)
    )
    tests = {
        (device_id, procedure_id, is_partial): at
        for device_id, procedure_id, is_partial, at in db.session.execute(latest)
    }
    hidden = defaultdict(list)
    for failure in failures:
        if failure.failure_class == "dangerous-undetected":
            hidden[failure.device_id].append(failure)
    services = defaultdict(list)
    for device in (device for tag in tags for device in tag.devices):
        services[device.pool_id].append(_service(device, tests, hidden[device.id]))
    pools = db.session.scalars(select(Pool).order_by(Pool.name))
    return {
        pool.id: PoolState(pool=pool, services=services[pool.id]) for pool in pools if pool.id in services
    }
