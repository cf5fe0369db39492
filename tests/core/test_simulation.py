"""The equations against a simulation of failures, repairs and tests that shares no code with them."""

import random

import pytest

from proofbook.core.momentary import Exposure, momentary_pfd
from proofbook.core.pfd import Channel, Vote, effective_interval_h, group_pfd, group_pfh

T, MTTR, PERIODS = 8760, 24, 400_000


def arrivals(chance, rate):
    at = 0
    while rate and (at := at + chance.expovariate(rate)) < T * PERIODS:
        yield at


def simulated(needed, count, *, du, dd=0.0, beta=0.0, coverage=1.0, full_every=1):
    """The share of time down, and the losses of the function an hour."""
    chance, edges = random.Random(61508), []
    for channels, share in [*(([n], 1 - beta) for n in range(count)), (range(count), beta)]:
        faults = [(at, at + MTTR) for at in arrivals(chance, dd * share)]
        for at in arrivals(chance, du * share):
            interval = T if chance.random() < coverage else T * full_every
            faults.append((at, (at // interval + 1) * interval + MTTR))
        edges += [
            (time, step, n)
            for fault in faults
            for time, step in zip(fault, (1, -1), strict=True)
            for n in channels
        ]
    faults_in, down_h, losses, since = [0] * count, 0, 0, None
    for time, step, n in sorted(edges):
        faults_in[n] += step
        is_down = faults_in.count(0) < needed
        if is_down and since is None:
            since, losses = time, losses + 1
        elif not is_down and since is not None:
            down_h, since = down_h + time - since, None
    return down_h / (T * PERIODS), losses / (T * PERIODS)


@pytest.mark.parametrize(
    ("needed", "count", "beta"),
    [(1, 1, 0), (2, 2, 0), (1, 2, 0.1), (1, 2, 0), (2, 3, 0.02), (1, 3, 0.1), (2, 4, 0.05), (3, 4, 0.02)],
)
def test_pfd_agrees_with_a_simulation(needed, count, beta):
    channel = Channel(lambda_du=6e-6, lambda_dd=2e-6, test_interval_h=T, mttr_h=MTTR)
    pfd, _pfh = simulated(needed, count, du=6e-6, dd=2e-6, beta=beta)
    # The equations leave out that a failed channel cannot fail again, and so lie a little high.
    assert 0.95 < group_pfd(Vote(needed, count), channel, beta=beta, beta_d=beta) / pfd < 1.12


def test_partial_test_agrees_with_a_simulation():
    interval_h = effective_interval_h(test_interval_h=T, coverage=0.6, full_test_interval_h=4 * T)
    channel = Channel(lambda_du=2e-6, lambda_dd=0, test_interval_h=interval_h, mttr_h=MTTR)
    pfd, _pfh = simulated(1, 1, du=2e-6, coverage=0.6, full_every=4)
    assert group_pfd(Vote(1, 1), channel, beta=0, beta_d=0) == pytest.approx(pfd, rel=0.05)


@pytest.mark.parametrize(("needed", "count", "beta"), [(1, 1, 0), (1, 2, 0.1), (2, 3, 0.02)])
def test_pfh_agrees_with_a_simulation(needed, count, beta):
    channel = Channel(lambda_du=6e-6, lambda_dd=0, test_interval_h=T, mttr_h=MTTR)
    _pfd, pfh = simulated(needed, count, du=6e-6, beta=beta)
    assert 0.95 < group_pfh(Vote(needed, count), channel, beta=beta, beta_d=0) / pfh < 1.15


def test_momentary_pfd_averages_to_the_simulated_one():
    steps = [
        momentary_pfd(2, [Exposure(hidden=6e-6 * T * (n + 0.5) / 100, detected=0)] * 3, beta=0.02, beta_d=0)
        for n in range(100)
    ]
    assert sum(steps) / 100 == pytest.approx(simulated(2, 3, du=6e-6, beta=0.02)[0], rel=0.06)
