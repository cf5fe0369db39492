"""A trip limit as instrument lists write it: “< -250 mm”, “HH 96 bar”, or a valve's “kiinni < 5 s”."""

import re
from decimal import Decimal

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

_TREND = re.compile(
    r"[\s,]\(?(?:(?P<low>laskeva|falling|decreasing)|(?P<high>nouseva|rising|increasing))\)?$", re.IGNORECASE
)
_MAY_BE_THOUSANDS = re.compile(r"[0-9][.,][0-9]{3}(?![0-9])")
_BETWEEN_LIMITS = re.compile(r"\s*[/;\n]\s*|,?\s+(?:ja|tai|and|or)\s+|,?\s+")


class Compared(Measured):
    """`side` is where it trips, "high", "low" or "both", or else "stroke". The unit may be blank.

    Of a low and a high limit this is the first, and `other` is the second as it was written.
    """

    side = ""
    other = ""


def compared(number: str, *, unit: str, side: str, other: str = "") -> Compared:
    limit = Compared(number)
    limit.unit = unit
    limit.side = side
    limit.other = other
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


def split_trend(text: str) -> tuple[str, re.Match[str] | None]:
    """The limit, and the word after it that tells its side, as in “0,8 bar laskeva”."""
    trend = _TREND.search(text)
    return (text[: trend.start()].rstrip(", ") if trend else text), trend


def _second_limit_at(text: str) -> re.Match[str] | None:
    """What parts a low limit from a high one, as in “LL -250 / HH +300”."""
    first_sides = split_comparison(text)[0]
    for gap in _BETWEEN_LIMITS.finditer(text):
        second_sides = split_comparison(text[gap.end() :])[0]
        are_opposite = [first_sides, second_sides] in ([{"low"}, {"high"}], [{"high"}, {"low"}])
        if are_opposite and re.search("[0-9]", text[: gap.start()]):
            return gap
    return None


def figures_in(text: str) -> list[str]:
    """Of a limit, or of a low and a high one, without the comparisons.

    >>> figures_in("LL -250 / HH +300 mm")
    ['-250', '+300 mm']
    """
    gap = _second_limit_at(text)
    limits = [text[: gap.start()], text[gap.end() :]] if gap else [text]
    return [split_comparison(limit)[1] for limit in limits]


def _unclear(text: str) -> ValidationError:
    return ValidationError(_("“%(text)s” is not a limit such as > 1.5 kPa.", text=text))


class TripLimit(Figure):
    def __init__(self) -> None:
        super().__init__(takes_unit=True)

    def _read_both(self, text: str, gap: re.Match[str]) -> Compared:
        other = text[gap.end() :]
        first = self._read_one(text[: gap.start()])
        second = self._read_one(other)
        if not (isinstance(first, Compared) and isinstance(second, Compared)):
            raise _unclear(text)
        low, high = (first, second) if first.side == "low" else (second, first)
        units = {first.unit, second.unit} - {""}
        # “> 5 < 9” is a band to stay within, and “> 5 bar < 3 s” has a delay.
        is_band_or_delay = Decimal(low) >= Decimal(high) or len(units) > 1 or is_time(second.unit)
        if is_band_or_delay or _MAY_BE_THOUSANDS.search(text):
            raise _unclear(text)
        return compared(first, unit=first.unit or second.unit, side="both", other=other)

    def _read_one(self, text: str) -> str:
        sides, rest = split_comparison(text)
        rest, trend = split_trend(rest)
        if trend:
            sides.add(str(trend.lastgroup))
        if not sides or not rest:
            return super().read(text)
        number = super().read(re.sub("^[–‐‑]", "-", rest))
        unit = number.unit if isinstance(number, Measured) else ""
        if {"low", "high"} <= sides or ("stroke" in sides and ("high" in sides or not is_time(unit))):
            raise _unclear(text)
        return compared(number, unit=unit, side="stroke" if "stroke" in sides else sides.pop())

    def read(self, text: str) -> str:
        gap = _second_limit_at(text)
        return self._read_both(text, gap) if gap else self._read_one(text)
