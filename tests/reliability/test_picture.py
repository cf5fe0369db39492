"""Design and as-operated figures of the sample plant, against published ones and the equations."""

from datetime import timedelta

import pytest

from proofbook import clock
from proofbook.audit import trail
from proofbook.plant.functions import GroupDesign, add_function
from proofbook.plant.plans import PlanDesign
from proofbook.plant.settings import current_plant, start_of, today
from proofbook.records.replanning import save_plan
from proofbook.reliability.picture import current_picture
from tests.support.mill import NO, STICKS

YEAR = 8760


def exposure_h(tag):
    calculator = current_picture().calculator
    return calculator._member(tag.id, 1, None, 8).design.channel.test_interval_h


def change(row, **values):
    with trail.transaction():
        trail.change(None, row, values)


def test_design_figures_match_the_committees(mill):
    *_sensors, solver, output_card, valve = mill.function("SIF-07").design.groups
    assert [each.figure for each in (solver, output_card, valve)] == pytest.approx(
        [1.7e-4, 6.7e-6, 4.1e-3], rel=0.04
    )


def test_sample_plant_meets_its_targets_and_never_flatters(mill):
    picture = current_picture()
    assert (len(picture.calculator.tags), len(picture.functions)) == (60, 15)
    for state in picture.functions:
        assert state.operated.achieved_sil >= state.function.required_sil
        assert state.operated.figure >= state.design.figure


def test_one_dead_contact_leaves_1oo1(mill):
    mill.test("HS-1001", {"contact/2": NO})
    state = mill.function("SIF-13")
    design, operated = state.design.groups[0], state.operated.groups[0]
    assert design.figure == pytest.approx(3.9e-5, rel=0.02)
    assert (str(operated.group.vote), mill.pool("HS-1001").failures) == ("1oo1", 1)
    # 1.75e-3 at the design rate, which the failure has raised.
    assert operated.figure == pytest.approx(1.75e-3 * mill.pool("HS-1001").as_operated / 2e-7, rel=0.01)


def test_button_that_will_not_latch_leaves_no_protection(mill):
    mill.test("HS-1001", {"latches": NO})
    state = mill.function("SIF-13")
    assert (state.standing, state.operated.figure, state.operated.achieved_sil) == ("not-protected", 1, 0)


def test_overdue_test_raises_the_as_operated_figure_alone(mill):
    with clock.fixed_at(start_of(mill.tag("XV-1520").plans[0].tested_before) + timedelta(hours=5 * YEAR)):
        state = mill.function("SIF-07")
    assert state.design.groups[-1].figure == pytest.approx(4.12e-3, rel=0.002)
    assert state.operated.groups[-1].figure == pytest.approx(4.7e-7 * 5 * YEAR / 2 + 6.8e-7 * 8, rel=0.002)
    assert state.standing == "below-target"


def test_partial_test_counts_at_its_coverage_and_in_full_for_the_card(mill):
    sensors, cards, *_rest = mill.function("SIF-01").design.groups
    assert sensors.worst.channel.test_interval_h == pytest.approx(0.6 * 5 * YEAR + 0.4 * 10 * YEAR)
    assert cards.worst.channel.test_interval_h == 5 * YEAR


def test_without_a_full_plan_the_rest_waits_for_the_end_of_life(mill):
    tag = mill.tag("PT-1101A")
    change(tag.plan("full"), retired_at=clock.now())
    assert exposure_h(tag) == pytest.approx(0.6 * 5 * YEAR + 0.4 * 20 * YEAR)


def test_maintenance_and_strokes_that_the_rate_assumes_get_no_credit(mill):
    tag = mill.tag("XV-1520")
    save_plan(
        None, tag, None, PlanDesign(procedure_id="impulse-lines", kind="maintenance", interval_months=1)
    )
    assert exposure_h(tag) == 2 * YEAR
    save_plan(
        None,
        tag,
        None,
        PlanDesign(
            procedure_id="shutdown-trip",
            kind="partial",
            interval_months=6,
            coverage=0.5,
            coverage_source="Ours",
        ),
    )
    assert exposure_h(tag) == 1.25 * YEAR
    change(tag.device.type, assumes_partial_strokes=True)
    assert exposure_h(tag) == 2 * YEAR


def test_hours_grow_with_approved_tests_only(mill):
    before, record = mill.pool("XV-1520").hours, mill.test("XV-1520")
    assert mill.pool("XV-1520").hours == before
    mill.approve(record)
    assert mill.pool("XV-1520").hours - before == pytest.approx(2 * YEAR, rel=0.03)


def test_hours_count_by_channel_by_coverage_and_from_the_start_of_the_records(mill):
    change(current_plant(), failure_records_since=today() - timedelta(days=365))
    # Two buttons of two contacts, and two transmitters with a loop test, were tested two days ago.
    assert mill.pool("HS-1001").hours == pytest.approx(2 * 2 * YEAR, rel=0.01)
    assert mill.pool("PT-1205A").hours == pytest.approx(2 * 0.6 * YEAR, rel=0.01)


def test_refuted_design_rate_gives_way_to_what_was_seen(mill):
    for tag in ("XV-1520", "XV-1521"):
        mill.test(tag, STICKS)
    pool = mill.pool("XV-1520")
    assert pool.is_refuted
    assert mill.function("SIF-11").operated.groups[-1].worst.channel.lambda_du == 2 / pool.hours


def test_declared_figure_does_not_outlast_a_channel(mill):
    members = [(mill.tag("HS-1001"), 1), (mill.tag("HS-1001"), 2)]
    group = GroupDesign(name="Stop", part="sensor", needed=1, members=members, declared_figure=1e-5)
    add_function(None, name="Declared", description="", required_sil=3, groups=[group])
    assert mill.function("Declared").operated.figure == 1e-5
    mill.test("HS-1001", {"contact/1": NO})
    assert mill.function("Declared").operated.figure > 1.75e-3
