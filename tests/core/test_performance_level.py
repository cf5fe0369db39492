from itertools import product

import pytest

from proofbook.core import performance_level as pl
from proofbook.core import risk_graph


def subsystem(category, *years, dc=0.99, **options):
    channels = [[pl.Block(name="B", mttfd_years=each, dc=dc)] for each in years]
    return pl.Subsystem(name="S", category=category, channels=channels, **{"ccf_score": 65, **options})


def channel_for_tests(years):
    return [pl.Block(name="T", mttfd_years=years)]


def test_required_level_follows_the_graph():
    paths = product(("S1", "S2"), ("F1", "F2"), ("P1", "P2"))
    assert "".join(pl.required_level(severity=s, frequency=f, avoidance=p) for s, f, p in paths) == "abbccdde"


@pytest.mark.parametrize(
    ("pfh", "level"),
    [
        (9.9e-8, "e"),
        (1e-7, "d"),
        (1e-6, "c"),
        (3e-6, "b"),
        (1e-5, "a"),
        (1e-4, None),
        (0.1e-6 * 0.7 + 0.3e-7, "d"),
    ],
)
def test_pfh_on_a_boundary_takes_the_lower_level(pfh, level):
    assert pl.level_of(pfh) == level


@pytest.mark.parametrize(
    ("dc", "category", "grade"), [(0.6, "3", "low"), (0.9, "3", "medium"), (0.99, "4", "high")]
)
def test_dc_on_a_boundary_keeps_its_class_whatever_the_weights(dc, category, grade):
    for years in product(range(61, 400, 17), repeat=2):
        blocks = [pl.Block(name="B", mttfd_years=each + 0.1, dc=dc) for each in years]
        result = pl.rate_subsystem(
            pl.Subsystem(name="S", category=category, channels=[blocks, blocks[:1]], ccf_score=65)
        )
        assert (pl.dc_class(result.dc), result.unmet) == (grade, [])


@pytest.mark.parametrize(
    ("design", "rule"),
    [
        (subsystem("B", 2.9), "mttfd-low"),
        (subsystem("1", 50), "well-tried"),
        (subsystem("1", 29.9, is_well_tried=True), "mttfd-high"),
        (subsystem("3", 50), "two-channels"),
        (subsystem("B", 50, 50), "one-channel"),
        (subsystem("3", 50, 50, ccf_score=60), "ccf"),
        (subsystem("3", 50, 50, dc=0.599), "dc-low"),
        (subsystem("3", 500, 500, mttfd_cap_years=2500), "cap"),
        (subsystem("4", 50, 50, dc=0.989), "dc-high"),
        (subsystem("4", 100, 29), "mttfd-high"),
        (subsystem("2", 50, test_channel=channel_for_tests(25), tests_per_demand=100), "test-channel"),
        (subsystem("2", 50, test_channel=channel_for_tests(26), tests_per_demand=24), "test-rate"),
    ],
)
def test_unmet_rule_is_named_and_leaves_no_level(design, rule):
    rating = pl.rate_function([pl.Subsystem(name="Logic", declared_pfh=1e-9), design])
    assert (rating.subsystems[1].unmet, rating.level, rating.meets("a")) == ([rule], None, False)


def test_category_and_declaration_cap_the_level():
    tested = subsystem("2", 100, test_channel=channel_for_tests(100), tests_per_demand=100)
    designs = [
        subsystem("B", 100),
        subsystem("1", 100, is_well_tried=True),
        tested,
        pl.Subsystem(name="K", declared_pfh=1e-9, declared_pl="c"),
    ]
    assert [pl.rate_function([each]).level for each in designs] == ["b", "c", "d", "c"]


def test_unlike_channels_are_capped_and_then_evened_out():
    assert pl.rate_subsystem(subsystem("3", 3, 400)).mttfd_years == pytest.approx(2 / 3 * (103 - 300 / 103))
    assert pl.rate_subsystem(subsystem("4", 3000, 3000, mttfd_cap_years=2500)).mttfd_years == 2500


@pytest.mark.parametrize(("tests_per_demand", "factor"), [(100, 1), (25, 1.1)])
def test_category_2_agrees_with_stepping_through_its_states(tests_per_demand, factor):
    rate, test_rate, hidden, dangers = 1 / 30, 1 / 20, 0, 0
    for _step in range(20_000):
        dangers += ((1 - hidden) * (0.1 + 0.02) + hidden) * rate / 1000
        hidden += ((1 - hidden) * test_rate - hidden * rate) / 1000
    design = subsystem("2", 30, dc=0.9, test_channel=channel_for_tests(20), tests_per_demand=tests_per_demand)
    assert pl.rate_subsystem(design).pfh == pytest.approx(factor * dangers / 20 / 8760, rel=1e-3)


def test_usual_risk_graph():
    assert [" ".join(column) for column in zip(*risk_graph.USUAL_TABLE, strict=True)] == [
        "a 1 2 3 4 b",
        "- a 1 2 3 4",
        "- - a 1 2 3",
    ]
    rows = [
        risk_graph.row_of(consequence=c, occupancy=f, avoidance=p)
        for c, f, p in product(("CA", "CB", "CD"), ("FA", "FB"), ("PA", "PB"))
    ]
    assert rows == [1, 1, 1, 1, 2, 3, 3, 4, 4, 5, 5, 6]
