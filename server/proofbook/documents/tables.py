"""A spreadsheet as rows of values under known columns."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from flask_babel import force_locale
from flask_babel import gettext as _
from marshmallow import ValidationError

from proofbook.documents.cells import Day
from proofbook.documents.days import NO_DAYS
from proofbook.documents.fields import Quantity, Reading, Scalar
from proofbook.documents.grids import HEADER_WITHIN_ROWS as HEADER_WITHIN_ROWS
from proofbook.documents.grids import Grid, find_grid
from proofbook.documents.notation import Notation
from proofbook.documents.remarks import listed
from proofbook.documents.sheets import Unreadable
from proofbook.errors import BadInput

MOST_PROBLEMS_SHOWN = 50
BLANKS = ("-", "–", "—", "n/a", *NO_DAYS)


@dataclass(frozen=True, eq=False)
class Column:
    """Its heading is its key, its label in either language, or an alias."""

    key: str
    label: Any
    field: Scalar
    is_required: bool = False
    aliases: tuple[str, ...] = ()
    help: Any = ""


# Each column's texts, one for every line of a grid.
Cells = Mapping[Column, Sequence[str]]


@dataclass(frozen=True)
class Row:
    """`values` has the columns that the file has; a blank cell is None."""

    number: int
    values: dict[str, Any]
    # The texts of the columns that are kept as they are, by their headings.
    others: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Fault:
    row: int
    key: str | None
    cause: str


class TableError(BadInput):
    def __init__(self, problems: Sequence[str]) -> None:
        lines = list(problems[:MOST_PROBLEMS_SHOWN])
        if more := len(problems) - len(lines):
            lines.append(_("Problems not shown: %(n)d.", n=more))
        super().__init__("\n".join([*lines, _("Nothing was imported.")]), code="bad-file")


@dataclass
class Table:
    name: str
    # As the file spells them, by the columns' keys.
    headings: dict[str, str]
    rows: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    problems: list[tuple[int, str]] = field(default_factory=list)
    # The problems again, in their parts.
    faults: list[Fault] = field(default_factory=list)
    # All that the file has, for giving rows back. The rows are by their numbers.
    file_headings: list[str] = field(default_factory=list)
    file_rows: dict[int, list[str]] = field(default_factory=dict)

    def fault(self, row: int, key: str | None, cause: str) -> None:
        self.faults.append(Fault(row, key, cause))
        place = _("%(name)s, row %(row)d", name=self.name, row=row)
        column = ", " + _("column “%(heading)s”", heading=self.headings.get(key, key)) if key else ""
        self.problems.append((row, f"{place}{column}: {cause}"))

    def require_sound(self) -> None:
        if self.problems:
            raise TableError([text for _row, text in sorted(self.problems, key=lambda problem: problem[0])])


def folded(text: str) -> str:
    """Without case, accents, spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", text.casefold()))


def in_both_languages(label: Any) -> list[str]:
    found = []
    for language in ("en", "fi"):
        with force_locale(language):
            found.append(str(label))
    return found


def columns_by_spelling(columns: Sequence[Column]) -> dict[str, Column]:
    """By their keys, aliases and labels, folded."""
    spellings = [(each, [each.key, *each.aliases, *in_both_languages(each.label)]) for each in columns]
    return {folded(text): column for column, texts in spellings for text in texts}


def _value(column: Column, text: str, notation: Notation) -> Any:
    if isinstance(text, Unreadable):
        raise ValidationError(str(text))
    is_day = isinstance(column.field, Day)
    if (
        not text
        or column.field.means_blank(text)
        or ((is_number(column) or is_day) and text.lower() in BLANKS)
    ):
        if column.is_required:
            raise ValidationError(_("This has no value."))
        return None
    return column.field.read(
        notation.number(text) if is_number(column) else notation.day(text) if is_day else str(text)
    )


def is_number(column: Column) -> bool:
    return isinstance(column.field, Reading | Quantity)


def cells_where(cells: Cells, test: Callable[[Column], bool]) -> list[str]:
    return [text for column, texts in cells.items() if test(column) for text in texts]


def notation_of(cells: Cells, separator: str, **answers: Any) -> Notation:
    dates = cells_where(cells, lambda column: isinstance(column.field, Day))
    return Notation(numbers=cells_where(cells, is_number), dates=dates, separator=separator, **answers)


def empty_table(grid: Grid, *, name: str, headings: dict[str, str], left_out: Sequence[str]) -> Table:
    """With notes on all that is not read."""
    table = Table(
        name,
        headings,
        file_headings=[heading.name for heading in grid.headings],
        file_rows={line.number: line.cells for line in grid.lines},
    )
    if left_out:
        table.notes.append(
            _("These columns are not known, and are left out: %(names)s.", names=", ".join(left_out))
        )
    if len(grid.titles) > 1:
        table.notes.append(_("Only the sheet “%(title)s” is read.", title=grid.sheet.title))
    if grid.dropped:
        rows = listed(f"{line.number} ({next(filter(None, line.cells))[:40]})" for line in grid.dropped)
        table.notes.append(
            _("These rows look like subheadings, totals or footers, and are left out: %(rows)s.", rows=rows)
        )
    table.notes += grid.sheet.notes()
    return table


def fill_table(
    table: Table, grid: Grid, cells: Cells, *, kept: Mapping[str, Sequence[str]], notation: Notation
) -> None:
    """Reads the cells into rows. A row with a problem is left out, and the problem is kept in the table."""
    for place, line in enumerate(grid.lines):
        if grid.sheet.separator and any(line.cells[len(grid.headings) :]):
            cause = _(
                "It has more cells than there are headings. "
                "Put quotation marks round a value that holds the separator."
            )
            table.fault(line.number, None, cause)
            continue
        values = {}
        for column, texts in cells.items():
            try:
                values[column.key] = _value(column, texts[place], notation)
            except ValidationError as error:
                table.fault(line.number, column.key, " ".join(map(str, error.messages)))
        if len(values) == len(cells) and any(value is not None for value in values.values()):
            others = {heading: str(texts[place]) for heading, texts in kept.items()}
            table.rows.append(Row(line.number, values, others))


def lacking_message(columns: Sequence[Column]) -> str:
    names = ", ".join(f"{each.key} ({each.label})" for each in columns)
    message: str = _("No row of headings has these columns: %(names)s.", names=names)
    return message


def read_table(
    content: bytes, columns: Sequence[Column], *, name: str, keeps: Callable[[str], bool] | None = None
) -> Table:
    """For a file with the columns' own headings. A mill's file is read by exchange/mapping.

    `keeps` says of a heading that is not known whether its cells go into each row's `others`.
    """
    known = {spelling: column.key for spelling, column in columns_by_spelling(columns).items()}
    required = [column.key for column in columns if column.is_required]
    grid = find_grid(content, name=name, recognise=lambda text: known.get(folded(text)), required=required)
    keys = {heading.name: known.get(folded(heading.spellings[0])) for heading in grid.headings}
    headings = {key: heading for heading, key in reversed(keys.items()) if key}
    if lacking := [column for column in columns if column.is_required and column.key not in headings]:
        raise TableError([f"{name}: {lacking_message(lacking)}"])
    unknown = [each.name for each in grid.headings if each.spellings[0] and not keys[each.name]]
    kept = {heading: grid.cells[heading] for heading in unknown if keeps and keeps(heading)}
    table = empty_table(
        grid, name=name, headings=headings, left_out=[each for each in unknown if each not in kept]
    )
    for heading, key in keys.items():
        if key and headings[key] != heading:
            table.fault(grid.heading_row, key, _("“%(heading)s” is the same column.", heading=heading))
    cells = {column: grid.cells[headings[column.key]] for column in columns if column.key in headings}
    fill_table(table, grid, cells, kept=kept, notation=notation_of(cells, grid.sheet.separator))
    return table
