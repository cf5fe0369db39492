"""Imperfect tests, detected faults and declared figures. The expected figures are worked out beside them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofbook.core.pfd import Channel, Vote, effective_interval_h
from proofbook.core.verification import Declared, Group, Member, verify_group

YEAR = 8760
BALL_VALVE = Channel(lambda_du=4.7e-7, lambda_dd=2.1e-7, test_interval_h=2 * YEAR)
NO_RATES = Channel(lambda_du=0, lambda_dd=0, test_interval_h=3 * YEAR)
shares = st.floats(0, 1)


def result(vote, channel, mode="low-demand", *, members=1, **given):
    group = Group(
        name="Valves",
        part="final-element",
        vote=vote,
        members=(Member(channel),) * members,
        **{"beta": 0.1, "beta_d": 0.05, **given},
    )
    return verify_group(group, mode, "iec-61511")


def interval_years(partial_coverage, full_coverage, *, life_years=20):
    hours = effective_interval_h(
        test_interval_h=5 * YEAR,
        coverage=partial_coverage,
        full_test_interval_h=10 * YEAR,
        full_test_coverage=full_coverage,
        life_h=life_years * YEAR,
    )
    return hours / YEAR


def test_what_the_full_test_misses_waits_for_the_end_of_life():
    assert interval_years(0.67, 0.96) == pytest.approx(3.35 + 2.9 + 0.8)
    assert interval_years(0, 0.6) == pytest.approx(6 + 8)


def test_full_test_finds_at_least_what_the_partial_one_does():
    assert interval_years(0.8, 0.5) == pytest.approx(4 + 4)


@given(shares, shares, shares, st.integers(1, 40))
def test_lower_coverage_never_helps_however_short_the_life(partial, full, factor, life_years):
    base = interval_years(partial, full, life_years=life_years) - 1e-9
    assert interval_years(partial, full * factor, life_years=life_years) >= base
    assert interval_years(partial * factor, full, life_years=life_years) >= base


@pytest.mark.parametrize(
    ("mode", "vote", "trips", "figure"),
    [
        # 4.7e-7 · 8768, and 2.1e-7 · 8 while a detected fault waits for repair.
        ("low-demand", Vote(1, 1), None, 4.12264e-3),
        ("low-demand", Vote(1, 1), False, 4.12264e-3),
        ("low-demand", Vote(1, 1), True, 4.12096e-3),
        # 2 · 4.23e-7² · 8768 · 5848 + 4.7e-8 · 8768
        ("low-demand", Vote(1, 2), True, 4.30445e-4),
        ("high-demand", Vote(2, 2), None, 9.4e-7),
        ("high-demand", Vote(2, 2), True, 9.4e-7),
        ("high-demand", Vote(2, 2), False, 1.36e-6),
        # λi = 6.225e-7 and tCE = 6062.7 h: 2 · λi · tCE · 4.23e-7 + 4.7e-8
        ("high-demand", Vote(1, 2), None, 5.01928e-8),
        # 2 · λi² · tCE + 4.7e-8 + 1.05e-8
        ("high-demand", Vote(1, 2), False, 6.21987e-8),
    ],
)
def test_detected_faults_count_unless_they_trip(mode, vote, trips, figure):
    found = result(vote, BALL_VALVE, mode, detected_fault_trips=trips)
    assert found.figure == pytest.approx(figure, rel=1e-5)


@pytest.mark.parametrize(
    ("vote", "figure"), [(Vote(1, 1), 3e-4), (Vote(2, 2), 3e-4), (Vote(2, 3), 9e-4), (Vote(1, 3), 2.7e-3)]
)
def test_declared_figure_beyond_its_interval_grows_by_the_power_of_the_vote(vote, figure):
    late = result(vote, NO_RATES, declared=Declared(figure=1e-4, valid_for_h=YEAR))
    assert late.figure == pytest.approx(figure)
    assert late.cautions == ("beyond-declared-interval",)
    early = result(vote, NO_RATES, declared=Declared(figure=1e-4, valid_for_h=5 * YEAR))
    assert (early.figure, early.cautions) == (1e-4, ())


def test_losing_a_channel_never_lowers_a_scaled_declared_figure():
    declared = Declared(figure=1e-4, valid_for_h=YEAR, is_degraded=True)
    assert result(Vote(1, 1), NO_RATES, members=2, declared=declared).figure == pytest.approx(9e-4)


def test_degraded_declared_figure_is_at_least_what_the_equations_give():
    declared = Declared(figure=1e-4, valid_for_h=2 * YEAR, is_degraded=True)
    assert result(Vote(1, 1), BALL_VALVE, declared=declared).figure == pytest.approx(4.12264e-3)


def test_added_figure_is_added_up_to_1():
    declared = Declared(figure=1e-3, valid_for_h=2 * YEAR)
    assert result(Vote(1, 1), BALL_VALVE, added_figure=0.1).figure == pytest.approx(0.10412264)
    assert result(Vote(1, 1), BALL_VALVE, added_figure=0.1, declared=declared).figure == pytest.approx(0.101)
    assert result(Vote(1, 1), BALL_VALVE, added_figure=0.999).figure == 1
