"""Whether a reading's error is on its way past its limit."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

from proofbook.core.field_rate import hours_between

FEWEST_TESTS = 3


@dataclass(frozen=True)
class Observation:
    at: datetime
    as_found: float
    as_left: float


def projected_error(observations: Sequence[Observation], *, at: datetime) -> float | None:
    """The last as-left error, plus the mean drift an hour since. None before three tests.

    Drift runs from each as-left error to the next as-found one, so an adjustment does not hide it.

    >>> tests = [Observation(datetime(year, 1, 1), 0.1, 0.0) for year in (2021, 2022, 2023)]
    >>> round(projected_error(tests, at=datetime(2025, 1, 1)), 3)
    0.2
    """
    hours = hours_between(observations[0].at, observations[-1].at) if observations else 0
    if len(observations) < FEWEST_TESTS or not hours:
        return None
    moved = sum(later.as_found - earlier.as_left for earlier, later in pairwise(observations))
    return observations[-1].as_left + moved / hours * hours_between(observations[-1].at, at)
