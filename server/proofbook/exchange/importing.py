"""Taking a table's rows into the register, in one transaction. A preview is the same import, on a private copy.

Pages and commands call service.py, which puts this behind the gate.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

from flask_babel import gettext as _

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.audit.models import Entry
from proofbook.documents.tables import Column, Row, Table, TableError, folded, read_table
from proofbook.documents.writing import Cell
from proofbook.errors import BadInput, Conflict, Refusal
from proofbook.exchange.lines import line_of, values_in
from proofbook.exchange.outcomes import MOST_LINES_WORDED, Gap, Line, Outcome, problems_in, rows_to_mend
from proofbook.exchange.progress import report_progress
from proofbook.storage.database import forget

__all__ = ["Exchange", "Line", "Outcome", "Refused", "import_table", "missing", "take_table"]


class Exchange(ABC):
    """One kind of spreadsheet. An object serves one import or one export.

    It keeps what it has read of the register in cached properties, which `start_over` drops.
    """

    title: ClassVar[Any]
    lead: ClassVar[Any]
    columns: ClassVar[Sequence[Column]]
    # Whether rows with the same key belong together. Otherwise they are a mistake.
    spans_rows = False
    # Whether such rows say something else when one of them is left out, as a function's groups do.
    needs_all_rows = True
    # Whether a row's `others` are stored, as the mill's own fields.
    keeps_own_fields = False
    # Whether they are a matrix's marks.
    keeps_marks = False

    def __init__(self, actor: User | None = None) -> None:
        self.actor = actor
        self.notes: list[str] = []
        self.gaps: list[Gap] = []
        # The row that a refusal is about, where several are taken together.
        self.row: Row | None = None

    @abstractmethod
    def key_of(self, row: Row) -> Hashable: ...

    @abstractmethod
    def take(self, rows: Sequence[Row]) -> str:
        """Applies the rows of one key, and says in a line what they now stand for."""

    @abstractmethod
    def values(self) -> Iterable[Mapping[str, Any]]: ...

    def keeps(self, heading: str) -> bool:
        """Whether a column with this unknown heading is kept without being asked for, as those of an export are."""
        return False

    @property
    def kept_as(self) -> str:
        """What a column in a row's `others` is to this import. Blank if it has no use for them."""
        return _("Kept as the mill's own field") if self.keeps_own_fields else ""

    def doubt_on_leaving_out(self, heading: str, cells: Sequence[str]) -> str | None:
        """What to ask before an unknown column is left out, if its cells look as though they matter."""
        return None

    def start_over(self) -> None:
        """After all that it has taken was rolled back."""
        self.notes = []
        self.gaps = []
        for name in list(vars(self)):
            if isinstance(getattr(type(self), name, None), cached_property):
                delattr(self, name)

    def export(self) -> Iterator[list[Cell]]:
        yield [column.key for column in self.columns]
        for values in self.values():
            yield self.cells_of(values)

    def cells_of(self, values: Mapping[str, Any]) -> list[Cell]:
        cells = ((column, values.get(column.key)) for column in self.columns)
        return [None if value is None else column.field.write(value) for column, value in cells]


class Refused(TableError):
    """Nothing was imported. `outcome` has all the problems, and the rows to give back."""

    def __init__(self, table: Table, outcome: Outcome) -> None:
        super().__init__([text for _row, text in sorted(table.problems, key=lambda problem: problem[0])])
        self.outcome = outcome


class _HalfMade(Exception):
    pass


def _units(exchange: Exchange, table: Table) -> list[list[Row]]:
    units: dict[Hashable, list[Row]] = {}
    for row in table.rows:
        unit = units.setdefault(exchange.key_of(row), [])
        if unit and not exchange.spans_rows:
            table.fault(
                row.number, exchange.columns[0].key, _("Row %(row)d has the same one.", row=unit[0].number)
            )
        unit.append(row)
    return list(units.values())


def _key_text(exchange: Exchange, table: Table, number: int) -> str:
    """A row's cell in the first column, also where the row could not be read. Blank if it is not known."""
    heading = table.headings.get(exchange.columns[0].key)
    if heading not in table.file_headings or number not in table.file_rows:
        return ""
    return folded(table.file_rows[number][table.file_headings.index(heading)])


def _hold_back(table: Table, rows: Sequence[Row], *, refused: int) -> None:
    message = _("It goes together with row %(row)d, which is refused.", row=refused)
    for row in rows:
        table.fault(row.number, None, message)


def _whole_units(exchange: Exchange, table: Table, units: list[list[Row]]) -> list[list[Row]]:
    """Without those that have lost a row. Of two rows for one key, neither is known to be the right one."""
    faulty = {fault.row for fault in table.faults}
    is_bound = exchange.spans_rows and exchange.needs_all_rows
    unread = {_key_text(exchange, table, number): number for number in faulty} if is_bound else {}
    whole = []
    for rows in units:
        lost = [row.number for row in rows if row.number in faulty]
        texts = {_key_text(exchange, table, row.number) for row in rows} if unread else ()
        lost += [unread[text] for text in texts if text and text in unread]
        if lost:
            _hold_back(table, [row for row in rows if row.number not in faulty], refused=min(lost))
        else:
            whole.append(rows)
    return whole


def _is_blocked(exchange: Exchange, table: Table) -> bool:
    """By a problem in the headings, or in a row that may belong with any of the others."""
    rows = {*table.file_rows, *(row.number for row in table.rows)}
    is_bound = exchange.spans_rows and exchange.needs_all_rows
    return any(
        fault.row not in rows or (is_bound and not _key_text(exchange, table, fault.row))
        for fault in table.faults
    )


def _take_each(exchange: Exchange, table: Table, units: Sequence[list[Row]]) -> list[Line]:
    """Refusals are noted in the table. After any there are no lines, and the caller must roll back."""
    lines = []
    counts = Counter[str]()
    to_word: dict[int, Sequence[Entry]] = {}
    for done, rows in enumerate(units):
        report_progress(done, len(units))
        exchange.row = None
        try:
            with trail.watching() as entries:
                summary = exchange.take(rows)
        except Refusal as refusal:
            number = (exchange.row or rows[0]).number
            table.fault(number, refusal.field, refusal.message)
            _hold_back(table, [row for row in rows if row.number != number], refused=number)
            continue
        line = line_of(rows[0], summary, entries)
        lines.append(line)
        counts[line.status] += 1
        if counts[line.status] <= MOST_LINES_WORDED:
            to_word[line.row] = entries
    report_progress(len(units), len(units))
    if len(lines) < len(units):
        return []
    # Last, as it reads the database, which would have the rows written one by one.
    return [replace(line, values=values_in(to_word.get(line.row, ()))) for line in lines]


def _take_sound(exchange: Exchange, table: Table, units: list[list[Row]]) -> list[Line]:
    """Starts over without the refused rows, so that they leave nothing. A savepoint for each row would be slower."""
    while True:
        known = len(table.faults)
        with suppress(_HalfMade), trail.savepoint():
            lines = _take_each(exchange, table, units)
            if len(table.faults) > known:
                raise _HalfMade
            return lines
        refused = {fault.row for fault in table.faults}
        units = [rows for rows in units if rows[0].number not in refused]
        forget()
        exchange.start_over()


def take_table(
    exchange: Exchange,
    table: Table,
    *,
    is_preview: bool = False,
    seen: str | None = None,
    skips_refused: bool = False,
) -> Outcome:
    """Imports a table that has been read, and leaves the table as it was.

    Any problem raises `Refused`. With `skips_refused` the sound rows go in, and the outcome has the others.
    `seen` is the fingerprint of the preview that the user has agreed to.
    """
    table = replace(table, problems=list(table.problems), faults=list(table.faults))
    outcome = Outcome(is_blocked=_is_blocked(exchange, table))
    if not table.rows and not table.problems:
        outcome.notes.append(_("There are no rows under the headings."))
    with trail.rehearsal() if is_preview else trail.transaction():
        units = _whole_units(exchange, table, _units(exchange, table))
        can_skip = skips_refused and not outcome.is_blocked
        lines = (_take_sound if can_skip else _take_each)(exchange, table, units)
        outcome.notes += [*table.notes, *dict.fromkeys(exchange.notes)]
        outcome.problems = problems_in(table)
        outcome.returned = rows_to_mend(table, outcome.problems)
        if table.problems and not can_skip:
            raise Refused(table, outcome)
        outcome.lines = lines
        outcome.gaps = exchange.gaps
        if seen not in (None, outcome.fingerprint):
            raise Conflict(
                _("The register has changed since the preview. Nothing was imported: look at it again."),
                code="changed",
            )
    return outcome


def import_table(
    exchange: Exchange, content: bytes, *, name: str, is_preview: bool = False, seen: str | None = None
) -> Outcome:
    """`take_table`, for a file whose headings are all known."""
    table = read_table(content, exchange.columns, name=name, keeps=exchange.keeps)
    return take_table(exchange, table, is_preview=is_preview, seen=seen)


def missing(key: str) -> BadInput:
    return BadInput(_("This has no value."), field=key)
