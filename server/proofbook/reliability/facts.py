"""What the calculation needs of the register, as plain values that can be kept, shared and varied."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date, datetime
from functools import cache
from sys import intern
from typing import Any, NamedTuple

from sqlalchemy import Text, cast, func, select

from proofbook.core.pfd import Part
from proofbook.core.retests import tests_the_device
from proofbook.core.sil import Mode
from proofbook.plant.function_models import GroupMember, SafetyFunction, VotedGroup
from proofbook.plant.models import Device, DeviceType, Plan, Tag
from proofbook.plant.schedule import undated_clause
from proofbook.plant.settings import local_day
from proofbook.records.failure_models import TAKES_CHANNEL_DOWN, Failure, Force, Sighting
from proofbook.records.forces import IS_UNSIGNED
from proofbook.records.models import DraftReport
from proofbook.records.revealing import described_procedures
from proofbook.reliability.service_hours import ServiceHours
from proofbook.required_tests.models import RequiredTest
from proofbook.storage.database import Query, db, rows_of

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
    # Of `hours`, those that only its failures vouch for, as `core.field_rate.undiluted` takes them.
    untested: tuple[tuple[float, ...], ...] = ()


class Down(NamedTuple):
    """An open dangerous failure with its mode, or a force with its kind and its record's id.

    What a tablet reports from unsigned work has a blank id.
    """

    is_force: bool
    channel: int | None
    id: str
    code: str


class RequiredFacts(NamedTuple):
    """A test that is due at once. The last three are for the partner of a failed channel."""

    cause: str
    procedure_id: str
    since: date
    failed_tag_id: str | None
    failed_channel: int | None
    exposure: float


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
    installed_on: date | None = None
    required: tuple[RequiredFacts, ...] = ()
    # A full or partial plan whose test shows that the device works.
    has_proof_test: bool = True
    # The procedures of the proof tests that have neither a pass nor a day of entering service to count from.
    undated: tuple[str, ...] = ()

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
    detected_fault_trips: bool | None = None


class FunctionFacts(NamedTuple):
    id: str
    name: str
    description: str
    required_sil: int
    mode: Mode
    retired_at: datetime | None
    groups: tuple[GroupFacts, ...]
    demands_per_year: float | None = None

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
    own = (members if name == "members" else getattr(VotedGroup, name) for name in GroupFacts._fields)
    query = select(VotedGroup.function_id, *own).order_by(VotedGroup.position)
    groups = defaultdict(list)
    parsed = cache(_members)
    for function_id, *columns, listed, detected_fault_trips in _rows(query, VotedGroup.function_id, ids):
        groups[function_id].append(GroupFacts._make((*columns, parsed(listed), detected_fault_trips)))
    names = tuple(name for name in FunctionFacts._fields if name != "groups")
    rows = _rows(select(*_columns(SafetyFunction, names)), SafetyFunction.id, ids)
    return {row.id: FunctionFacts(**row._asdict(), groups=tuple(groups[row.id])) for row in rows}


def _in_order(downs: Iterable[Down]) -> tuple[Down, ...]:
    return tuple(sorted(downs, key=lambda down: (down.is_force, down.id, down.code, down.channel or 0)))


def reported_downs() -> dict[str, tuple[Down, ...]]:
    """By tag: the forces and failures of unsigned work. They leave no entry in the audit chain."""
    query = select(DraftReport.tag_id, DraftReport.forces, DraftReport.failures).where(IS_UNSIGNED)
    downs: dict[str, set[Down]] = defaultdict(set)
    for tag_id, forces, failures in rows_of(query):
        downs[tag_id].update(Down(True, None, "", each["kind"]) for each in forces)
        for each in failures or ():
            downs[each["tag_id"]].add(Down(False, each["channel"], "", each["mode"]))
    return {tag_id: _in_order(each) for tag_id, each in downs.items() if each}


def _read_downs(ids: Ids) -> dict[str, list[Down]]:
    downs = defaultdict(list)
    failures = select(Failure.tag_id, Failure.channel, Failure.id, Failure.mode).where(TAKES_CHANNEL_DOWN)
    for failure in _rows(failures, Failure.tag_id, ids):
        downs[failure.tag_id].append(Down(False, failure.channel, failure.id, failure.mode))
    forces = select(Force.tag_id, Force.record_id, Force.kind).where(Force.cleared_at.is_(None))
    for tag_id, record_id, kind in _rows(forces, Force.tag_id, ids):
        downs[tag_id].append(Down(True, None, record_id, kind))
    for tag_id, reported in reported_downs().items():
        downs[tag_id] += reported
    return downs


def _read_required(ids: Ids) -> dict[str, list[RequiredFacts]]:
    query = select(RequiredTest, Sighting).outerjoin(RequiredTest.sighting)
    query = query if ids is None else query.where(RequiredTest.tag_id.in_(ids))
    found = defaultdict(list)
    for required, sighting in db.session.execute(
        query.order_by(RequiredTest.since, RequiredTest.cause, RequiredTest.id)
    ):
        facts = RequiredFacts(
            cause=required.cause,
            procedure_id=required.procedure_id,
            since=local_day(required.since),
            failed_tag_id=sighting.tag_id if sighting else None,
            failed_channel=sighting.channel if sighting else None,
            exposure=required.exposure or 0.0,
        )
        found[required.tag_id].append(facts)
    return found


def _read_undated(ids: Ids) -> dict[str, list[str]]:
    query = (
        select(Plan.tag_id, Plan.procedure_id)
        .join(Plan.tag)
        .where(undated_clause(), Plan.retired_at.is_(None), Plan.kind != "maintenance")
        .order_by(Plan.kind)
    )
    found = defaultdict(list)
    for row in _rows(query, Plan.tag_id, ids):
        found[row.tag_id].append(row.procedure_id)
    return found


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
    evidence = ServiceHours(ids)
    downs = _read_downs(ids)
    required = _read_required(ids)
    undated = _read_undated(ids)
    telling = {key for key, procedure in described_procedures().items() if tests_the_device(procedure)}
    found = {}
    for tag_id, name, channels, retired_at in tags:
        full = plans.get((tag_id, "full"))
        partial = plans.get((tag_id, "partial"))
        count = len(channels or ()) or 1
        services = tuple(
            Service(
                device_id,
                tag_id,
                type_id,
                pool,
                *evidence.service(device_id, since, until, full, partial, channels=count),
            )
            for _tag, device_id, type_id, pool, since, until in devices[tag_id]
        )
        installed_on = devices[tag_id][-1].installed_on
        found[tag_id] = TagFacts(
            id=tag_id,
            name=name,
            channels=tuple(channels or ()),
            is_retired=retired_at is not None,
            type_id=services[-1].type_id,
            pool_id=services[-1].pool_id,
            installed_at=evidence.start_of(installed_on),
            full=full,
            partial=partial,
            services=services,
            downs=_in_order(downs[tag_id]),
            installed_on=installed_on,
            undated=tuple(undated.get(tag_id, ())),
            required=tuple(required.get(tag_id, ())),
            has_proof_test=any(plan and plan.procedure_id in telling for plan in (full, partial)),
        )
    return found
