"""What the calculation needs of the register, as plain values that can be kept, shared and varied."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date, datetime, timedelta
from functools import cache
from sys import intern
from typing import Any, NamedTuple

from sqlalchemy import Text, cast, func, select

from proofbook.core.failures import DANGEROUS
from proofbook.core.field_rate import observed_hours
from proofbook.core.pfd import Part
from proofbook.core.sil import Mode
from proofbook.plant.function_models import GroupMember, SafetyFunction, VotedGroup
from proofbook.plant.models import Device, DeviceType, Plan, Tag
from proofbook.plant.settings import current_plant, day_starts
from proofbook.records.failure_models import Failure, Force
from proofbook.records.models import Record
from proofbook.storage.database import Query, rows_of

Ids = Collection[str] | None


class TypeFacts(NamedTuple):
    id: str
    manufacturer: str
    model: str
    lambda_du: float | None
    lambda_dd: float
    sff_percent: float | None
    element_type: str
    sil_limit: int | None
    assumes_partial_strokes: bool
    life_years: int
    pool_id: str
    source: str
    year: int | None

    @property
    def name(self) -> str:
        return f"{self.manufacturer} {self.model}"


class PlanFacts(NamedTuple):
    id: str
    tag_id: str
    kind: str
    procedure_id: str
    interval_months: int
    coverage: float | None
    counted_from: datetime
    due_on: date
    tested_before: date | None


class Service(NamedTuple):
    """One device's part of its pool's evidence. `hours` counts each of its channels."""

    device_id: str
    tag_id: str
    type_id: str
    pool_id: str
    hours: float
    failures: int


class Down(NamedTuple):
    """An open dangerous failure with its mode, or a force with its kind and its record's id."""

    is_force: bool
    channel: int | None
    id: str
    code: str


class TagFacts(NamedTuple):
    id: str
    name: str
    channels: tuple[str, ...]
    is_retired: bool
    type_id: str
    pool_id: str
    installed_at: datetime
    full: PlanFacts | None
    partial: PlanFacts | None
    services: tuple[Service, ...]
    downs: tuple[Down, ...]

    @property
    def plans(self) -> list[PlanFacts]:
        """The shorter one first."""
        return [plan for plan in (self.partial, self.full) if plan]

    def with_interval(self, kind: str, months: int) -> "TagFacts":
        """A partial test is never less frequent than the full one."""
        full = self.full and self.full._replace(interval_months=months) if kind == "full" else self.full
        partial = self.partial
        if partial:
            wanted = months if kind == "partial" else partial.interval_months
            partial = partial._replace(interval_months=min(wanted, full.interval_months if full else wanted))
        return self._replace(full=full, partial=partial)


class GroupFacts(NamedTuple):
    name: str
    part: Part
    needed: int
    beta: float
    beta_d: float
    mttr_h: float
    card_type_id: str | None
    declared_figure: float | None
    declared_interval_months: int | None
    # Each is a tag's id and a channel.
    members: tuple[tuple[str, int], ...]


class FunctionFacts(NamedTuple):
    id: str
    name: str
    description: str
    required_sil: int
    mode: Mode
    retired_at: datetime | None
    groups: tuple[GroupFacts, ...]

    @property
    def tag_ids(self) -> set[str]:
        return {tag_id for group in self.groups for tag_id, _channel in group.members}


def _columns(model: Any, names: tuple[str, ...]) -> list[Any]:
    return [getattr(model, name) for name in names]


def _rows(query: Query, key: Any, ids: Ids) -> list[Any]:
    return rows_of(query if ids is None else query.where(key.in_(ids)))


def read_types() -> dict[str, TypeFacts]:
    return {row[0]: TypeFacts._make(row) for row in rows_of(select(*_columns(DeviceType, TypeFacts._fields)))}


def _members(listed: str) -> tuple[tuple[str, int], ...]:
    members = sorted(
        (int(position), intern(tag_id), int(channel))
        for position, tag_id, channel in map(str.split, listed.split(","))
    )
    return tuple(member[1:] for member in members)


def read_functions(ids: Ids) -> dict[str, FunctionFacts]:
    # Groups and members in one query, as a change makes a function's groups anew.
    member = (
        cast(GroupMember.position, Text) + " " + GroupMember.tag_id + " " + cast(GroupMember.channel, Text)
    )
    members = (
        select(func.aggregate_strings(member, ","))
        .where(GroupMember.group_id == VotedGroup.id)
        .scalar_subquery()
    )
    query = select(VotedGroup.function_id, members, *_columns(VotedGroup, GroupFacts._fields[:-1])).order_by(
        VotedGroup.position
    )
    groups, parsed = defaultdict(list), cache(_members)
    for function_id, listed, *own in _rows(query, VotedGroup.function_id, ids):
        groups[function_id].append(GroupFacts._make((*own, parsed(listed))))
    rows = _rows(select(*_columns(SafetyFunction, FunctionFacts._fields[:-1])), SafetyFunction.id, ids)
    return {row[0]: FunctionFacts._make((*row, tuple(groups[row[0]]))) for row in rows}


def _last_complete(*, is_partial: bool) -> Any:
    """For a query of devices and plans. It is one look into an index, however long the history."""
    is_of_them = (
        Record.tag_id == Plan.tag_id,
        Record.procedure_id == Plan.procedure_id,
        Record.device_id == Device.id,
    )
    query = select(Record.tested_at).where(
        *is_of_them, Record.is_partial == is_partial, Record.state == "approved", Record.is_complete
    )
    return query.order_by(Record.tested_at.desc()).limit(1).scalar_subquery()


class _History:
    """What each device's tests and failures have shown."""

    def __init__(self, ids: Ids) -> None:
        self.since, self.start_of = current_plant().failure_records_since, day_starts()
        query = select(Device.id, Plan.id, _last_complete(is_partial=False), _last_complete(is_partial=True))
        query = query.join(Plan, Plan.tag_id == Device.tag_id).where(Plan.retired_at.is_(None))
        self.tests = {row[:2]: row[2:] for row in _rows(query, Device.tag_id, ids)}
        self.hidden: dict[str, list[datetime]] = defaultdict(list)
        self.downs: dict[str, list[Down]] = defaultdict(list)
        names = ("id", "tag_id", "device_id", "channel", "mode", "failure_class", "found_at", "retest_id")
        for failure in _rows(
            select(*_columns(Failure, names)).where(Failure.failure_class.in_(DANGEROUS)), Failure.tag_id, ids
        ):
            if failure.failure_class == "dangerous-undetected":
                self.hidden[failure.device_id].append(failure.found_at)
            if failure.retest_id is None:
                self.downs[failure.tag_id].append(Down(False, failure.channel, failure.id, failure.mode))
        forces = select(Force.tag_id, Force.record_id, Force.kind).where(Force.cleared_at.is_(None))
        for tag_id, record_id, kind in _rows(forces, Force.tag_id, ids):
            self.downs[tag_id].append(Down(True, None, record_id, kind))

    def _last_test(
        self, device_id: str, installed_on: date, removed_on: date | None, plan: PlanFacts | None
    ) -> datetime | None:
        if plan is None:
            return None
        before, (whole, partial) = plan.tested_before, self.tests.get((device_id, plan.id), (None, None))
        times = (
            whole,
            partial if plan.kind == "partial" else None,
            self.start_of(before) if before and installed_on <= before <= (removed_on or before) else None,
        )
        return max(filter(None, times), default=None)

    def hours(
        self,
        device_id: str,
        installed_on: date,
        removed_on: date | None,
        full: PlanFacts | None,
        partial: PlanFacts | None,
    ) -> float:
        last_full, last_partial = (
            self._last_test(device_id, installed_on, removed_on, plan) for plan in (full, partial)
        )
        last_seen = max(filter(None, (last_full, last_partial, *self.hidden[device_id])), default=None)
        if removed_on:
            # A replacement may have been entered after tests that the tablet put down to the old device.
            last_full, last_seen = (
                each and min(each, self.start_of(removed_on + timedelta(days=1)))
                for each in (last_full, last_seen)
            )
        return observed_hours(
            start=self.start_of(max(installed_on, self.since)),
            last_full_test=last_full,
            last_seen=last_seen,
            coverage=(partial.coverage or 0.0) if partial else 1.0,
        )


def read_tags(ids: Ids) -> dict[str, TagFacts]:
    """Retired ones too: they keep their hours."""
    tags = _rows(select(Tag.id, Tag.name, Tag.parameters["channels"], Tag.retired_at), Tag.id, ids)
    in_use = select(*_columns(Plan, PlanFacts._fields)).where(Plan.retired_at.is_(None))
    plans = {row[1:3]: PlanFacts._make(row) for row in _rows(in_use, Plan.tag_id, ids)}
    pool_id = func.coalesce(Device.own_pool_id, DeviceType.pool_id)
    query = select(Device.tag_id, Device.id, Device.type_id, pool_id, Device.installed_on, Device.removed_on)
    devices = defaultdict(list)
    for row in _rows(query.join(DeviceType).order_by(Device.position), Device.tag_id, ids):
        devices[row[0]].append(row)
    history, found = _History(ids), {}
    for tag_id, name, channels, retired_at in tags:
        full, partial, count = (
            plans.get((tag_id, "full")),
            plans.get((tag_id, "partial")),
            len(channels or ()) or 1,
        )
        services = tuple(
            Service(
                device_id,
                tag_id,
                type_id,
                pool,
                count * history.hours(device_id, since, until, full, partial),
                len(history.hidden[device_id]),
            )
            for _tag, device_id, type_id, pool, since, until in devices[tag_id]
        )
        found[tag_id] = TagFacts(
            id=tag_id,
            name=name,
            channels=tuple(channels or ()),
            is_retired=retired_at is not None,
            type_id=services[-1].type_id,
            pool_id=services[-1].pool_id,
            installed_at=history.start_of(devices[tag_id][-1].installed_on),
            full=full,
            partial=partial,
            services=services,
            downs=tuple(sorted(history.downs[tag_id], key=lambda down: (down.is_force, down.id, down.code))),
        )
    return found
