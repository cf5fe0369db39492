"""Test intervals in months, as dates and as hours."""

import calendar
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
