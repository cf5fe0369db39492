"""An import is all or nothing. Its preview is the same import, rolled back."""

import hashlib
import json
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal

from flask_babel import gettext as _

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.audit.models import Entry
from proofbook.documents.tables import Column, Row, Table, read_table
from proofbook.documents.writing import Cell
from proofbook.errors import BadInput, Conflict, Refusal


class Exchange(ABC):
    """One kind of spreadsheet. An object serves one import or one export."""

    title: ClassVar[Any]
    lead: ClassVar[Any]
    columns: ClassVar[Sequence[Column]]
    # Whether rows with the same key belong together. Otherwise they are a mistake.
    spans_rows = False

    def __init__(self, actor: User | None = None) -> None:
        self.actor = actor
        self.notes: list[str] = []
        # The row that a refusal is about, where several are taken together.
        self.row: Row | None = None

    @abstractmethod
    def key_of(self, row: Row) -> Hashable: ...

    @abstractmethod
    def take(self, rows: Sequence[Row]) -> str:
        """Applies the rows of one key, and says in a line what they now stand for."""

    @abstractmethod
    def values(self) -> Iterable[Mapping[str, Any]]: ...

    def export(self) -> Iterator[list[Cell]]:
        yield [column.key for column in self.columns]
        for values in self.values():
            cells = ((column, values.get(column.key)) for column in self.columns)
            yield [None if value is None else column.field.write(value) for column, value in cells]


@dataclass(frozen=True)
class Line:
    row: int
    status: Literal["new", "changed", "unchanged"]
    summary: str
    changes: Sequence[str]


@dataclass
class Outcome:
    lines: list[Line] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def counts(self) -> Counter[str]:
        return Counter(line.status for line in self.lines)

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(
            json.dumps([[line.row, line.status, line.changes] for line in self.lines]).encode()
        ).hexdigest()

    @property
    def totals(self) -> str:
        return _(
            "New: %(new)d. Changed: %(changed)d. Unchanged: %(unchanged)d.",
            **{key: self.counts[key] for key in ("new", "changed", "unchanged")},
        )


def _shown(key: str, value: Any) -> str:
    # A time of retiring differs between the preview and the import.
    return "–" if value in (None, "") else "✓" if key.endswith("_at") else str(value)


def _line(row: Row, summary: str, entries: Sequence[Entry]) -> Line:
    changed = [entry for entry in entries if entry.action != "created"]
    made = {entry.subject_id for entry in entries if entry.action == "created"}
    changes = [
        f"{key}: {_shown(key, before)} → {_shown(key, after)}"
        for entry in changed
        if entry.subject_id not in made
        for key, before, after in entry.changes
    ]
    is_new = not changes and any(
        entry.action == "created" and entry.subject_kind != "plans" for entry in entries
    )
    return Line(row.number, "new" if is_new else "changed" if entries else "unchanged", summary, changes)


def _take_all(exchange: Exchange, table: Table) -> list[Line]:
    units: dict[Hashable, list[Row]] = {}
    for row in table.rows:
        unit = units.setdefault(exchange.key_of(row), [])
        if unit and not exchange.spans_rows:
            table.fault(
                row.number, exchange.columns[0].key, _("Row %(row)d has the same one.", row=unit[0].number)
            )
        else:
            unit.append(row)
    lines = []
    for rows in units.values():
        exchange.row = None
        try:
            with trail.watching() as entries:
                summary = exchange.take(rows)
            lines.append(_line(rows[0], summary, entries))
        except Refusal as refusal:
            table.fault((exchange.row or rows[0]).number, refusal.field, refusal.message)
    return lines


def import_table(
    exchange: Exchange, content: bytes, *, name: str, is_preview: bool = False, seen: str | None = None
) -> Outcome:
    """`seen` is the fingerprint of the preview that the user has agreed to."""
    table, outcome = read_table(content, exchange.columns, name=name), Outcome()
    if not table.rows and not table.problems:
        outcome.notes.append(_("There are no rows under the headings."))
    with trail.rehearsal() if is_preview else trail.transaction():
        outcome.lines = _take_all(exchange, table)
        table.require_sound()
        outcome.notes += [*table.notes, *dict.fromkeys(exchange.notes)]
        if seen not in (None, outcome.fingerprint):
            raise Conflict(
                _("The register has changed since the preview. Nothing was imported: look at it again."),
                code="changed",
            )
    return outcome


def missing(key: str) -> BadInput:
    return BadInput(_("This has no value."), field=key)
