"""A voted group's probability of failure at one moment, from how long each channel has gone untested."""

import math
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Exposure:
    """`hidden` is λDU times the time since the test; `detected` is λDD times MTTR."""

    hidden: float
    detected: float


def momentary_pfd(needed: int, channels: Sequence[Exposure], *, beta: float, beta_d: float) -> float:
    """The chance that fewer than `needed` of the channels work. Common cause takes the worst one's exposure.

    >>> round(momentary_pfd(1, [Exposure(hidden=0.1, detected=0)] * 2, beta=0, beta_d=0), 5)
    0.00906
    """
    if len(channels) < needed:
        return 1.0
    if len(channels) == needed:
        beta = beta_d = 0.0
    # By how many channels work.
    chances = [1.0]
    for each in channels:
        works = math.exp(-(1 - beta) * each.hidden - (1 - beta_d) * each.detected)
        chances = [
            same * (1 - works) + fewer * works
            for same, fewer in zip([*chances, 0], [0, *chances], strict=True)
        ]
    common = -math.expm1(-max(beta * each.hidden + beta_d * each.detected for each in channels))
    return common + (1 - common) * sum(chances[:needed])
