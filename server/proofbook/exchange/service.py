"""Previewing and importing a table that has been read. This is what pages and commands call.

    result = preview(KINDS["instruments"](user), table)
    result = carry_out(KINDS["instruments"](user), table, seen=result.outcome.fingerprint, content=file)

The macros of exchange/outcome.html show a result. For a table that `is_long`, see jobs.py.
"""

from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from proofbook.changes import gate
from proofbook.changes.effects import Effect
from proofbook.documents.tables import Table
from proofbook.exchange import KINDS
from proofbook.exchange.acts import IMPORT_ROWS, packed_table
from proofbook.exchange.importing import Exchange, Refused, take_table
from proofbook.exchange.outcomes import Outcome
from proofbook.web.forms import tidy

MOST_ROWS_IN_A_REQUEST = 1000


@dataclass(frozen=True)
class Result:
    """A preview has an `effect` if the import would be held. An import that was held has a `request_id`."""

    outcome: Outcome
    effect: Effect | None = None
    request_id: str | None = None


def is_long(table: Table) -> bool:
    return len(table.rows) > MOST_ROWS_IN_A_REQUEST


def _kind_of(exchange: Exchange) -> str | None:
    """None for what is no part of the register, such as work orders, and so needs no gate."""
    return next((kind for kind, each in KINDS.items() if type(exchange) is each), None)


def _arguments(kind: str, table: Table, *, seen: str | None, skips_refused: bool) -> dict[str, Any]:
    return {"kind": kind, "table": packed_table(table), "seen": seen, "skips_refused": skips_refused}


def preview(exchange: Exchange, table: Table) -> Result:
    """What the sound rows would do, and all the problems of the others. It changes nothing and takes no lock."""
    kind = _kind_of(exchange)
    try:
        if kind is None:
            return Result(take_table(exchange, table, is_preview=True, skips_refused=True))
        arguments = _arguments(kind, table, seen=None, skips_refused=True)
        trial = gate.rehearse(IMPORT_ROWS, exchange.actor, arguments)
    except Refused as refused:
        return Result(refused.outcome)
    return Result(trial.result, effect=trial.effect)


def carry_out(
    exchange: Exchange,
    table: Table,
    *,
    seen: str | None = None,
    skips_refused: bool = False,
    reason: str = "",
    content: bytes | None = None,
) -> Result:
    """All or nothing: any problem raises `Refused`, unless `skips_refused` asks for the sound rows alone.

    `seen` is the preview's fingerprint. An import that is held takes a `reason`, or raises `gate.ReasonNeeded`,
    and its request offers `content` as the file.
    """
    kind = _kind_of(exchange)
    if kind is None:
        return Result(take_table(exchange, table, seen=seen, skips_refused=skips_refused))
    passage = gate.submit(
        IMPORT_ROWS,
        exchange.actor,
        _arguments(kind, table, seen=seen, skips_refused=skips_refused),
        subject=tidy(PurePath(table.name).name),
        reason=reason,
        content=content,
    )
    return Result(passage.result, request_id=passage.request.id if passage.request else None)
