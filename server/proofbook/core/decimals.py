"""Decimal arithmetic that gives the same digits as the field app's (pwa/evaluate/decimals.ts)."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal

# Wide enough that sums and products of readings are exact.
EXACT = Context(prec=200, rounding=ROUND_HALF_UP)
WORKING_PLACES = 30
COMPARED_PLACES = 9

_STORED = re.compile(r"-?[0-9]{1,12}(\.[0-9]{1,9})?")
_TYPED = re.compile(r"([+-]?)([0-9]*)(?:[.,]([0-9]*))?")


def read_stored(text: object) -> Decimal | None:
    """The value of a reading in its stored form, such as "-4.020"; None for anything else."""
    return Decimal(text) if isinstance(text, str) and _STORED.fullmatch(text) else None


def normalise_typed(text: str) -> str | None:
    """The stored form of what a person typed, with its trailing zeros; None if it is no number.

    >>> normalise_typed(" −0,50 ")
    '-0.50'
    """
    match = _TYPED.fullmatch(text.strip().replace("−", "-"))
    if not match or not (match[2] or match[3]):
        return None
    sign = "-" if match[1] == "-" else ""
    stored = sign + (match[2].lstrip("0") or "0") + (f".{match[3]}" if match[3] else "")
    return stored if _STORED.fullmatch(stored) else None


def round_to(value: Decimal, places: int) -> Decimal:
    return value.quantize(Decimal(1).scaleb(-places), context=EXACT)


def divide(dividend: Decimal, divisor: Decimal) -> Decimal:
    return round_to(EXACT.divide(dividend, divisor), WORKING_PLACES)


def square_root(value: Decimal) -> Decimal:
    return round_to(EXACT.sqrt(value), WORKING_PLACES)


def as_text(value: Decimal) -> str:
    """Rounded to the compared places, with no exponent, trailing zeros or negative zero."""
    rounded = round_to(value, COMPARED_PLACES)
    return "0" if rounded.is_zero() else f"{rounded.normalize(EXACT):f}"


def is_within(value: Decimal, low: Decimal | None, high: Decimal | None) -> bool:
    """Exactly on a limit is within it."""
    return (low is None or value >= low) and (high is None or value <= high)


def shorten(value: str, *, low: str | None, high: str | None, places: int) -> str:
    """Round for display, keeping as many more digits as it takes to stay on the true side of a limit.

    >>> shorten("2.0004", low="-2", high="2", places=2)
    '2.0004'
    """
    exact = Decimal(value)
    limits = [None if limit is None else Decimal(limit) for limit in (low, high)]
    while is_within(rounded := round_to(exact, places), *limits) != is_within(exact, *limits):
        places += 1
    return f"{rounded.copy_abs() if rounded.is_zero() else rounded:f}"
