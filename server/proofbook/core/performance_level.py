"""PFH and performance level of a machinery function, in the manner of ISO 13849-1.

Times are in years. PFH in categories 2 to 4 comes from our own Markov models: see docs/machinery.md.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from proofbook.core.pfd import HOURS_A_YEAR

Category = Literal["B", "1", "2", "3", "4"]
CATEGORIES: tuple[Category, ...] = get_args(Category)
# Each holds below its PFH.
PFH_LIMITS = {"a": 1e-4, "b": 1e-5, "c": 3e-6, "d": 1e-6, "e": 1e-7}
LEVELS = tuple(PFH_LIMITS)
HIGHEST_LEVEL: dict[Category, str] = {"B": "b", "1": "c", "2": "d", "3": "e", "4": "e"}
MISSION_YEARS = 20
BETA = 0.02
USUAL_CAP_YEARS, CATEGORY_4_CAP_YEARS = 100, 2500
CCF_POINTS = {
    "separation": 15,
    "diversity": 20,
    "overload": 15,
    "well-tried": 5,
    "analysis": 5,
    "training": 5,
    "emc": 25,
    "environment": 10,
}
CCF_NEEDED = 65
# Where the class "medium" begins. Our models credit more than this, and the class alone does not.
MEDIUM_DC = 0.9


def required_level(*, severity: str, frequency: str, avoidance: str) -> str:
    """S1 gives a, b, b, c and S2 gives c, d, d, e for F1P1, F1P2, F2P1 and F2P2."""
    return LEVELS[2 * (severity == "S2") + (frequency == "F2") + (avoidance == "P2")]


def _settled(value: float) -> float:
    """So that a figure exactly on a class boundary is not pushed off it by floating point."""
    return float(f"{value:.11e}")


def level_of(pfh: float) -> str | None:
    return next((level for level in reversed(LEVELS) if _settled(pfh) < PFH_LIMITS[level]), None)


def dc_class(dc: float) -> str:
    return ("none", "low", "medium", "high")[sum(_settled(dc) >= lowest for lowest in (0.6, 0.9, 0.99))]


def mttfd_class(years: float) -> str:
    return ("none", "low", "medium", "high")[sum(_settled(years) >= lowest for lowest in (3, 10, 30))]


def operations_a_year(*, days: float, hours_a_day: float, cycle_s: float) -> float:
    return days * hours_a_day * 3600 / cycle_s


@dataclass(frozen=True, kw_only=True)
class Block:
    name: str
    mttfd_years: float
    dc: float = 0.0
    # For a wearing part.
    t10d_years: float | None = None

    @property
    def wears_out(self) -> bool:
        return self.t10d_years is not None and _settled(self.t10d_years) < MISSION_YEARS


def wearing_block(*, name: str, b10d: float, operations_per_year: float, dc: float) -> Block:
    """MTTFd = B10d / (0.1 · operations), and T10d = B10d / operations.

    >>> round(wearing_block(name="B2", b10d=500_000, operations_per_year=35_040, dc=0.99).mttfd_years)
    143
    """
    return Block(
        name=name, mttfd_years=10 * b10d / operations_per_year, dc=dc, t10d_years=b10d / operations_per_year
    )


def in_series(blocks: Sequence[Block]) -> float:
    return 1 / sum(1 / block.mttfd_years for block in blocks) if blocks else 0.0


@dataclass(frozen=True, kw_only=True)
class Subsystem:
    """Either its maker declares a PFH, or it has a category and channels."""

    name: str
    declared_pfh: float | None = None
    declared_pl: str | None = None
    category: Category = "B"
    channels: Sequence[Sequence[Block]] = ()
    test_channel: Sequence[Block] = ()
    tests_per_demand: float = 0
    is_well_tried: bool = False
    ccf_score: int = 0
    mttfd_cap_years: float = USUAL_CAP_YEARS


@dataclass(frozen=True, kw_only=True)
class SubsystemResult:
    """With a rule `unmet`, there is no level. `channel_years` are before the cap."""

    subsystem: Subsystem
    pfh: float | None
    level: str | None
    unmet: Sequence[str] = ()
    channel_years: Sequence[float] = ()
    mttfd_years: float | None = None
    dc: float | None = None
    # In categories 2 and 3: the level would be lower with DCavg capped at 90 %.
    rests_on_dc_above_90: bool = False


def _mean_pfh(*, sound: float, to_hidden: float, from_hidden: float) -> float:
    """Rates are a year: to danger when sound, to a hidden fault, and from that to danger, repaired at once."""
    settling = (to_hidden + from_hidden) * MISSION_YEARS
    hidden = to_hidden / (to_hidden + from_hidden) * (1 + math.expm1(-settling) / settling)
    return (sound * (1 - hidden) + from_hidden * hidden) / HOURS_A_YEAR


def _pfh(subsystem: Subsystem, rate: float, dc: float) -> float:
    if subsystem.category in ("3", "4"):
        return _mean_pfh(sound=BETA * rate, to_hidden=2 * (1 - BETA) * (1 - dc) * rate, from_hidden=rate)
    if subsystem.category == "2" and subsystem.test_channel:
        test_rate = 1 / min(in_series(subsystem.test_channel), subsystem.mttfd_cap_years)
        pfh = _mean_pfh(sound=min(1, 1 - dc + BETA) * rate, to_hidden=test_rate, from_hidden=rate)
        return pfh * (1 if subsystem.tests_per_demand >= 100 else 1.1)
    return rate / HOURS_A_YEAR


def _rules(subsystem: Subsystem, years: Sequence[float], dc: float) -> Iterator[tuple[str, bool]]:
    category = subsystem.category
    yield "mttfd-low", mttfd_class(min(years)) != "none"
    yield "cap", category == "4" or subsystem.mttfd_cap_years <= USUAL_CAP_YEARS
    if category == "1":
        yield "well-tried", subsystem.is_well_tried
    if category in ("1", "4"):
        yield "mttfd-high", mttfd_class(min(*years, subsystem.mttfd_cap_years)) == "high"
    if category in ("2", "3", "4"):
        yield "ccf", subsystem.ccf_score >= CCF_NEEDED
        yield ("dc-high", dc_class(dc) == "high") if category == "4" else ("dc-low", dc_class(dc) != "none")
    if category == "2":
        yield (
            "test-channel",
            _settled(2 * in_series(subsystem.test_channel))
            > _settled(min(years[0], subsystem.mttfd_cap_years)),
        )
        yield "test-rate", subsystem.tests_per_demand >= 25


def _lowest(levels: Sequence[str | None]) -> str | None:
    return None if None in levels else min(filter(None, levels), default=None)


def _level(subsystem: Subsystem, pfh: float) -> str | None:
    return _lowest([level_of(pfh), HIGHEST_LEVEL[subsystem.category]])


def _rests_on_dc_above_90(subsystem: Subsystem, *, rate: float, dc: float, level: str | None) -> bool:
    if level is None or subsystem.category not in ("2", "3") or _settled(dc) <= MEDIUM_DC:
        return False
    return _level(subsystem, _pfh(subsystem, rate, MEDIUM_DC)) != level


def rate_subsystem(subsystem: Subsystem) -> SubsystemResult:
    if subsystem.declared_pfh is not None:
        level = _lowest([level_of(subsystem.declared_pfh), subsystem.declared_pl or "e"])
        return SubsystemResult(subsystem=subsystem, pfh=subsystem.declared_pfh, level=level)
    needed = 2 if subsystem.category in ("3", "4") else 1
    if len(subsystem.channels) != needed or not all(subsystem.channels):
        return SubsystemResult(
            subsystem=subsystem,
            pfh=None,
            level=None,
            unmet=["two-channels" if needed == 2 else "one-channel"],
        )
    years = list(map(in_series, subsystem.channels))
    cap = min(
        subsystem.mttfd_cap_years, CATEGORY_4_CAP_YEARS if subsystem.category == "4" else USUAL_CAP_YEARS
    )
    one, other = min(years[0], cap), min(years[-1], cap)
    mttfd_years = 2 / 3 * (one + other - 1 / (1 / one + 1 / other))
    blocks = [block for channel in subsystem.channels for block in channel]
    dc = sum(block.dc / block.mttfd_years for block in blocks) * in_series(blocks)
    pfh = _pfh(subsystem, 1 / mttfd_years, dc)
    unmet = [rule for rule, holds in _rules(subsystem, years, dc) if not holds]
    level = None if unmet else _level(subsystem, pfh)
    return SubsystemResult(
        subsystem=subsystem,
        pfh=pfh,
        level=level,
        unmet=unmet,
        channel_years=years,
        mttfd_years=_settled(mttfd_years),
        dc=_settled(dc),
        rests_on_dc_above_90=_rests_on_dc_above_90(subsystem, rate=1 / mttfd_years, dc=dc, level=level),
    )


@dataclass(frozen=True, kw_only=True)
class Rating:
    pfh: float | None
    level: str | None
    subsystems: Sequence[SubsystemResult]

    def meets(self, required: str) -> bool:
        return self.level is not None and self.level >= required


def rate_function(subsystems: Sequence[Subsystem]) -> Rating:
    """The PFH add up, and the level is no higher than any subsystem's."""
    results = list(map(rate_subsystem, subsystems))
    if not results or any(result.pfh is None for result in results):
        return Rating(pfh=None, level=None, subsystems=results)
    pfh = sum(result.pfh or 0.0 for result in results)
    return Rating(
        pfh=pfh, level=_lowest([level_of(pfh), *(result.level for result in results)]), subsystems=results
    )
