"""A further failure never lowers a pool's rate, whatever hours it brings."""

from random import Random

import pytest

from proofbook.core.field_rate import Evidence, undiluted


def weighed(rate, tested_h, tested_failures, devices):
    """Each device is the hours from its last test to each of its failures since."""
    seen = Evidence(
        design_lambda_du=rate,
        failures=tested_failures + sum(map(len, devices)),
        hours=tested_h + sum(max(each) for each in devices if each),
    )
    return undiluted(seen, [sorted(each) for each in devices if each])


def test_further_failure_neither_lowers_the_rate_nor_undoes_a_refutation():
    chance = Random(0)
    for _case in range(1500):
        pool = (10 ** chance.uniform(-8, -5), chance.choice([0, 100, 1e4, 1e6]), chance.randrange(3))
        devices = [[], [], []]
        before = weighed(*pool, devices)
        for _failure in range(4):
            chance.choice(devices).append(10 ** chance.uniform(1, 5.3))
            after = weighed(*pool, devices)
            assert after.as_operated >= before.as_operated * (1 - 1e-9), (pool, devices)
            assert after.is_refuted >= before.is_refuted, (pool, devices)
            before = after


@pytest.mark.parametrize(
    ("tested_h", "devices", "hours"),
    [
        (0, [[87_600]] * 3, 262_800),
        (500_000, [[17_520], [100], [8760]], 526_380),
        (0, [[100], [87_600]], 87_700),
    ],
)
def test_failures_that_raise_the_rate_keep_all_their_hours(tested_h, devices, hours):
    assert weighed(4.7e-7, tested_h, 0, devices).hours == hours
