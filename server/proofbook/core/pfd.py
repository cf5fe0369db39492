"""PFD and PFH of one voted group, by the simplified equations of IEC 61508-6, annex B.

Rates are per hour. The equations are as given in the Finnish Recovery Boiler Committee's report
16A0913-E0126 (2010), widened to any MooN.
"""

import math
from typing import Literal, NamedTuple, get_args

HOURS_A_YEAR = 8760
MOST_CHANNELS = 16
# No device is this bad, so a larger figure is in another unit.
HIGHEST_RATE = 0.01
DEFAULT_MTTR_H = 8.0
DEFAULT_LIFE_H = 20.0 * HOURS_A_YEAR
# The equations take λDU·T to be small.
LARGEST_SOUND_EXPOSURE = 0.1

Part = Literal["sensor", "logic", "final-element"]
PARTS: tuple[Part, ...] = get_args(Part)
DEFAULT_BETAS: dict[Part, tuple[float, float]] = {
    "sensor": (0.02, 0.01),
    "logic": (0.02, 0.01),
    "final-element": (0.10, 0.05),
}


class Vote(NamedTuple):
    """`needed` channels out of `channels` must work."""

    needed: int
    channels: int

    @property
    def fault_tolerance(self) -> int:
        """Negative when too few channels are left."""
        return self.channels - self.needed

    def __str__(self) -> str:
        return f"{self.needed}oo{self.channels}"


class Channel(NamedTuple):
    lambda_du: float
    lambda_dd: float
    test_interval_h: float
    mttr_h: float = DEFAULT_MTTR_H

    @property
    def is_beyond_equations(self) -> bool:
        return self.lambda_du * self.test_interval_h > LARGEST_SOUND_EXPOSURE

    def down_time_h(self, k: int) -> float:
        """t(k) = λDU/λD · (T/(k+1) + MTTR) + λDD/λD · MTTR; t(1) is tCE and t(2) is tGE."""
        lambda_d = self.lambda_du + self.lambda_dd
        hidden_share = self.lambda_du / lambda_d if lambda_d else 0.0
        return hidden_share * self.test_interval_h / (k + 1) + self.mttr_h


def effective_interval_h(
    *,
    test_interval_h: float,
    coverage: float,
    full_test_interval_h: float,
    full_test_coverage: float = 1.0,
    life_h: float = DEFAULT_LIFE_H,
) -> float:
    """T = c1·Tpartial + (c2-c1)·Tfull + (1-c2)·life. With no partial test, `coverage` (c1) is 0.

    What the partial test misses waits for the full one, and what that misses for the end of the device's life.
    The full test finds at least what the partial one does, and the life lasts at least until the full test.

    >>> effective_interval_h(test_interval_h=100, coverage=0.75, full_test_interval_h=500)
    200.0
    >>> effective_interval_h(
    ...     test_interval_h=100, coverage=0.5, full_test_interval_h=400, full_test_coverage=0.75, life_h=2000
    ... )
    650.0
    """
    found_by_either = max(coverage, full_test_coverage)
    return (
        coverage * test_interval_h
        + (found_by_either - coverage) * full_test_interval_h
        + (1 - found_by_either) * max(life_h, full_test_interval_h)
    )


def _independent_term(vote: Vote, channel: Channel, *, beta: float, beta_d: float, failures: int) -> float:
    """N!/(M-1)! · λi^failures · t(1)···t(failures)"""
    lambda_i = (1 - beta_d) * channel.lambda_dd + (1 - beta) * channel.lambda_du
    orders = math.factorial(vote.channels) / math.factorial(vote.needed - 1)
    return orders * math.prod(lambda_i * channel.down_time_h(k) for k in range(1, failures + 1))


def group_pfd(
    vote: Vote, channel: Channel, *, beta: float, beta_d: float, detected_fault_trips: bool | None = None
) -> float:
    """Average probability of failure on demand, at most 1.

        NooN: N · λD · t(1)
        MooN: N!/(M-1)! · λi^r · t(1)···t(r) + βD·λDD·MTTR + β·λDU·(T/2 + MTTR),  r = N-M+1

    Annex B takes a detected fault to be repaired in MTTR. Where it trips the plant instead, λDD is left out.

    >>> valve = Channel(lambda_du=4.7e-7, lambda_dd=2.1e-7, test_interval_h=17520)
    >>> round(group_pfd(Vote(1, 1), valve, beta=0.1, beta_d=0.05), 5)
    0.00412
    """
    if vote.fault_tolerance < 0:
        return 1.0
    if detected_fault_trips:
        channel = channel._replace(lambda_dd=0.0)
    if vote.fault_tolerance == 0:
        return min(1.0, vote.channels * (channel.lambda_du + channel.lambda_dd) * channel.down_time_h(1))
    independent = _independent_term(
        vote, channel, beta=beta, beta_d=beta_d, failures=vote.fault_tolerance + 1
    )
    common_detected = beta_d * channel.lambda_dd * channel.mttr_h
    common_hidden = beta * channel.lambda_du * (channel.test_interval_h / 2 + channel.mttr_h)
    return min(1.0, independent + common_detected + common_hidden)


def group_pfh(
    vote: Vote, channel: Channel, *, beta: float, beta_d: float, detected_fault_trips: bool | None = None
) -> float:
    """Dangerous failures per hour in high demand; 1 for a group that cannot act.

        NooN: N · λDU
        MooN: N!/(M-1)! · λi^(r-1) · t(1)···t(r-1) · (1-β)·λDU + β·λDU

    Annex B takes a detected fault to trip the plant. Where it only alarms, it counts too:

        NooN: N · λD
        MooN: N!/(M-1)! · λi^(r-1) · t(1)···t(r-1) · λi + β·λDU + βD·λDD
    """
    if vote.fault_tolerance < 0:
        return 1.0
    alarmed_rate = channel.lambda_dd if detected_fault_trips is False else 0.0
    if vote.fault_tolerance == 0:
        return min(1.0, vote.channels * (channel.lambda_du + alarmed_rate))
    independent = _independent_term(vote, channel, beta=beta, beta_d=beta_d, failures=vote.fault_tolerance)
    hidden = (independent * (1 - beta) + beta) * channel.lambda_du
    alarmed = (independent * (1 - beta_d) + beta_d) * alarmed_rate
    return min(1.0, hidden + alarmed)
