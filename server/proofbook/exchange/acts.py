"""An import of the register, as an act for the gate."""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import msgspec
from flask_babel import lazy_gettext

from proofbook.accounts.models import User
from proofbook.changes.acts import Act, packed, unpacked
from proofbook.documents.limits import Compared, compared
from proofbook.documents.tables import Row, Table
from proofbook.documents.units import Measured
from proofbook.exchange import KINDS
from proofbook.exchange.importing import Outcome, take_table
from proofbook.exchange.past_failures import PastFailures

_KEPT = ("name", "headings", "notes", "problems", "faults", "file_headings", "file_rows")


def _packed_value(value: Any) -> Any:
    """A figure that was written with a unit must keep it: 500 ms is not 500 s."""
    if isinstance(value, Compared):
        return {"$compared": [str(value), value.unit, value.side, value.other]}
    return {"$measured": [str(value), value.unit]} if isinstance(value, Measured) else packed(value)


def _unpacked_value(value: Any) -> Any:
    match value:
        case {"$compared": [number, unit, side, other]}:
            return compared(number, unit=unit, side=side, other=other)
        case {"$measured": [number, unit]}:
            measured = Measured(number)
            measured.unit = unit
            return measured
    return unpacked(value)


def _with_values(rows: Sequence[Row], convert: Callable[[Any], Any]) -> list[Row]:
    return [replace(row, values={key: convert(value) for key, value in row.values.items()}) for row in rows]


def packed_table(table: Table) -> str:
    """A request keeps the rows as they were read, so its approval does not depend on how files are read by then."""
    rows = _with_values(table.rows, _packed_value)
    parts = {name: getattr(table, name) for name in _KEPT}
    return json.dumps({**parts, "rows": rows}, default=vars, ensure_ascii=False)


def _unpacked_table(text: str) -> Table:
    table = msgspec.json.decode(text, type=Table)
    table.rows = _with_values(table.rows, _unpacked_value)
    return table


def _import_rows(
    actor: User | None, *, kind: str, table: str, seen: str | None, skips_refused: bool, content: bytes = b""
) -> Outcome:
    """`content` is the file itself, which a request keeps for its approver to open."""
    return take_table(KINDS[kind](actor), _unpacked_table(table), seen=seen, skips_refused=skips_refused)


def _only_completes_history(*, kind: str, table: str, **_rest: object) -> bool:
    return KINDS[kind] is PastFailures and PastFailures().is_free(_unpacked_table(table).rows)


IMPORT_ROWS = Act("import-rows", lazy_gettext("Import"), _import_rows, is_free=_only_completes_history)
