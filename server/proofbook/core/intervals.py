"""Test intervals in months, as dates and as hours."""

import calendar
from bisect import bisect_left
from collections.abc import Callable
from datetime import date

from proofbook.core.pfd import HOURS_A_YEAR

LONGEST_INTERVAL_MONTHS = 600


def months_to_hours(months: int) -> float:
    return months * HOURS_A_YEAR / 12


def add_months(day: date, months: int) -> date:
    """The same day of the month, or the month's last.

    >>> add_months(date(2024, 2, 29), 24)
    datetime.date(2026, 2, 28)
    """
    year, month_index = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month_index + 1, min(day.day, calendar.monthrange(year, month_index + 1)[1]))


def longest_months(holds: Callable[[int], bool], *, up_to: int) -> int:
    """The longest interval at which something holds that a longer one never helps; 0 if none.

    >>> longest_months(lambda months: months <= 37, up_to=240)
    37
    """
    return up_to if holds(up_to) else bisect_left(range(1, up_to), True, key=lambda months: not holds(months))


def rounded_to_rhythm(months: int, *, rhythm_months: int) -> int:
    """Down to whole runs between outages, unless it is shorter than one.

    >>> [rounded_to_rhythm(months, rhythm_months=18) for months in (60, 18, 8)]
    [54, 18, 8]
    """
    return months - months % rhythm_months if months >= rhythm_months else months
