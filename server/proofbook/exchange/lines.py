"""A row's line in the preview, from the audit entries that it made."""

from collections.abc import Iterator, Sequence
from typing import Any

from proofbook.audit.models import Entry
from proofbook.audit.wording import Change, change_in_words
from proofbook.changes.wording import group_words
from proofbook.documents.tables import Row
from proofbook.exchange.outcomes import Line
from proofbook.storage.database import Model, db
from proofbook.web import formats
from proofbook.web.labels import LABELS

# These only repeat what the line's summary and its other values say.
_UNSAID = {
    "tag_id",
    "position",
    "pool_id",
    "failure_id",
    "device_id",
    "retests",
    "reporter_id",
    "last_seen_at",
    "noted_at",
    "suggested_class",
    "family",
    "user_name",
}
_DERIVED = {"pools", "failures"}
_SHARES = {"coverage", "partial_coverage"}


def _shown(key: str, value: Any) -> str:
    # A time of retiring, and a new failure's id, differ between the preview and the import.
    return "–" if value in (None, "") else "✓" if key.endswith(("_at", "failure_id")) else str(value)


def line_of(row: Row, summary: str, entries: Sequence[Entry]) -> Line:
    changed = [entry for entry in entries if entry.action != "created"]
    made = {entry.subject_id for entry in entries if entry.action == "created"}
    changes = [
        f"{key}: {_shown(key, before)} → {_shown(key, after)}"
        for entry in changed
        if entry.subject_id not in made
        for key, before, after in entry.changes
    ]
    kinds_made = {entry.subject_kind for entry in entries if entry.action == "created"}
    is_new = "sightings" in kinds_made or (not changes and bool(kinds_made - {"plans"}))
    return Line(row.number, "new" if is_new else "changed" if entries else "unchanged", summary, changes)


def _name_of(table: str, key: str, row_id: str) -> str:
    """Of the row that a column leads to."""
    column = Model.metadata.tables[table].columns.get(key)
    for link in column.foreign_keys if column is not None else ():
        model = next(each.class_ for each in Model.registry.mappers if each.local_table is link.column.table)
        return str(getattr(db.session.get(model, row_id), "name", row_id))
    return row_id


def _plain(table: str, key: str, value: Any) -> Any:
    """What the audit trail's wording would leave as a code."""
    if value is None:
        return None
    if key in _SHARES:
        return formats.percent(value)
    if not isinstance(value, str):
        return value
    if key.startswith("group "):
        return group_words(value)
    if table == "tags" and key in LABELS["parameter"] and key != "unit":
        return str(LABELS["setting"].get(value) or formats.decimal(value))
    return _name_of(table, key, value) if key.endswith("_id") else value


def _own_values(old: dict[str, str], new: dict[str, str]) -> Iterator[Change]:
    for name in old | new:
        if old.get(name) != new.get(name):
            yield Change(name, old.get(name, formats.NOTHING), new.get(name, formats.NOTHING))


def _values_in(entry: Entry, *, is_undated: bool) -> Iterator[Change]:
    table = entry.subject_kind
    is_created = entry.action == "created"
    # The day on which an undated tag is entered stands in for those that are not known.
    unsaid = _UNSAID | {"in_service_since", "installed_on"} if is_undated else _UNSAID
    for key, before, after in entry.changes:
        is_procedure = table == "plans" and key == "procedure_id"
        if key == "own_fields":
            yield from _own_values(before or {}, after or {})
            continue
        if key in unsaid or is_procedure or (is_created and (after is False or after == [])):
            continue
        change = change_in_words(table, key, _plain(table, key, before), _plain(table, key, after))
        # A tag can have several plans.
        prefix = f"{entry.subject_name.rpartition(' ')[2]}: " if table == "plans" else ""
        yield change._replace(title=prefix + change.title)


def values_in(entries: Sequence[Entry]) -> list[Change]:
    """Each value as it is stored, old beside new, in the reader's language."""
    # A new area or device type shows as a value of the row that brought it.
    has_tag = any(entry.tag_id for entry in entries)
    own = (each for each in entries if each.subject_kind not in _DERIVED and (each.tag_id or not has_tag))
    is_undated = any(key == "undated_on" and after for each in entries for key, _old, after in each.changes)
    return list(dict.fromkeys(change for entry in own for change in _values_in(entry, is_undated=is_undated)))
