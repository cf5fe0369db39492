"""An import of the register, as an act for the gate."""

import json
from dataclasses import replace

import msgspec
from flask_babel import lazy_gettext

from proofbook.accounts.models import User
from proofbook.changes.acts import Act, packed, unpacked
from proofbook.documents.tables import Table
from proofbook.exchange import KINDS
from proofbook.exchange.importing import Outcome, import_table, take_table
from proofbook.exchange.past_failures import PastFailures

_KEPT = ("name", "headings", "notes", "problems", "faults", "file_headings", "file_rows")


def _import(actor: User | None, *, kind: str, name: str, content: bytes, seen: str | None = None) -> Outcome:
    return import_table(KINDS[kind](actor), content, name=name, seen=seen)


IMPORT = Act("import", lazy_gettext("Import"), _import)


def packed_table(table: Table) -> str:
    """A request keeps the rows as they were read, so its approval does not depend on how files are read by then."""
    rows = [replace(row, values=packed(row.values)) for row in table.rows]
    parts = {name: getattr(table, name) for name in _KEPT}
    return json.dumps({**parts, "rows": rows}, default=vars, ensure_ascii=False)


def _unpacked_table(text: str) -> Table:
    table = msgspec.json.decode(text, type=Table)
    table.rows = [replace(row, values=unpacked(row.values)) for row in table.rows]
    return table


def _import_rows(
    actor: User | None, *, kind: str, table: str, seen: str | None, skips_refused: bool, content: bytes = b""
) -> Outcome:
    """`content` is the file itself, which a request keeps for its approver to open."""
    return take_table(KINDS[kind](actor), _unpacked_table(table), seen=seen, skips_refused=skips_refused)


def _only_completes_history(*, kind: str, table: str, **_rest: object) -> bool:
    return KINDS[kind] is PastFailures and PastFailures().is_free(_unpacked_table(table).rows)


IMPORT_ROWS = Act("import-rows", lazy_gettext("Import"), _import_rows, is_free=_only_completes_history)
