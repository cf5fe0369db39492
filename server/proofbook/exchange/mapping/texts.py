"""Rewriting a field's cells so that they say in full what the heading or the answer implies."""

import re
from collections.abc import Sequence

from flask_babel import gettext as _

from proofbook.documents.limits import figures_in, split_trend
from proofbook.documents.sheets import Exact, Unreadable
from proofbook.documents.tables import BLANKS
from proofbook.documents.units import RangeParts, range_parts, same_unit
from proofbook.exchange.mapping.fields import RANGE
from proofbook.exchange.mapping.words import Texts

_BARE = re.compile(r"[-−–+]?[0-9., ]*[0-9]([eE][-+]?[0-9]+)?")


def _cell_with_unit(cell: str, unit: str) -> str:
    stated, trend = split_trend(cell)
    if not all(map(_BARE.fullmatch, figures_in(stated))):
        return cell
    return type(cell)(f"{stated} {unit}{trend[0] if trend else ''}")


def with_unit(cells: Sequence[str], unit: str) -> list[str]:
    """A cell's own unit is left as it is."""
    return [_cell_with_unit(cell, unit) for cell in cells]


def _parts_of(cell: str) -> RangeParts:
    if isinstance(cell, Unreadable) or not cell or cell.lower() in BLANKS:
        return RangeParts(low=cell, high="", unit="")
    cause = Unreadable(_("“%(text)s” is not a range such as 0-10 bar.", text=cell))
    return range_parts(cell) or RangeParts(low=cause, high="", unit="")


def _one_unit(*units: str) -> str:
    given = [unit for unit in units if unit]
    for other in given[1:]:
        if not same_unit(given[0], other):
            return Unreadable(_("The row is both in %(one)s and in %(other)s.", one=given[0], other=other))
    return given[0] if given else ""


def with_range_split(texts: Texts, *, heading_unit: str) -> Texts:
    """The range's ends, and its unit if the cell or the heading has one."""
    parts = [_parts_of(cell) for cell in texts[RANGE.key]]
    given = texts.get("unit") or [""] * len(parts)
    return {
        **{key: cells for key, cells in texts.items() if key != RANGE.key},
        "range_low": [part.low for part in parts],
        "range_high": [part.high for part in parts],
        "unit": [
            _one_unit(unit, part.unit, heading_unit if part.high else "")
            for unit, part in zip(given, parts, strict=True)
        ],
    }


def filled(cells: Sequence[str], text: str) -> list[str]:
    """A typed value says nothing of the file's decimal mark."""
    return [cell or Exact(text) for cell in cells]
