"""Each table's rows against what the audit trail says that they hold."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import selectinload, subqueryload

from proofbook.audit import trail
from proofbook.audit.models import AuditEntry
from proofbook.audit.subjects import SUBJECTS
from proofbook.plant.function_models import GroupMember, SafetyFunction, VotedGroup
from proofbook.plant.functions import described
from proofbook.plant.models import Tag
from proofbook.plant.schedule import schedule_of
from proofbook.plant.sharing import disagreeing_groups
from proofbook.storage.database import Model, db, streamed

_GONE = ("removed", "discarded")
# evidence.py checks these.
_OWN_CHECKS = ("records", "submissions")
_ABSENT = (None, "")
_GROUP_FACTS = re.compile(
    r"""
      ;\ [a-z-]+;\ [0-9]+oo[0-9]+\ of                            # the part and the vote
    | \#[0-9]+(?=[,;])                                           # a member's channel
    | ;\ card(?=\ )                                              # that it is made of I/O cards
    | ;\ (?:beta|mttr|declared|detected_fault|trip_direction|shared)\w*\ [^;]+
    """,
    re.VERBOSE,
)


def _as_logged(value: Any) -> Any:
    return json.loads(json.dumps(value, default=trail.as_logged))


def _replayed(entries: Iterator[Any], links: dict[str, str]) -> tuple[dict[str, Any] | None, bool]:
    """A row's values by the trail, or None if it is gone; and whether the trail gave all of them."""
    values: dict[str, Any] | None = {}
    is_whole = False
    for entry in entries:
        after = json.loads(entry.after or "{}")
        is_whole = is_whole or entry.action == "created"
        # The trail names the row that a link leads to, and not its id.
        after |= {column: ... for link, column in links.items() if link in after}
        values = None if entry.action in _GONE else {**(values or {}), **after}
    return values, is_whole


def _when_added(column: Any) -> Any:
    """What a row that is older than the column got from the migration, and so from no audit entry."""
    return column.default.arg if column.server_default is not None and column.default else None


def _altered(model: type[Model], name: str) -> Iterator[str]:
    table, links = model.__table__, trail.links_of(model)
    columns = [
        each.name
        for each in table.columns
        if each.name != "id" and not (each.info.get("secret") or each.info.get("unaudited"))
    ]
    fields = (AuditEntry.subject_id, AuditEntry.subject_name, AuditEntry.action, AuditEntry.after)
    logged = streamed(
        select(*fields)
        .where(AuditEntry.subject_kind == name)
        .order_by(AuditEntry.subject_id, AuditEntry.number)
    )
    unlogged = {row[0] for row in streamed(select(table.c.id))}
    for row_id, group in groupby(logged, key=lambda entry: entry.subject_id):
        entries = list(group)
        (values, is_whole), what = (
            _replayed(iter(entries), links),
            f"{name}: {entries[-1].subject_name} ({row_id})",
        )
        row = db.session.connection().execute(select(table).where(table.c.id == row_id)).mappings().first()
        unlogged.discard(row_id)
        if (row is None) != (values is None):
            yield f"{what} has been {'deleted' if row is None else 'put back'}."
        elif row and values:
            for column in (
                each for each in columns if each in values or (is_whole and name != "procedure_versions")
            ):
                expected = values[column] if column in values else _when_added(table.c[column])
                found = _as_logged(row[column])
                if (
                    expected is not ...
                    and found != expected
                    and not (found in _ABSENT and expected in _ABSENT)
                ):
                    yield f"{what} has {column} = {str(found)[:80]}, and the audit trail says {str(expected)[:80]}."
    yield from (f"{name}: {row_id} is not in the audit trail." for row_id in sorted(unlogged))


def altered_rows() -> Iterator[str]:
    for mapper in sorted(Model.registry.mappers, key=lambda each: each.class_.__tablename__):
        name = mapper.class_.__tablename__
        if name in SUBJECTS and name not in _OWN_CHECKS:
            yield from _altered(mapper.class_, name)


def altered_due_dates() -> Iterator[str]:
    for tag in db.session.scalars(select(Tag).options(subqueryload(Tag.all_plans))):
        for plan in tag.plans:
            if (plan.counted_from, plan.due_on) != schedule_of(plan):
                yield f"plans: {plan.name}: its due date does not follow from its tests."


def altered_groups() -> Iterator[str]:
    logged: dict[str, dict[str, str]] = defaultdict(dict)
    changes = (
        select(AuditEntry).where(AuditEntry.subject_kind == "safety_functions").order_by(AuditEntry.number)
    )
    for (entry,) in streamed(changes):
        logged[entry.subject_id] |= {
            key: after for key, _before, after in entry.plain.changes if key.startswith("group ")
        }
    members = selectinload(SafetyFunction.groups).selectinload(VotedGroup.members).joinedload(GroupMember.tag)
    for function in db.session.scalars(select(SafetyFunction).options(members)):
        found, expected = (
            {key: _unnamed(words) for key, words in side.items() if words}
            for side in (described(function.groups), logged[function.id])
        )
        if found != expected:
            yield f"safety_functions: {function.name}: its groups are not those in the audit trail."
    for name in disagreeing_groups():
        yield f"voted_groups: {name}: the functions that share it do not have the same group."


def _unnamed(group: str) -> list[str]:
    """All of its description but the names: tags and cards may have been renamed since."""
    return _GROUP_FACTS.findall(group)
