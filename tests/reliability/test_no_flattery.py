"""Combinations in which a figure could come out better than the plant is."""

from datetime import timedelta

import pytest
from sqlalchemy import select

from proofbook import clock
from proofbook.core.field_rate import Evidence
from proofbook.core.intervals import add_months
from proofbook.errors import BadInput
from proofbook.plant.device_types import add_device_type, update_device_type
from proofbook.plant.functions import GroupDesign, add_function, put_function
from proofbook.plant.models import DeviceType
from proofbook.plant.plans import PlanDesign, set_plans, suggested_for
from proofbook.plant.register import correct_device, replace_device, update_tag
from proofbook.plant.retiring import set_retired
from proofbook.plant.settings import today, update_plant
from proofbook.records.failures import log_failure
from proofbook.reliability import deferrals, proposals, reviews
from proofbook.reliability.models import IntervalReview
from proofbook.reliability.picture import current_picture, read_picture
from proofbook.reliability.study import Inputs
from proofbook.storage.database import db

SOMAS = ("XV-1910", "XV-1911", "XV-1930")


def fail(mill, name, *, days_ago=3):
    fault = {"channel": None, "mode": "FTC", "failure_class": "dangerous-undetected", "description": "Stuck"}
    log_failure(
        mill.user("engineer"),
        mill.tag(name),
        **fault,
        found_by="demand",
        found_on=today() - timedelta(days=days_ago),
    )


def group(mill, name, part="final-element", **figures):
    return GroupDesign(name=name, part=part, needed=1, members=[(mill.tag(name), 1)], **figures)


def review(mill, name, inputs, **options):
    scope = reviews.scope_around(mill.tag(name).plans[0], **options)
    return reviews.propose(mill.user("engineer"), scope, inputs, reason="Reviewed")


def declared_after_three_failures(mill):
    declared = group(mill, "XV-1930", declared_figure=1e-3, declared_interval_months=24)
    add_function(None, name="Declared", required_sil=1, groups=[group(mill, "PT-1505A", "sensor"), declared])
    assert mill.function("Declared").operated.groups[1].figure == pytest.approx(1e-3, rel=0.05)
    for name in SOMAS:
        fail(mill, name)
        mill.repair(name)
        mill.approve(mill.test(name))
    assert current_picture() == read_picture()
    return mill.function("Declared").operated.groups[1].figure, 3 / mill.pool("XV-1930").hours


def test_adopting_a_worse_rate_keeps_a_declared_figure_raised(mill):
    figure, seen = declared_after_three_failures(mill)
    assert figure == pytest.approx(seen * (17520 / 2 + 8) + 9.4e-7 * 8)
    reviews.approve(
        mill.user("supervisor2"),
        review(mill, "XV-1930", Inputs(adopts_rate=True, months=24), only_its_tag=True),
    )
    assert [
        side.groups[1].figure
        for side in (mill.function("Declared").design, mill.function("Declared").operated)
    ] == pytest.approx([figure] * 2)


def test_failures_raise_a_declared_figure_that_has_no_rate(mill):
    unrated = add_device_type(None, kind="pneumatic-valve", manufacturer="Maker", model="Unrated")
    for name in SOMAS:
        correct_device(None, mill.tag(name), device_type=unrated, serial=name)
    figure, seen = declared_after_three_failures(mill)
    assert figure == pytest.approx(seen * (17520 / 2 + 8))


def test_declared_pfh_never_becomes_a_pfd(mill):
    groups = [group(mill, "XV-1520", declared_figure=2e-6)]
    function = add_function(None, name="High", required_sil=2, mode="high-demand", groups=groups)
    assert put_function(None, function, {"mode": None}).mode == "high-demand"
    with pytest.raises(BadInput, match="no PFH"):
        put_function(None, function, {"mode": "low-demand"})


def test_failures_with_no_hours_are_told_of_and_raise_a_review(mill):
    kind = add_device_type(
        None, kind="pressure-transmitter", manufacturer="Maker", model="T", lambda_du=3.4e-8, source="Maker"
    )
    for name in ("PT-1101A", "PT-1101B"):
        correct_device(None, mill.tag(name), device_type=kind, serial=name)
        set_plans(None, mill.tag(name), suggested_for(kind))
        fail(mill, name)
    assert (mill.pool("PT-1101A").hours, mill.count(IntervalReview)) == (0, 1)
    assert (
        "no hours count yet"
        in mill.office("inspector").get(f"/functions/{mill.function('SIF-01').function.id}").text
    )


def test_failures_with_no_hours_leave_every_function_of_the_pool_unproven(mill):
    kind = add_device_type(
        None, kind="pressure-transmitter", manufacturer="Maker", model="T", lambda_du=3.4e-8, source="Maker"
    )
    for name in ("PT-1101A", "PT-1101B", "PT-1905A"):
        correct_device(None, mill.tag(name), device_type=kind, serial=mill.tag(name).device.serial)
        set_plans(None, mill.tag(name), suggested_for(kind))
    groups = [group(mill, "PT-1905A", part="sensor"), group(mill, "XV-1520")]
    add_function(None, name="Elsewhere", required_sil=1, groups=groups)
    fail(mill, "PT-1101A")
    before = {each.kind for each in mill.function("Elsewhere").causes}
    fail(mill, "PT-1101B")
    state = mill.function("Elsewhere")
    assert ({each.kind for each in state.causes} - before, state.standing) == ({"unweighed"}, "unproven")
    page = mill.office("inspector").get(f"/functions/{state.function.id}")
    assert "Maker T has failed more than once" in page.soup.select_one("#causes").get_text()


def test_retired_tag_is_no_redundancy_in_a_review(mill):
    set_retired(mill.user("engineer"), mill.tag("XV-1911"), True, reason="Removed")
    with pytest.raises(BadInput, match="allows at most"):
        review(mill, "XV-1910", Inputs(months=48), only_its_tag=True)


def test_failures_found_during_a_proposal_raise_a_review_when_it_is_rejected(mill):
    proposed = review(mill, "XV-1910", Inputs(months=24))
    for name in SOMAS:
        fail(mill, name)
    proposals.decide(mill.user("supervisor2"), proposed, approves=False, comment="Out of date")
    raised = db.session.scalars(select(IntervalReview).filter_by(state="raised")).one()
    proposals.decide(mill.user("supervisor2"), raised, approves=False, comment="Known")
    assert mill.count(IntervalReview) == 2


def test_deferral_counts_the_other_deferred_test(mill):
    names, until = ("XV-1310", "XV-1730"), today() + timedelta(days=200)
    add_function(None, name="Two valves", required_sil=1, groups=[group(mill, name) for name in names])
    due_today = PlanDesign(
        procedure_id="pneumatic-actuator",
        kind="full",
        interval_months=18,
        tested_before=add_months(today(), -18),
    )
    for name in names:
        set_plans(None, mill.tag(name), [due_today])
        deferral = deferrals.propose(
            mill.user("engineer"),
            mill.tag(name).plans[0],
            until=until,
            reason="No scaffold",
            measures="Rounds",
        )
        deferrals.approve(mill.user("supervisor2"), deferral)
    (effect,) = (each for each in deferral.study["effects"] if each["name"] == "Two valves")
    with clock.fixed_at(clock.now() + timedelta(days=200)):
        assert effect["operated"][1] == pytest.approx(mill.function("Two valves").operated.figure, rel=0.01)


def test_rate_below_design_needs_its_bound_even_after_an_adoption():
    assert (
        Evidence(design_lambda_du=4e-6, adopted_lambda_du=1.7e-6, failures=1, hours=475_000).adoptable == 4e-6
    )


@pytest.mark.parametrize("change", ["rate", "hours", "start"])
def test_adopted_rate_goes_with_its_evidence(mill, change):
    kind = mill.tag("XV-1520").device.type
    update_device_type(None, kind, {"lambda_du": 4e-6})
    reviews.approve(mill.user("supervisor2"), review(mill, "XV-1520", Inputs(adopts_rate=True)))
    assert mill.pool("XV-1520").as_operated < 4e-6
    if change == "rate":
        update_device_type(None, kind, {"lambda_du": 4e-5})
    elif change == "start":
        tag = mill.tag("XV-1520")
        update_tag(None, tag, {"in_service_since": add_months(today(), -48)}, area=tag.area)
    else:
        update_plant(mill.user("engineer"), failure_records_since=today())
    assert mill.pool("XV-1520").as_operated == kind.lambda_du


def test_replaced_device_keeps_its_last_failure_and_no_later_hours(mill):
    tag, other = (
        mill.tag("XV-1930"),
        db.session.scalar(select(DeviceType).filter_by(model="X/M ball with B6 actuator")),
    )
    mill.approve(mill.test("XV-1930", hours_ago=48))
    replace_device(None, tag, device_type=other, serial="New", on=today() - timedelta(days=365))
    fail(mill, "XV-1930", days_ago=365)
    mill.approve(mill.test("XV-1930"))
    old, new = current_picture().calculator.tags[tag.id].services
    assert (old.failures, new.failures) == (1, 0)
    assert old.hours + new.hours == pytest.approx((today() - tag.in_service_since).days * 24, abs=50)


def test_failed_demand_is_shown_until_its_failure_is_logged(mill):
    office, function_id, on = (
        mill.office("engineer"),
        mill.function("SIF-07").function.id,
        today() - timedelta(days=3),
    )
    form = office.post(
        "/demands/new", function=function_id, kind="failed", happened_on=str(on), description="No trip"
    )
    assert form.value("found_on") == str(on)

    def warnings():
        return [
            "no failure has been logged" in office.get(path).text
            for path in ("/", f"/functions/{function_id}")
        ]

    assert warnings() == [True, True]
    fail(mill, "XV-1520")
    assert warnings() == [False, False]
