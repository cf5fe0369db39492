"""A figure rests on what is known, and the pages say why a function misses its target."""

from dataclasses import replace
from datetime import timedelta

import pytest

from proofbook import clock
from proofbook.plant.device_types import add_device_type
from proofbook.plant.plans import PlanDesign, design_of, set_plans
from proofbook.plant.register import correct_device
from proofbook.plant.retiring import set_retired
from proofbook.plant.settings import today
from proofbook.records import start_up
from proofbook.reliability import reviews
from proofbook.reliability.demands import log_demand
from proofbook.reliability.study import Inputs
from tests.support.pdf import words_of
from tests.support.variations import as_motor_valve, function_of

SOMAS = ("XV-1910", "XV-1911", "XV-1930")


def valves(mill, name="Own", side="operated"):
    return getattr(mill.function(name), side).groups[-1].figure


def page_of(mill, name="Own"):
    return mill.office("engineer").get(f"/functions/{mill.function(name).function.id}")


def test_declared_figure_yields_to_a_refuted_rate(mill):
    function_of(mill, "Own", "XV-1930", declared_figure=3e-3, declared_interval_months=24)
    for name in SOMAS:
        mill.log_failure(name)
        mill.repair(name)
        mill.approve(mill.test(name))
    assert (valves(mill), mill.function("Own").standing) == (pytest.approx(0.10, rel=0.01), "below-target")


def test_rates_that_assume_partial_strokes_hold_only_while_they_are_planned_and_done(mill):
    tag = as_motor_valve(mill, "XV-1530")
    function_of(mill, "Own", "XV-1530")
    assert valves(mill, side="design") == pytest.approx(6.1e-3, rel=0.01)
    assert reviews.study(reviews.scope_around(tag.plans[0]), Inputs())["most_months"] == 39
    assert "assume partial strokes" in page_of(mill).text

    strokes = PlanDesign(procedure_id="partial-stroke", kind="partial", interval_months=3, coverage=0.0)
    set_plans(None, tag, [design_of(tag.plans[0]), strokes])
    mill.approve(mill.test("XV-1530", procedure="motor-valve"))
    with_strokes = 6.1e-8 * 17520 / 2 + 6.91e-7 * 8
    assert [valves(mill, side=side) for side in ("design", "operated")] == pytest.approx([with_strokes] * 2)
    with clock.fixed_at(clock.now() + timedelta(days=100)):
        assert valves(mill) == pytest.approx(6.1e-3, rel=0.01)


def test_full_stroke_that_finds_60_percent_leaves_the_rest_to_the_end_of_life(mill):
    tag = mill.tag("XV-1520")
    function_of(mill, "Own", "XV-1520")
    text = page_of(mill).text
    assert valves(mill) == pytest.approx(4.1e-3, rel=0.01)
    # λDU · (0.9 · 2 years + 0.1 · 20 years) / 2, and 1e-4 for the button.
    assert "If the full tests find only 90 % Design 7.9" in text.replace("\xa0", " ")
    set_plans(None, tag, [replace(design_of(tag.plans[0]), coverage=0.6, coverage_source="exida")])
    assert valves(mill) == pytest.approx(1.9e-2, rel=0.01)


def test_detected_fault_that_trips_leaves_the_pfd(mill):
    function_of(mill, "Own", "XV-1520", detected_fault_trips=True, mttr_h=1000)
    assert valves(mill, side="design") == pytest.approx(4.7e-7 * (17520 / 2 + 1000))


def test_start_up_check_lists_every_function_that_misses_its_target(mill):
    outage = mill.work_item("XV-1520").outage
    log_demand(
        mill.user("engineer"),
        mill.function_row("SIF-01"),
        kind="failed",
        happened_on=today(),
        description="No",
    )
    function_of(mill, "Own", "XV-1420", required_sil=3)
    set_retired(None, mill.tag("XV-1310"), True, reason="Removed")
    listed = [(each.kind, each.subject) for each in start_up.obstacles_to(outage) if each.kind != "test"]
    assert listed[:3] == [("not-protected", "SIF-03"), ("not-protected", "SIF-01"), ("below-target", "Own")]


def test_closing_over_obstacles_takes_a_password_and_a_reason_for_each_kind(mill):
    outage, office = mill.work_item("XV-1520").outage, mill.office("supervisor2")
    mill.log_failure("XV-1310")
    path = f"/outages/{outage.id}/start-up"
    page = office.get(path)
    reasons = {each["name"]: f"Why {each['name']}" for each in page.soup.select("textarea[name^=reason-]")}
    assert {"reason-not-protected", "reason-failure", "reason-test"} <= set(reasons)
    whole = {"seen": page.value("seen"), "password": office.password, **reasons}
    for lacking in ({"password": "wrong"}, {"reason-not-protected": "", "reason": "For all"}):
        assert (office.post(path, **whole | lacking).status, outage.closed_at) == (422, None)
    assert "Why reason-not-protected" in office.post(path, **whole).text
    assert outage.closed_at


def test_function_below_target_by_its_architecture_has_lost_it_already(mill):
    function_of(mill, "Own", "M-1701", required_sil=3)
    page = page_of(mill)
    assert "the target is lost Already" in page.text
    assert (
        "As 1oo1, the block “Valves” tolerates too few faults" in page.soup.select_one("#causes").get_text()
    )


def test_missing_rate_gives_no_figure_and_says_what_to_enter(mill):
    unrated = add_device_type(None, kind="pneumatic-valve", manufacturer="Maker", model="Unrated")
    correct_device(None, mill.tag("XV-1520"), device_type=unrated, serial="1")
    state, office, page = mill.function("SIF-01"), mill.office("engineer"), page_of(mill, "SIF-01")
    assert (state.standing, state.design.has_figure, state.operated.has_figure) == (
        "unfinished",
        False,
        False,
    )
    assert page.link("Enter the rates") == f"/device-types/{unrated.id}/edit"
    pdf = words_of(office.get(f"/functions/{state.function.id}/verification.pdf").response.content)
    for text in (page.text, pdf):
        assert "Maker Unrated in the block “XV-1520” has no failure rate. Enter its λDU" in text
        assert [
            word for word in ("nan", "Achieved", "Risk reduction") if word in text.replace("nance", "")
        ] == []
    for path in ("/", "/functions", f"/functions/{state.function.id}/what-if", f"/pools/{unrated.pool_id}"):
        other = office.get(path)
        assert (other.status, "nan" in other.text.split()) == (200, False)


def test_burst_of_demands_is_not_hidden_by_the_quiet_years(mill):
    warnings = []
    for days_ago in (200, 100, 10):
        on = today() - timedelta(days=days_ago)
        log_demand(
            mill.user("engineer"),
            mill.function_row("SIF-03"),
            kind="handled",
            happened_on=on,
            description="Trip",
        )
        warnings.append("more often than was assumed" in page_of(mill, "SIF-03").text)
    assert warnings == [False, False, True]
