"""A workbook's typed values as the texts of cells."""

import operator
import re
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache

from flask_babel import gettext as _

# Excel keeps this many digits; the rest is binary noise.
KEPT_DIGITS = 15
_TOKENS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|[Ee][+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?[0-9]+(?:\.[0-9]+)?)\]")
_ESCAPED = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff])_")
_SHOWN_NUMBER = re.compile(r"([^0-9]*?)[.,]?([0-9](?:[0-9.,'/\s]*[0-9])?(?:E[-+]?[0-9]+)?)[.,]?(.*)")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}


class Exact(str):
    """The text of a workbook's number: its point is a decimal point, whatever the language."""


class Rounded(Exact):
    """A number too long for a spreadsheet, as 1.23456789012346E+18. Its last digits are lost."""


class Unreadable(str):
    """In place of a cell: why it has no value."""


@dataclass(frozen=True)
class _Look:
    """What a number's format adds to it. It never takes digits away."""

    prefix: str = ""
    unit: str = ""
    # 2 for a percentage, and -3 for a value shown in thousands.
    power: int = 0
    # A serial number may owe its leading zeros to the format.
    width: int = 0


def error_text(error: object) -> Unreadable:
    return Unreadable(_("The cell holds the error %(error)s.", error=error))


def unsaved_formula() -> Unreadable:
    return Unreadable(_("The cell holds a formula with no saved result. Save the file in Excel."))


def unescaped(text: str) -> str:
    """Excel writes a control character by its code, such as _x000D_ for a carriage return."""
    if "_x00" not in text:
        return text
    plain = _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text)
    return plain.replace("\r\n", "\n").replace("\r", "\n")


def truth_text(value: object) -> str:
    return "yes" if value else "no"


def day_text(value: date) -> str:
    return (value.date() if isinstance(value, datetime) else value).isoformat()


def _number_text(value: float, look: _Look) -> str:
    number = Decimal(f"{value:.{KEPT_DIGITS}g}")
    if not number.is_finite():
        return error_text(value)
    if number.adjusted() >= KEPT_DIGITS:
        return Rounded(f"{value:.{KEPT_DIGITS - 1}E}")
    digits = f"{number.scaleb(look.power).normalize():f}".zfill(look.width)
    return Exact(f"{look.prefix}{digits} {look.unit}".strip())


def _look_around(before: str, after: str, *, power: int = 0, width: int = 0) -> _Look:
    """From the texts on each side of the digits. Signs and brackets there only repeat the number's own sign."""
    prefix = before.lstrip(" -−+(") if re.search(r"[^\W\d_]|±", before) else ""
    unit = after.strip(" \xa0-−")
    if "(" not in unit:
        unit = unit.rstrip(" )")
    # Units such as kPa may stand for a value in thousands; alone, that is only a way to shorten it.
    return _Look(prefix=prefix, unit=unit, power=power if unit else 0, width=width)


def _literal(tokens: list[str]) -> str:
    shown = (token for token in tokens if token[0] not in "[_*" and token not in ".,@")
    return "".join(token[1:] if token[0] == "\\" else token.strip('"') for token in shown)


def _section_look(tokens: list[str]) -> _Look:
    digits = [n for n, token in enumerate(tokens) if token.lower() in ("0", "#", "?", "general")]
    if not digits:
        return _Look()
    pattern = tokens[digits[0] : digits[-1] + 1]
    after = tokens[digits[-1] + 1 :]
    if "%" in tokens:
        return _Look(unit="%", power=2)
    return _look_around(
        _literal(tokens[: digits[0]]),
        _literal(after),
        power=-3 * after.count(","),
        width=len(pattern) if set(pattern) == {"0"} else 0,
    )


@lru_cache(maxsize=1000)
def _sections(code: str) -> list[tuple[re.Match[str] | None, _Look]]:
    sections: list[list[str]] = [[]]
    for token in _TOKENS.findall(code[:255]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return [(_CONDITION.search("".join(tokens)), _section_look(tokens)) for tokens in sections[:3]]


def formatted_number(value: float, code: str) -> str:
    """With what Excel's format code shows beside it.

    >>> formatted_number(96.54, '0.0 "bar"')
    '96.54 bar'
    """
    sections = _sections(code)
    if any(condition for condition, _look in sections):
        fitting = (
            look
            for condition, look in sections
            if not condition or _COMPARISONS[condition[1]](value, float(condition[2]))
        )
        return _number_text(value, next(fitting, _Look()))
    # The sections are for positive numbers, negative numbers and zero.
    place = 0 if value > 0 else 1 if value < 0 else 2
    _condition, look = sections[place if place < len(sections) else 0]
    return _number_text(value, look)


def shown_number(value: float, shown: str) -> str:
    """With what stands beside it in `shown`, for a file that holds the cell's text and not its format code.

    >>> shown_number(96.54, "96,5 bar")
    '96.54 bar'
    """
    found = _SHOWN_NUMBER.fullmatch(shown.strip()[:255])
    if not found:
        return _number_text(value, _Look())
    before, digits, after = found.groups()
    is_padded = digits.isdigit() and digits.startswith("0") and value.is_integer()
    power = _power_shown(abs(value), digits)
    return _number_text(
        value, _look_around(before, after, power=power, width=len(digits) if is_padded else 0)
    )


def _power_shown(size: float, digits: str) -> int:
    """The power of ten by which a format scaled the number: the first that gives the digits shown."""
    if not re.fullmatch(r"[0-9.,'\s]+", digits):
        return 0
    shown = int(re.sub(r"\D", "", digits))
    last_group = re.search(r"[.,]([0-9]+)$", digits)
    # Three digits after the last mark may be decimals or thousands.
    decimals = (
        {len(last_group[1]), 0 if len(last_group[1]) == 3 else len(last_group[1])} if last_group else {0}
    )
    fitting = (
        power
        for power in (0, 2, -3, -6)
        if any(abs(size * 10.0 ** (power + places) - shown) <= 0.51 for places in decimals)
    )
    return next(fitting, 0)
