"""A number with its unit, and a range, in one cell."""

import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

_DIGITS = r"(?:[0-9]+(?:\s[0-9]{3}(?![0-9]))*(?:[.,'’][0-9]+)*|[.,][0-9]+)(?:[eE][-−+]?[0-9]+)?"
_NUMBER = rf"[-−–+]?{_DIGITS}"
_USUAL_UNIT = re.compile(
    r"%|[°º]\s?[CF]?|℃|deg\s?[CF]|[CFK]|(m?bar|[hkM]?Pa|psi)\s?\(?[ag]?\)?|[µμmc]?m|(mm|m|in)\s?(H2O|H₂O|vp|WC|Hg)"
    r"|[mk]?[AV]|[kM]?W|ppm|rpm|Hz|pH|k?g|t|l|m?s|min|h|%\s?(LEL|O2|vol)|(k?g|t|l|N?m[3³]|m?m|m?bar|kPa|1)/(s|min|h|d)",
    re.IGNORECASE,
)
_UNIT = r"(?:[^\W\d_]|[%°℃]|1?/(?=[^\W\d_]))[^;\n]{0,24}?"
_WITH_UNIT = re.compile(rf"(?P<number>{_NUMBER})(?P<gap>\s*)(?P<unit>{_UNIT})")
_RANGE = re.compile(
    rf"(?P<low>{_NUMBER})\s*(?P<low_unit>{_UNIT})??\s*(?:\.{{2,4}}|…|[-−–—‐‑~]|(?<=\s)to\s)\s*"
    rf"(?P<high>{_NUMBER})(?P<gap>\s*)(?P<unit>{_UNIT})?"
)
_EITHER_SIDE = re.compile(rf"(?:±|\+/?-)\s*(?P<high>{_DIGITS})(?P<gap>\s*)(?P<unit>{_UNIT})?")
_LONGEST_CELL = 80
_PASCALS = {"pa": 1, "hpa": 100, "mbar": 100, "kpa": 1000, "bar": 100_000, "mpa": 1_000_000}
_SAME_UNITS = {"sec": "s", "sek": "s", "seconds": "s", "minutes": "min"}


class Measured(str):
    """A number's text that was written with a unit. Whoever stores it checks the unit first."""

    unit = ""


class RangeParts(NamedTuple):
    """The ends are as they were written: the table's notation says what their marks mean."""

    low: str
    high: str
    unit: str


def is_usual_unit(unit: str) -> bool:
    return bool(_USUAL_UNIT.fullmatch(unit))


def _unit_key(unit: str) -> str:
    plain = re.sub(
        r"[\s°º()]|deg", "", unicodedata.normalize("NFKC", unit.replace("º", "°")), flags=re.IGNORECASE
    )
    # Only the letter case tells milli from mega.
    if re.fullmatch(r"m(Pa|W|V)", plain):
        return plain
    return re.sub(r"(?<=bar)g$|(?<=psi)g$|(?<=pa)g$", "", _SAME_UNITS.get(plain.lower(), plain.lower()))


def same_unit(one: str, other: str) -> bool:
    """A pressure is a gauge pressure unless it says otherwise.

    >>> same_unit("°C", "degC"), same_unit("bar(g)", "BAR"), same_unit("bar", "bara")
    (True, True, False)
    """
    return _unit_key(one) == _unit_key(other)


def is_time(unit: str) -> bool:
    return _unit_key(unit) in ("ms", "s", "min")


def pressure_factor(written: str, wanted: str) -> Decimal | None:
    """None unless both are metric gauge pressures, between which the factor is exact.

    >>> pressure_factor("mbar", "kPa"), pressure_factor("bara", "kPa")
    (Decimal('0.1'), None)
    """
    pascals = _PASCALS.get(_unit_key(written))
    wanted_pascals = _PASCALS.get(_unit_key(wanted))
    return Decimal(pascals) / wanted_pascals if pascals and wanted_pascals else None


def _has_sound_unit(found: re.Match[str]) -> bool:
    """What touches the digits may be a slip, as in 8x5 or 1O0, and a second number is no unit."""
    unit = found["unit"]
    if not unit or is_usual_unit(unit):
        return True
    return bool(found["gap"] or unit[0] in "%/") and not re.search(r"[-\s(…./=][0-9]", unit)


def number_and_unit(text: str) -> tuple[str, str]:
    """The text and no unit, unless it is a number followed by one."""
    found = _WITH_UNIT.fullmatch(text) if len(text) <= _LONGEST_CELL else None
    return (found["number"], found["unit"]) if found and _has_sound_unit(found) else (text, "")


def range_parts(text: str) -> RangeParts | None:
    """None if it is not one range.

    >>> range_parts("-2,5...2,5 kPa")
    RangeParts(low='-2,5', high='2,5', unit='kPa')
    """
    text = text.strip()
    if len(text) > _LONGEST_CELL:
        return None
    if (found := _EITHER_SIDE.fullmatch(text)) and _has_sound_unit(found):
        return RangeParts(f"-{found['high']}", found["high"], found["unit"] or "")
    found = _RANGE.fullmatch(text)
    if not found or not _has_sound_unit(found):
        return None
    unit = found["unit"] or ""
    if found["low_unit"] and not same_unit(found["low_unit"], unit):
        return None
    # In -850 -100 the dash may part the ends or be the second one's sign.
    if re.search(r"\s[-−–]$", text[: found.start("high")]):
        return None
    return RangeParts(found["low"].replace("–", "-"), found["high"].replace("–", "-"), unit)


def is_range(text: str) -> bool:
    return range_parts(text) is not None
