"""A pool's dangerous undetected failure rate, updated by what its tests have found."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

REFUTING_FAILURES = 2
REFUTING_PROBABILITY = 0.05
# From about this many hours, field data can stand without the design rate.
STANDALONE_HOURS = 3e6


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """`failures` dangerous undetected failures in `hours` of channel service. Rates are per hour.

    The prior is a gamma distribution of shape 1 on the original design rate.

    >>> f"{Evidence(design_lambda_du=1e-6, failures=1, hours=400_000).as_operated:.3e}"
    '1.429e-06'
    """

    design_lambda_du: float
    failures: int
    hours: float
    adopted_lambda_du: float | None = None

    @property
    def expected_failures(self) -> float:
        return self.design_lambda_du * self.hours

    @property
    def updated(self) -> float | None:
        """(1 + x) / (1/λ0 + t); None without hours."""
        if self.hours <= 0:
            return None
        return (1 + self.failures) * self.design_lambda_du / (1 + self.expected_failures)

    def upper_bound(self, confidence: float) -> float | None:
        """gammaincinv(1 + x, p) / (1/λ0 + t)"""
        if self.hours <= 0:
            return None
        return self._most_failures(confidence) * self.design_lambda_du / (1 + self.expected_failures)

    def field_only_bound(self, confidence: float) -> float | None:
        """gammaincinv(1 + x, p) / t"""
        return self._most_failures(confidence) / self.hours if self.hours > 0 else None

    def _most_failures(self, confidence: float) -> float:
        from scipy.special import gammaincinv  # Slow to import.

        return float(gammaincinv(1 + self.failures, confidence))

    @property
    def adoptable(self) -> float | None:
        """A rate below design needs the 90 % bound below design, and is then the 70 % bound.

        A rate above the one in use can always be adopted, and is then no lower than design.
        """
        upper = self.upper_bound(0.9)
        if upper and upper < self.design_lambda_du and not self.is_refuted:
            return self.upper_bound(0.7)
        in_use = self.adopted_lambda_du or self.design_lambda_du
        return max(self.as_operated, self.design_lambda_du) if self.as_operated > in_use else None

    @property
    def is_refuted(self) -> bool:
        """Whether the design rate would give this many failures less than 5 % of the time."""
        if self.failures < REFUTING_FAILURES or self.hours <= 0:
            return False
        mean = self.expected_failures
        if mean == 0:
            return True
        fewer = sum(math.exp(k * math.log(mean) - mean - math.lgamma(k + 1)) for k in range(self.failures))
        return 1 - fewer < REFUTING_PROBABILITY

    @property
    def cannot_be_weighed(self) -> bool:
        """Enough failures to refute a rate, and no hours to set them against."""
        return self.failures >= REFUTING_FAILURES and self.hours <= 0

    @property
    def as_operated(self) -> float:
        """What was seen once the design rate is refuted; else the higher of adopted and updated."""
        if self.is_refuted:
            return self.failures / self.hours
        return max(self.adopted_lambda_du or self.design_lambda_du, self.updated or 0.0)


def _fewest_hours(untested: Iterable[Sequence[float]]) -> list[float]:
    """For 0, 1, 2 and more of these failures, the fewest hours that so many bring."""
    fewest = [0.0]
    for brought in untested:
        widened = fewest + [math.inf] * len(brought)
        for count, hours in enumerate(brought, 1):
            for others, other_hours in enumerate(fewest):
                widened[count + others] = min(widened[count + others], hours + other_hours)
        fewest = widened
    return fewest


def _hours_as_bad_as(part: Evidence, failures: int) -> float:
    """The hours in which so many failures give the rate that `part` gives."""
    if part.is_refuted:
        return part.hours * failures / part.failures
    return (1 + failures) / part.updated - 1 / part.design_lambda_du if part.updated else math.inf


def undiluted(evidence: Evidence, untested: Sequence[Sequence[float]]) -> Evidence:
    """The evidence with no more hours than keep its rate as high as it would be without some of its failures.

    A failure that no test has followed brings its device's hours with it, and those could outweigh it.
    `untested` has, for each such device, the hours that it gains up to the first, the second and each later one.

    Two failures in 1,000 h are not made better by a third after 80,000 h:

    >>> undiluted(Evidence(design_lambda_du=1e-6, failures=3, hours=81_000), [[400, 1000], [80_000]]).hours
    1500.0
    """
    *fewer, all_brought = _fewest_hours(untested)
    # Rounding must not leave a pool with no other hours a fraction of a second.
    tested_h = round(evidence.hours - all_brought, 6)
    parts = (
        replace(evidence, failures=evidence.failures - len(fewer) + count, hours=tested_h + hours)
        for count, hours in enumerate(fewer)
    )
    limits = [_hours_as_bad_as(each, evidence.failures) for each in parts]
    most_h = min(limits, default=math.inf)
    is_diluted = most_h < evidence.hours and not math.isclose(most_h, evidence.hours)
    return replace(evidence, hours=most_h) if is_diluted else evidence


def hours_between(start: datetime, end: datetime) -> float:
    return max(0.0, (end - start).total_seconds() / 3600)


def observed_hours(
    *,
    start: datetime,
    last_full_test: datetime | None,
    last_seen: datetime | None,
    coverage: float,
    full_test_coverage: float = 1.0,
) -> float:
    """One channel's hours of evidence.

    They end at `last_seen`, its latest test or dangerous failure: later faults would still be hidden.
    Hours after the latest full test count in proportion to the partial test's coverage, and those before it
    in proportion to its own.
    """
    fully_seen = max(start, last_full_test or start)
    before_h = max(coverage, full_test_coverage) * hours_between(start, fully_seen) if last_full_test else 0.0
    return before_h + coverage * hours_between(fully_seen, last_seen or start)
