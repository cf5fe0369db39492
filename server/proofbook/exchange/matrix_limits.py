"""A cause's limit as a matrix writes it, such as “> +300 mm”, and how it compares with its tags' own."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from flask_babel import gettext as _

from proofbook.documents.tables import BLANKS, folded
from proofbook.errors import BadInput
from proofbook.plant.function_models import TripDirection
from proofbook.plant.models import Tag

_HIGH = r"(?<!-)>|≥|\b(?:above|over|yli)\b"
_LOW = r"<(?!>)|≤|\b(?:below|under|alle)\b"
_ASIDE = re.compile(r"\([^()]*\)")
_VALUE = re.compile(
    rf"(?:[^0-9]*(?:{_HIGH}|{_LOW}))?[= ]*(?P<number>[-+]? ?[0-9]+(?: [0-9]{{3}})*(?:[.,][0-9]+)?)"
    r" ?(?P<unit>[^\s0-9.,<>≤≥/-][^\s<>≤≥]*)?",
    re.IGNORECASE,
)
_IN_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_PASCALS = {"pa": 1, "mbar": 100, "kpa": 1000, "bar": 100_000, "mpa": 1_000_000}


@dataclass(frozen=True, kw_only=True)
class Limit:
    """`values` has both readings of a number such as 30.000, and none where the text has no one number."""

    text: str
    direction: TripDirection | None
    values: tuple[Decimal, ...] = ()
    unit: str = ""


def _direction_in(text: str) -> TripDirection | None:
    """A sign after the first number, as in “5 bar > 3 s”, does not tell the direction by itself."""
    if not re.match(rf"[^0-9]*(?:{_HIGH}|{_LOW})", text, re.IGNORECASE):
        return None
    is_high = re.search(_HIGH, text, re.IGNORECASE)
    is_low = re.search(_LOW, text, re.IGNORECASE)
    return "both" if is_high and is_low else "high" if is_high else "low"


def limit_in(text: str | None) -> Limit | None:
    if not text or text.lower() in BLANKS:
        return None
    plain = " ".join(re.sub("[−–]", "-", _ASIDE.sub(" ", text)).split())
    found = _VALUE.fullmatch(plain)
    if not found:
        return Limit(text=text, direction=_direction_in(plain))
    number = found["number"].replace(" ", "")
    value = Decimal(number.replace(",", "."))
    return Limit(
        text=text,
        direction=_direction_in(plain),
        values=(value, value * 1000) if _IN_THOUSANDS.fullmatch(number) else (value,),
        unit=found["unit"] or "",
    )


def direction_of(limit: Limit | None, stated: TripDirection | None) -> TripDirection | None:
    """`stated` is what the row's own column for the direction says."""
    if limit is None or limit.direction is None:
        return stated
    if stated not in (None, "both", limit.direction):
        cause = _("The limit “%(text)s” contradicts the row's trip direction.", text=limit.text)
        raise BadInput(cause, field="trip_direction")
    return stated or limit.direction


def _in_unit(limit: Limit, unit: str) -> list[Decimal] | None:
    """None if the units cannot be compared."""
    given = folded(limit.unit)
    wanted = folded(unit)
    if not limit.unit or given == wanted:
        return list(limit.values)
    if given in _PASCALS and wanted in _PASCALS:
        return [value * _PASCALS[given] / _PASCALS[wanted] for value in limit.values]
    return None


def _difference(limit: Limit, tag: Tag) -> str | None:
    own = tag.parameters.get("trip_value")
    if own is None:
        return _("The register has no trip value, so no test checks this limit.")
    unit = str(tag.parameters.get("unit", ""))
    direction = str(tag.parameters.get("trip_direction"))
    sign = {"high": ">", "low": "<"}.get(direction, "")
    shown = f"{sign} {own} {unit}".strip()
    values = _in_unit(limit, unit)
    if values is None:
        return _(
            "The tag's own is %(value)s. The units differ, so compare them yourself: its test checks only its own.",
            value=shown,
        )
    is_turned = bool(sign) and limit.direction not in (None, direction)
    if is_turned or Decimal(str(own)) not in values:
        return _("The tag's own is %(value)s, and its test checks only that.", value=shown)
    return None


def notes_on(limit: Limit, tags: Sequence[Tag], *, row: int) -> Iterator[str]:
    if not limit.values:
        yield _(
            "Row %(row)d: “%(text)s” cannot be read as one limit, so it is not compared with the tags' own.",
            row=row,
            text=limit.text,
        )
        return
    names = defaultdict(list)
    for tag in tags:
        if difference := _difference(limit, tag):
            names[difference].append(tag.name)
    for difference, alike in names.items():
        place = _(
            "Row %(row)d has the limit %(text)s for %(names)s.",
            row=row,
            text=limit.text,
            names=", ".join(alike),
        )
        yield f"{place} {difference}"
