"""An outage's work list as plain rows, which are quick to read by the thousand."""

import json
from collections.abc import Iterable
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple

from sqlalchemy import ColumnElement, Text, cast, select
from sqlalchemy.orm import aliased

from proofbook.accounts.models import User
from proofbook.core.evaluate.items import lacking_parameters
from proofbook.outages.models import Outage, WorkItem
from proofbook.plant.models import Area, Plan, Tag
from proofbook.procedures.library import current_procedures, current_versions, version_with_hash
from proofbook.storage.database import rows_of

_Full = aliased(Plan)
_IS_FULL_PLAN = (_Full.tag_id == Tag.id) & (_Full.kind == "full") & _Full.retired_at.is_(None)


class NamedTag(NamedTuple):
    id: str
    name: str
    description: str


class Listed(NamedTuple):
    id: str
    tag_id: str
    procedure_id: str
    is_partial: bool
    work_order: str
    assignee_id: str | None
    assignee_name: str | None
    tag_name: str
    description: str
    area_id: str
    area_name: str
    full_procedure_id: str | None
    required_since: datetime | None = None

    @property
    def tag(self) -> NamedTag:
        return NamedTag(self.tag_id, self.tag_name, self.description)

    @property
    def name(self) -> str:
        return f"{self.tag_name} {self.procedure_id}"


class Due(NamedTuple):
    tag_id: str
    tag_name: str
    procedure_id: str
    kind: str
    due_on: date


def _is_on(outage: Outage) -> ColumnElement[bool]:
    return (WorkItem.outage_id == outage.id) & WorkItem.dropped_at.is_(None)


def listed_tests(outage: Outage, *on_tags: ColumnElement[bool]) -> list[Listed]:
    own = (getattr(WorkItem, name) for name in Listed._fields[:6])
    query = select(
        *own,
        User.name,
        Tag.name,
        Tag.description,
        Area.id,
        Area.name,
        _Full.procedure_id,
        WorkItem.required_since,
    )
    query = (
        query.join(WorkItem.tag).join(Tag.area).outerjoin(WorkItem.assignee).outerjoin(_Full, _IS_FULL_PLAN)
    )
    return list(
        map(
            Listed._make,
            rows_of(query.where(_is_on(outage), *on_tags).order_by(Tag.name, WorkItem.procedure_id)),
        )
    )


def left_out(outage: Outage) -> list[Due]:
    """What falls due before the next outage, and is not on this one's list. A full test covers the partial one."""

    def is_listed(plan: type[Plan]) -> ColumnElement[bool]:
        is_enough = ~WorkItem.is_partial | (plan.kind != "full")
        return (
            select(WorkItem.id)
            .where(
                _is_on(outage),
                WorkItem.tag_id == Tag.id,
                WorkItem.procedure_id == plan.procedure_id,
                is_enough,
            )
            .exists()
        )

    is_covered = (
        (Plan.kind == "partial")
        & _Full.id.is_not(None)
        & ((_Full.due_on < outage.next_outage_on) | is_listed(_Full))
    )
    query = (
        select(Tag.id, Tag.name, Plan.procedure_id, Plan.kind, Plan.due_on)
        .select_from(Plan)
        .join(Plan.tag)
        .outerjoin(_Full, _IS_FULL_PLAN)
    )
    query = query.where(
        Plan.due_on < outage.next_outage_on,
        Plan.retired_at.is_(None),
        Tag.retired_at.is_(None),
        ~is_listed(Plan),
        ~is_covered,
    )
    return list(map(Due._make, rows_of(query.order_by(Tag.name, Plan.procedure_id))))


def minutes_of(items: Iterable[Listed]) -> int:
    procedures = current_procedures()
    return sum(procedures[item.procedure_id]["minutes"] for item in items)


@lru_cache(maxsize=20_000)
def _lacks(procedure_sha256: str, parameters: str) -> list[str]:
    version = version_with_hash(procedure_sha256)
    return lacking_parameters(version.definition, json.loads(parameters)) if version else []


def lacking(outage: Outage) -> dict[str, list[str]]:
    """By the test's id, the tag parameters without which it cannot be completed."""
    hashes = {key: version.sha256 for key, version in current_versions().items()}
    query = (
        select(WorkItem.id, WorkItem.procedure_id, cast(Tag.parameters, Text))
        .join(WorkItem.tag)
        .where(_is_on(outage))
    )
    return {
        key: names
        for key, procedure_id, parameters in rows_of(query)
        if (names := _lacks(hashes[procedure_id], parameters))
    }
