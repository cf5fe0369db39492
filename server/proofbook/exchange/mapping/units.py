"""The unit that a heading gives to its cells, as in “Testausväli (v)” and “λDU (FIT)”."""

import re

from proofbook.documents.cells import Day, Months, Percent, Rate
from proofbook.documents.tables import Column, folded
from proofbook.documents.units import is_usual_unit

# Fields whose numbers are in the tag's own unit.
IN_TAG_UNIT = ("range", "range_low", "range_high", "trip_value", "reset_value")
_PERIODS = {
    "months": "months month mths mth mo m kk kuukautta kuukausi kuukausina",
    "years": "years year yrs yr y a v vuotta vuosi vuosina vuosia",
    "weeks": "weeks week wk wks vk vko viikkoa",
    "days": "days day d pv vrk päivää",
    "hours": "hours hour hrs h tuntia",
}
_PERIOD_OF = {word: period for period, words in _PERIODS.items() for word in words.split()}
# By the end of a field's key.
_OWN_UNITS = {
    "_s": ("s", "sec", "sek", "seconds"),
    "_h": ("h", "hours"),
    "_ma": ("ma",),
    "ma_tolerance": ("ma",),
    "_c": ("c", "degc"),
    "_minutes": ("min",),
    "_years": ("years", "v", "y", "a"),
}
_OTHER_TIMES = ("ms", "s", "min", "h", "d", "days", "kk", "months")
_BRACKETED = re.compile(r"(.+?)\s*(?:\((.+)\)|\[(.+)\])")
_TRAILING = re.compile(r"(.+?)(?:\s*,\s*|\s+/\s*|\s+in\s+|\s+)(\S+)|(.+?)/(\w+)")


def split_unit(heading: str) -> tuple[str, str]:
    """The heading without what may be a unit at its end, and that end."""
    found = _BRACKETED.fullmatch(heading) or _TRAILING.fullmatch(heading)
    if not found:
        return heading, ""
    stem, unit = filter(None, found.groups())
    return stem, unit.strip()


def period_in(heading: str) -> str | None:
    """Such as "years". Of two, the later counts: “Test interval, months (years)” was written over."""
    words = re.findall(r"[^\W\d_]+", heading.lower())[1:] or re.findall(r"^\w{2,}$", heading.lower())
    # A single letter is a unit only at the end.
    periods = [_PERIOD_OF[word] for word in words if word in _PERIOD_OF and (word[1:] or word == words[-1])]
    return periods[-1] if periods else None


def _is_measure(unit: str) -> bool:
    """In “Range min” the last word is no unit, and in “Trip H” neither."""
    return is_usual_unit(unit) and unit.lower() not in ("min", "h", "l")


def measure_in(heading: str) -> str:
    unit = split_unit(heading)[1]
    is_a_current = re.search(r"[0-9] ?mA\)?$", heading, re.IGNORECASE)
    return unit if _is_measure(unit) and not is_a_current and not heading.endswith(" A") else ""


def is_in_fit(heading: str) -> bool:
    return bool(re.search(r"(?<![a-z])fits?\b|(10\^?|1?e)-0?9", heading.lower()))


def _own_units(column: Column) -> tuple[str, ...]:
    return next((units for end, units in _OWN_UNITS.items() if column.key.endswith(end)), ())


def suits(unit: str, column: Column) -> bool:
    """Whether the field can be read in this unit."""
    if isinstance(column.field, Months):
        return folded(unit) in _PERIOD_OF
    if isinstance(column.field, Rate):
        return is_in_fit(unit) or folded(unit) in ("h", "1h", "perhour", "perh")
    if isinstance(column.field, Day):
        return bool(re.fullmatch(r"pvm|date|(dd|pp)\.(mm|kk)\.[yv]+|[yv]{4}-(mm|kk)-(dd|pp)", unit.lower()))
    if isinstance(column.field, Percent) or column.key == "error_limit":
        return unit == "%"
    if column.key in IN_TAG_UNIT:
        return _is_measure(unit)
    return folded(unit) in _own_units(column)


def unsuitable_unit(heading: str, column: Column) -> str:
    """The heading's unit, if taking the numbers as they stand would be wrong by a factor."""
    unit = split_unit(heading)[1]
    if not unit or suits(unit, column):
        return ""
    if isinstance(column.field, Rate):
        return unit if re.search(r"[0-9]|/|\bper\b", unit) else ""
    return unit if _own_units(column) and unit.lower() in _OTHER_TIMES else ""
