"""The rows of a CSV file or a workbook, before anything is known of their meaning."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from flask_babel import gettext as _

from proofbook.documents.text import decode, require_size
from proofbook.errors import BadInput

LARGEST_SHEET_BYTES = 10_000_000
LARGEST_UNPACKED_BYTES = 100_000_000
MOST_ROWS = 50_000
MOST_COLUMNS = 200
_END = "\uffff"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


class Exact(str):
    """The text of a workbook's number: its point is a decimal point, whatever the language."""


class Unreadable(str):
    """In place of a cell: why it has no value."""


@dataclass(frozen=True)
class Sheet:
    """One way to read the file. Rows come with their numbers, and are read only when asked for."""

    rows: Iterator[tuple[int, list[str]]]
    title: str = ""
    separator: str = ""


def _filled(rows: Iterable[tuple[int, list[str]]], name: str) -> Iterator[tuple[int, list[str]]]:
    filled = (row for row in rows if any(cell.strip() for cell in row[1]))
    for count, row in enumerate(filled):
        if count > MOST_ROWS:
            raise BadInput(f"{name}: " + _("The file has more than %(n)d rows.", n=MOST_ROWS))
        yield row


def _csv_rows(text: str, separator: str, name: str) -> Iterator[tuple[int, list[str]]]:
    # An unclosed quote would swallow the rows after it, this last one included.
    rows = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=separator, skipinitialspace=True)
    number = 0
    with suppress(csv.Error):
        for number, cells in enumerate(rows, 1):
            if cells == [_END]:
                return
            if any(_END in cell for cell in cells):
                number -= 1
                break
            yield number, cells
    message = _("%(name)s, row %(row)d: A quotation mark here is never closed.", name=name, row=number + 1)
    raise BadInput(message, code="bad-file")


def _number(value: float, shown_as: str) -> str:
    # Excel keeps 15 digits; the rest is binary noise.
    number = Decimal(f"{value:.15g}")
    if "%" in re.sub(r'"[^"]*"|\\.', "", shown_as):
        return Exact(f"{(number * 100).normalize():f} %")
    # A serial number may owe its leading zeros to the cell's format.
    return Exact(f"{number:f}".zfill(len(shown_as) if set(shown_as) == {"0"} else 0))


def _cell(cell: Any, *, is_formula: bool) -> str:
    value = cell.value
    if cell.data_type == "e":
        return Unreadable(_("The cell holds the error %(error)s.", error=value))
    if value is None:
        # A formula that gives empty text has the type "str".
        is_lost = is_formula and cell.data_type == "n"
        return (
            Unreadable(_("The cell holds a formula with no saved result. Save the file in Excel."))
            if is_lost
            else ""
        )
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    return _number(value, cell.number_format) if isinstance(value, int | float) else str(value)


def _damaged(name: str) -> BadInput:
    cause = _("This is not a whole .xlsx workbook, or it is protected. Save it as .xlsx or CSV.")
    return BadInput(f"{name}: {cause}", code="bad-file")


def _workbook_rows(values: Any, formulas: Any, name: str) -> Iterator[tuple[int, list[str]]]:
    sheets = [each for each in (values, formulas) if each is not None]
    for sheet in sheets:
        # Some programs state a wrong size.
        sheet.reset_dimensions()
    try:
        for number, rows in enumerate(zip(*(sheet.rows for sheet in sheets), strict=True), 1):
            pairs = zip(rows[0][:MOST_COLUMNS], rows[-1], strict=False)
            yield number, [_cell(cell, is_formula=written.data_type == "f") for cell, written in pairs]
    # openpyxl lets through whatever a damaged part raises.
    except Exception as error:
        raise _damaged(name) from error


def _workbook(content: bytes, name: str) -> list[Sheet]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED_BYTES:
                cause = _("The workbook unpacks to more than %(n)d MB.", n=LARGEST_UNPACKED_BYTES // 10**6)
                raise BadInput(f"{name}: {cause}")
            parts = (part for part in archive.namelist() if "worksheets/" in part)
            has_formulas = any(re.search(rb"[<:]f[ >]", archive.read(part)) for part in parts)
        with warnings.catch_warnings(action="ignore"):
            values = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            formulas = load_workbook(io.BytesIO(content), read_only=True) if has_formulas else None
    except BadInput:
        raise
    except Exception as error:
        raise _damaged(name) from error
    return [
        Sheet(
            _filled(_workbook_rows(sheet, formulas and formulas[sheet.title], name), name), title=sheet.title
        )
        for sheet in values.worksheets
        if sheet.sheet_state == "visible"
    ]


def sheets_in(content: bytes, *, name: str) -> list[Sheet]:
    """A workbook's sheets, or a CSV file as split by each of the separators in use."""
    require_size(content, name=name, largest=LARGEST_SHEET_BYTES)
    if content.startswith((b"PK\x03\x04", _OLD_EXCEL)):
        return _workbook(content, name)
    text = decode(content, name=name).rstrip("\0\x1a")
    if "\0" in text:
        raise BadInput(f"{name}: " + _("This is neither a CSV file nor an .xlsx workbook."), code="bad-file")
    return [Sheet(_filled(_csv_rows(text, each, name), name), separator=each) for each in ",;\t|"]
