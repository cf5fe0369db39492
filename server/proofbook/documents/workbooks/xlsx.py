"""Excel's .xlsx, by openpyxl."""

import io
from datetime import date
from functools import cache, partial
from typing import Any

from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from proofbook.documents.workbooks import values
from proofbook.documents.workbooks.grid import Cell, Grid, Tab


class _Parser(WorkSheetParser):
    """openpyxl's own sheets will not do. The read-only one tells nothing of merged or hidden cells and counts
    through every missing row, and the other makes an object for each cell of a merged range."""

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        # A formula that gives empty text has the type "str".
        if cell["value"] is None and cell["data_type"] == "n" and element.find(FORMULA_TAG) is not None:
            cell["value"] = values.unsaved_formula()
        return cell


def _text(cell: dict[str, Any], number_format: str) -> str:
    value = cell["value"]
    if cell["data_type"] == "e":
        return values.error_text(value)
    if isinstance(value, values.Unreadable):
        return value
    if isinstance(value, bool):
        return values.truth_text(value)
    if isinstance(value, date):
        return values.day_text(value)
    if isinstance(value, int | float):
        return values.formatted_number(value, number_format)
    return values.unescaped(str(value))


def _struck_runs(value: object, *, is_cell_struck: bool) -> list[bool]:
    """Text with no font of its own has the cell's."""
    if not isinstance(value, CellRichText):
        return [is_cell_struck]
    runs = (run for run in value if str(run).strip())
    return [bool(run.font.strike) if isinstance(run, TextBlock) else is_cell_struck for run in runs]


def _is_hidden(attributes: Any) -> bool:
    return attributes.get("hidden") in ("1", "true")


def _fill(sheet: Any, grid: Grid) -> None:
    @cache
    def styled(style_id: int) -> tuple[str, bool]:
        sample = ReadOnlyCell(sheet, 1, 1, None, style_id=style_id)
        try:
            return sample.number_format or "", bool(sample.font.strike)
        except IndexError:
            # Some programs write no styles.
            return "", False

    def taken(cell: dict[str, Any]) -> Cell:
        number_format, is_struck = styled(cell["style_id"] or 0)
        runs = _struck_runs(cell["value"], is_cell_struck=is_struck)
        return Cell(cell["column"] - 1, _text(cell, number_format), all(runs), any(runs))

    book = sheet.parent
    with sheet._get_source() as source:
        parser: Any = _Parser(
            source,
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
            rich_text=True,
        )
        for number, cells in parser.parse():
            grid.add_row(
                number,
                (taken(cell) for cell in cells if cell["value"] is not None),
                is_hidden=_is_hidden(parser.row_dimensions.pop(str(number), {})),
            )
    for columns in filter(_is_hidden, parser.column_dimensions.values()):
        first = int(columns["min"])
        grid.hide_columns(first - 1, int(columns.get("max", first)) - first + 1)
    for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
        grid.merge(
            merged.min_row, merged.min_col - 1, height=merged.size["rows"], width=merged.size["columns"]
        )


def tabs(content: bytes) -> list[Tab]:
    book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, rich_text=True)
    return [
        Tab(sheet.title, partial(_fill, sheet), is_hidden=sheet.sheet_state != "visible")
        for sheet in book.worksheets
    ]
