"""A hidden failure casts doubt on the other channels of its redundant groups: the cause may be common."""

from collections.abc import Iterable
from datetime import datetime

from proofbook.core.field_rate import hours_between
from proofbook.core.pfd import HOURS_A_YEAR
from proofbook.core.sil import Mode


def untested_hours(*, found_at: datetime, installed_at: datetime, tested_at: Iterable[datetime]) -> float:
    """How long a channel had gone untested when the failure was found."""
    return hours_between(max([installed_at, *(each for each in tested_at if each < found_at)]), found_at)


def shared_exposure(*, partner_untested_h: float, failed_untested_h: float) -> float:
    """The chance that a common cause, if there was one, struck after the partner's last test.

    >>> shared_exposure(partner_untested_h=4380, failed_untested_h=17520)
    0.25
    """
    return min(1.0, partner_untested_h / failed_untested_h) if failed_untested_h > 0 else 1.0


def doubt(*, beta: float, exposure: float, mode: Mode, demands_per_year: float | None) -> float:
    """What the group's figure gains: β · exposure. In high demand, that share of the demands would fail.

    >>> doubt(beta=0.1, exposure=1.0, mode="low-demand", demands_per_year=None)
    0.1
    """
    chance = beta * exposure
    return chance if mode == "low-demand" else chance * max(1.0, demands_per_year or 0.0) / HOURS_A_YEAR
