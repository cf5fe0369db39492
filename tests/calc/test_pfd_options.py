"""`proofbook calc pfd` with imperfect full tests, safe faults and detected faults."""

import json

import pytest

from tests.support.cases import assert_holds, each_case

VALVE = {
    "part": "final-element",
    "vote": "1oo1",
    "lambda_du": 1e-6,
    "lambda_dd": 1e-5,
    "test_interval_h": 1000,
}
SOLVER = {"part": "logic", "declared_pfd": 1e-4, "test_interval_h": 3000}


@pytest.fixture
def calc(proofbook, tmp_path):
    def run(case, *options):
        file = tmp_path / "input.json"
        file.write_text(json.dumps(case))
        return proofbook("calc", "pfd", file, *options)

    return run


@pytest.fixture
def figures(calc):
    return lambda *groups, **case: json.loads(calc({"groups": groups, **case}, "--json").stdout)[0]


@each_case("calc-pfd-options")
def test_known_case(figures, case):
    given = dict(case["input"])
    assert_holds(figures(*given.pop("groups"), **given), case["expect"], rel=case["rel"])


@pytest.mark.parametrize(
    ("more", "interval_h"),
    [
        ({"life_h": 50_000}, 1000),
        ({"full_test_coverage": 0.9, "life_h": 50_000}, 900 + 5000),
        ({"full_test_coverage": 0}, 175_200),
        ({"test_coverage": 0.6, "life_h": 50_000}, 600 + 20_000),
        (
            {"test_coverage": 0.6, "full_test_interval_h": 4000, "full_test_coverage": 0.9},
            600 + 1200 + 17_520,
        ),
    ],
)
def test_each_share_of_the_faults_waits_for_its_own_test(figures, more, interval_h):
    assert figures(VALVE | {"mttr_h": 0} | more)["pfd"] == pytest.approx(1e-6 * interval_h / 2)


def test_detected_fault_that_trips_moves_from_the_pfd_to_the_spurious_trips(figures):
    repaired = figures(VALVE | {"lambda_s": 2e-6})
    assert (repaired["pfd"], repaired["spurious_trip_rate"]) == pytest.approx((5.88e-4, 2e-6))
    trips = figures(VALVE | {"lambda_s": 2e-6, "detected_fault_trips": True})
    assert (trips["pfd"], trips["spurious_trip_rate"]) == pytest.approx((5.08e-4, 1.2e-5))
    assert figures(VALVE | {"lambda_s": 2e-6}, mode="high-demand")["spurious_trip_rate"] == pytest.approx(
        1.2e-5
    )


def test_spurious_trips_add_up_only_when_every_group_has_a_safe_rate(calc, figures):
    known = VALVE | {"lambda_s": 2e-6}
    assert "spurious_trip_rate" not in figures(VALVE)
    assert figures(known, VALVE)["spurious_trip_rate"] is None
    assert "until every group has lambda_s" in calc({"groups": [known, VALVE]}).stdout
    assert "Spurious trips: 4.00e-6 an hour" in calc({"groups": [known, known]}).stdout


def test_declared_figure_of_a_pair_grows_with_the_square_of_its_interval(figures):
    assert figures(SOLVER | {"vote": "1oo2", "declared_interval_h": 1000})["pfd"] == pytest.approx(9e-4)


@pytest.mark.parametrize(
    ("group", "message"),
    [
        (VALVE | {"full_test_coverage": 60}, "full_test_coverage: 60 is not between 0 and 1"),
        (VALVE | {"test_coverage": 0.6, "full_test_coverage": 0.9}, "this needs full_test_interval_h"),
        (
            VALVE | {"test_coverage": 0.6, "full_test_interval_h": 4000, "full_test_coverage": 0.5},
            "full_test_coverage: This is below test_coverage",
        ),
        (VALVE | {"life_h": 20}, "life_h: This is shorter than test_interval_h"),
        (
            VALVE | {"test_coverage": 0.6, "full_test_interval_h": 4000, "life_h": 2000},
            "life_h: This is shorter than full_test_interval_h",
        ),
        (VALVE | {"detected_fault_trips": "maybe"}, "detected_fault_trips: “maybe” is not known"),
        (SOLVER | {"detected_fault_trips": True}, "detected_fault_trips: This goes with failure rates"),
        (SOLVER | {"lambda_s": 1e-6}, "lambda_s: This goes with failure rates"),
    ],
)
def test_nonsense_is_refused_with_its_key(calc, group, message):
    result = calc({"groups": [group]})
    assert (result.exit_code, result.stdout) == (1, "")
    assert message in result.stderr
