"""Safety integrity levels: probability bands, architecture limits and the budget."""

import math
from typing import Literal

from proofbook.core.pfd import Part

Mode = Literal["low-demand", "high-demand"]
Route = Literal["iec-61511", "iec-61508"]

HIGHEST_SIL = 4
BUDGET_SHARES: dict[Part, float] = {"sensor": 0.35, "logic": 0.15, "final-element": 0.50}

# IEC 61508: from each safe failure fraction up, the highest SIL at fault tolerance 0, 1 and 2.
_BY_SAFE_FAILURE_FRACTION = {
    "A": ((99, (3, 4, 4)), (90, (3, 4, 4)), (60, (2, 3, 4)), (0, (1, 2, 3))),
    "B": ((99, (3, 4, 4)), (90, (2, 3, 4)), (60, (1, 2, 3)), (0, (0, 1, 2))),
}
_BY_FAULT_TOLERANCE: dict[Mode, tuple[int, int, int]] = {"low-demand": (2, 3, 4), "high-demand": (1, 3, 4)}


def upper_limit(sil: int, mode: Mode) -> float:
    """SIL n holds below 10^-n on demand, or below 10^-(n+4) an hour."""
    return float(f"1e-{sil if mode == 'low-demand' else sil + 4}")


def band(figure: float, mode: Mode) -> int:
    """The SIL that a PFD or PFH allows by itself; 0 if none.

    >>> band(9.95e-3, "low-demand"), band(1e-2, "low-demand")
    (2, 1)
    """
    return sum(figure < upper_limit(sil, mode) for sil in range(1, HIGHEST_SIL + 1))


def budget_use(figure: float, *, part: Part, limit: float) -> Literal["within", "over-share", "over-limit"]:
    """How a part's figure stands against its share of the target's limit.

    >>> [budget_use(pfd, part="sensor", limit=1e-2) for pfd in (3.5e-3, 3.6e-3, 1e-2)]
    ['within', 'over-share', 'over-limit']
    """
    if figure >= limit:
        return "over-limit"
    return "within" if round(figure / limit, 12) <= BUDGET_SHARES[part] else "over-share"


def architecture_limit(
    *, fault_tolerance: int, route: Route, mode: Mode, sff_percent: float, element_type: str
) -> int:
    if fault_tolerance < 0:
        return 0
    if route == "iec-61511":
        return _BY_FAULT_TOLERANCE[mode][min(fault_tolerance, 2)]
    row = next(sils for lowest, sils in _BY_SAFE_FAILURE_FRACTION[element_type] if sff_percent >= lowest)
    return row[min(fault_tolerance, 2)]


def scientific(figure: float) -> str:
    """Three digits, never rounded up into the next decade, which would be another SIL's.

    >>> scientific(4.123e-3), scientific(9.9996e-3)
    ('4.12e-3', '9.99e-3')
    """
    if math.isnan(figure):
        return "–"
    if figure in (0, 1):
        return f"{figure:.0f}"
    mantissa, exponent = f"{figure:.2e}".split("e")
    if mantissa == "1.00" and figure < float(f"1e{exponent}"):
        return f"9.99e{int(exponent) - 1}"
    return f"{mantissa}e{int(exponent)}"
