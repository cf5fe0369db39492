"""What a sheet's cells do not tell: what is hidden, struck through, rounded or dropped."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from flask_babel import gettext as _

MOST_PLACES_SHOWN = 20


def column_letters(place: int) -> str:
    """As a spreadsheet names the column.

    >>> column_letters(0), column_letters(27)
    ('A', 'AB')
    """
    before, last = divmod(place, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def listed(places: Iterable[object]) -> str:
    names = [str(place) for place in places]
    return ", ".join(names[:MOST_PLACES_SHOWN]) + (", …" if len(names) > MOST_PLACES_SHOWN else "")


def _addresses(cells: Iterable[tuple[int, int]]) -> str:
    return listed(f"{column_letters(place)}{row}" for row, place in sorted(cells))


@dataclass
class Remarks:
    """Rows go by their numbers, columns by their places from 0, and cells by (row, place)."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    # Most of the row's cells are struck through.
    struck_rows: set[int] = field(default_factory=set)
    # Wholly or in part, in any row.
    struck_cells: set[tuple[int, int]] = field(default_factory=set)
    # Numbers of more than 15 digits.
    rounded_cells: set[tuple[int, int]] = field(default_factory=set)
    # A title or a subheading: one text, merged across the row. It is given in its first cell only.
    banner_rows: set[int] = field(default_factory=set)
    # Cells that repeat the first cell of their merged range.
    merged_cells: set[tuple[int, int]] = field(default_factory=set)
    # The place of the first column past the limit, if there is something from there on.
    dropped_from: int | None = None

    def notes(self) -> list[str]:
        """For the user. Struck-through rows are not among them: whoever leaves those out says so."""
        notes = []
        if self.hidden_rows:
            rows = listed(sorted(self.hidden_rows))
            notes.append(
                _("These rows are hidden in the file, and are read all the same: %(rows)s.", rows=rows)
            )
        if self.hidden_columns:
            names = listed(map(column_letters, sorted(self.hidden_columns)))
            notes.append(
                _("These columns are hidden in the file, and are read all the same: %(names)s.", names=names)
            )
        if struck := [(row, place) for row, place in self.struck_cells if row not in self.struck_rows]:
            notes.append(_("These cells have struck-through text: %(cells)s.", cells=_addresses(struck)))
        if self.rounded_cells:
            cells = _addresses(self.rounded_cells)
            notes.append(
                _("A spreadsheet has rounded these long numbers to 15 digits: %(cells)s.", cells=cells)
            )
        if self.dropped_from is not None:
            first = column_letters(self.dropped_from)
            notes.append(
                _("The sheet is too wide. Column %(name)s and those after it are left out.", name=first)
            )
        return notes
