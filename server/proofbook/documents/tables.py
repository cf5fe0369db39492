"""A spreadsheet as rows of values under known columns."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from flask_babel import force_locale
from flask_babel import gettext as _
from marshmallow import ValidationError

from proofbook.documents.cells import Day
from proofbook.documents.days import NO_DAYS
from proofbook.documents.fields import Quantity, Reading, Scalar
from proofbook.documents.notation import Notation
from proofbook.documents.sheets import Sheet, Unreadable, sheets_in
from proofbook.documents.writing import unescape
from proofbook.errors import BadInput

HEADER_WITHIN_ROWS = 30
MOST_PROBLEMS_SHOWN = 50
_INVISIBLE = re.compile("[\x00-\x08\x0b-\x1f\u200b\u200e\u200f\u2060\ufeff]")
_BLANKS = ("-", "–", "—", "n/a", *NO_DAYS)


@dataclass(frozen=True, eq=False)
class Column:
    """Its heading is its key, its label in either language, or an alias."""

    key: str
    label: Any
    field: Scalar
    is_required: bool = False
    aliases: tuple[str, ...] = ()
    help: Any = ""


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


def _clean(cell: str) -> str:
    return type(cell)(unescape(unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).strip()))


def _find_header(
    sheets: Sequence[Sheet], columns: Sequence[Column], name: str
) -> tuple[Sheet, int, list[str], list[Column | None]]:
    """The first row that names the required columns. Rows above it are titles."""
    spellings = [(each, [each.key, *each.aliases, *in_both_languages(each.label)]) for each in columns]
    known = {folded(text): column for column, texts in spellings for text in texts}
    required, nearest = [each for each in columns if each.is_required], list[Column | None]()
    unreadable = None
    for sheet in sheets:
        try:
            for number, cells in islice(sheet.rows, HEADER_WITHIN_ROWS):
                found = [known.get(folded(cell)) for cell in cells]
                if all(each in found for each in required):
                    return sheet, number, list(map(_clean, cells)), found
                nearest = max(nearest, found, key=lambda each: len(each) - each.count(None))
        except BadInput as error:
            # Split by the wrong separator, sound quotes look broken.
            unreadable = unreadable or error
    if unreadable and not any(nearest):
        raise unreadable
    lacking = ", ".join(f"{each.key} ({each.label})" for each in required if each not in nearest)
    raise TableError([f"{name}: " + _("No row of headings has these columns: %(names)s.", names=lacking)])


def _value(column: Column, text: str, notation: Notation) -> Any:
    if isinstance(text, Unreadable):
        raise ValidationError(str(text))
    is_number, is_day = isinstance(column.field, Reading | Quantity), isinstance(column.field, Day)
    if not text or ((is_number or is_day) and text.lower() in _BLANKS):
        if column.is_required:
            raise ValidationError(_("This has no value."))
        return None
    return column.field.read(
        notation.number(text) if is_number else notation.day(text) if is_day else str(text)
    )


def read_table(
    content: bytes, columns: Sequence[Column], *, name: str, keeps: Callable[[str], bool] | None = None
) -> Table:
    """A row with a problem is left out, and the problem is kept in the table.

    `keeps` says of a heading that is not known whether its cells go into each row's `others`.
    """
    sheets = sheets_in(content, name=name)
    sheet, header_row, headings, found = _find_header(sheets, columns, name)
    table, places = Table(name, {}), dict[Column, int]()
    for place, column in enumerate(found):
        if column and column in places:
            table.fault(
                header_row, column.key, _("“%(heading)s” is the same column.", heading=headings[place])
            )
        elif column:
            places[column], table.headings[column.key] = place, headings[place]
    unknown = {place: heading for place, heading in enumerate(headings) if heading and not found[place]}
    kept = {place: heading for place, heading in unknown.items() if keeps and keeps(heading)}
    if unused := [heading for place, heading in unknown.items() if place not in kept]:
        table.notes.append(
            _("These columns are not known, and are left out: %(names)s.", names=", ".join(unused))
        )
    if sheet.title and len(sheets) > 1:
        table.notes.append(_("Only the sheet “%(title)s” is read.", title=sheet.title))

    cleaned = ((number, list(map(_clean, cells))) for number, cells in sheet.rows)
    # A printed report repeats its headings on each page.
    rows = [
        (number, cells + [""] * (len(found) - len(cells))) for number, cells in cleaned if cells != headings
    ]
    table.file_headings = headings
    table.file_rows = dict(rows)

    def texts_of(kind: Any) -> list[str]:
        return [
            cells[n] for each, n in places.items() if isinstance(each.field, kind) for _number, cells in rows
        ]

    notation = Notation(numbers=texts_of(Reading | Quantity), dates=texts_of(Day), separator=sheet.separator)
    for number, cells in rows:
        before, values = len(table.problems), {}
        if sheet.separator and any(cells[len(found) :]):
            table.fault(
                number,
                None,
                _(
                    "It has more cells than there are headings. "
                    "Put quotation marks round a value that holds the separator."
                ),
            )
            continue
        for column, place in places.items():
            try:
                values[column.key] = _value(column, cells[place], notation)
            except ValidationError as error:
                table.fault(number, column.key, " ".join(map(str, error.messages)))
        if len(table.problems) == before and any(value is not None for value in values.values()):
            others = {heading: str(cells[place]) for place, heading in kept.items()}
            table.rows.append(Row(number, values, others))
    return table
