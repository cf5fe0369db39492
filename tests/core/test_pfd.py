import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofbook.core import sil
from proofbook.core.field_rate import Evidence
from proofbook.core.pfd import Channel, Vote, group_pfd

rates = st.floats(1e-10, 2e-6)
votes = st.integers(1, 5).flatmap(lambda n: st.builds(Vote, st.integers(1, n), st.just(n)))
hours = st.floats(100, 40_000)


def pfd(vote, lambda_du, lambda_dd, interval_h):
    channel = Channel(lambda_du=lambda_du, lambda_dd=lambda_dd, test_interval_h=interval_h)
    return group_pfd(vote, channel, beta=0.1, beta_d=0.05)


@given(votes, rates, rates, hours, st.floats(1.001, 100))
def test_longer_interval_or_higher_rate_never_lowers_pfd(vote, lambda_du, lambda_dd, interval_h, factor):
    base = pfd(vote, lambda_du, lambda_dd, interval_h)
    assert base <= pfd(vote, lambda_du, lambda_dd, interval_h * factor) <= 1
    assert base <= pfd(vote, lambda_du * factor, lambda_dd, interval_h) <= 1


@given(votes, rates, rates, hours)
def test_losing_a_channel_never_helps(vote, lambda_du, lambda_dd, interval_h):
    degraded = Vote(vote.needed, vote.channels - 1)
    assert pfd(degraded, lambda_du, lambda_dd, interval_h) >= pfd(vote, lambda_du, lambda_dd, interval_h)


@pytest.mark.parametrize(
    ("figure", "band", "shown"),
    [
        (9.95e-3, 2, "9.95e-3"),
        (9.999e-3, 2, "9.99e-3"),
        (1e-2, 1, "1.00e-2"),
        (0.1, 0, "1.00e-1"),
        (1e-9, 4, "1.00e-9"),
    ],
)
def test_shown_figure_stays_in_its_band(figure, band, shown):
    assert (sil.band(figure, "low-demand"), sil.scientific(figure)) == (band, shown)


def test_no_hours_give_no_field_figure():
    evidence = Evidence(design_lambda_du=1e-6, failures=2, hours=0)
    assert (evidence.updated, evidence.as_operated) == (None, 1e-6)
