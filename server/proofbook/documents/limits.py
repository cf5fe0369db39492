"""A trip limit as instrument lists write it: “< -250 mm”, “HH 96 bar”, or a valve's “kiinni < 5 s”."""

import re

from flask_babel import gettext as _
from marshmallow import ValidationError

from proofbook.documents.cells import Figure
from proofbook.documents.units import Measured, is_time

_SIGN = re.compile(r"(?P<low><=?|≤)|(?P<high>>=?|≥)")
_WORD = re.compile(
    r"(?:(?P<low>alle|below|under|L{1,3})|(?P<high>yli|above|over|H{1,3})|(?P<stroke>kiinni|auki|closed?|open))"
    r"(?:\s*[:=]|(?=[\s<>≤≥]))",
    re.IGNORECASE,
)


class Compared(Measured):
    """`side` is where it trips, "high" or "low", or else "stroke". The unit may be blank."""

    side = ""


def compared(number: str, *, unit: str, side: str) -> Compared:
    limit = Compared(number)
    limit.unit = unit
    limit.side = side
    return limit


def split_comparison(text: str) -> tuple[set[str], str]:
    """The sides that the words and signs before a number name, and the rest.

    >>> split_comparison("LL < -250 mm")
    ({'low'}, '-250 mm')
    """
    sides = set()
    while found := _SIGN.match(text) or _WORD.match(text):
        sides.add(str(found.lastgroup))
        text = text[found.end() :].lstrip()
    return sides, text


class TripLimit(Figure):
    def __init__(self) -> None:
        super().__init__(takes_unit=True)

    def read(self, text: str) -> str:
        sides, rest = split_comparison(text)
        if not sides or not rest:
            return super().read(text)
        number = super().read(re.sub("^[–‐‑]", "-", rest))
        unit = number.unit if isinstance(number, Measured) else ""
        if {"low", "high"} <= sides or ("stroke" in sides and ("high" in sides or not is_time(unit))):
            raise ValidationError(_("“%(text)s” is not a limit such as > 1.5 kPa.", text=text))
        return compared(number, unit=unit, side="stroke" if "stroke" in sides else sides.pop())
