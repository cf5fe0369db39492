"""No review, deferral or request takes a function past its limit, and none that helps is refused.

SIF-16 is two butterfly valves in series: 6.1e-7 · T/2 each, or 2.2e-4 for each month of either one's interval.
Its SIL 2 holds while their months add up to 44 at most.
"""

from datetime import timedelta

import pytest

from proofbook.changes import queries
from proofbook.core.intervals import add_months
from proofbook.errors import BadInput, Conflict
from proofbook.plant.device_types import update_device_type
from proofbook.plant.functions import GroupDesign, add_function
from proofbook.plant.plans import PlanDesign, set_plans
from proofbook.plant.settings import today
from proofbook.reliability import deferrals, reviews
from proofbook.reliability.study import Inputs
from tests.support.changes import decide, edit, have_failed, is_held, path_of, plan_path

FIRST = "XV-1310"
SECOND = "XV-1730"


def two_valves(mill, months):
    for name in (FIRST, SECOND):
        due_today = PlanDesign(
            procedure_id="pneumatic-actuator",
            kind="full",
            interval_months=months,
            tested_before=add_months(today(), -months),
        )
        set_plans(None, mill.tag(name), [due_today])
    groups = [
        GroupDesign(name=name, part="final-element", needed=1, members=[(mill.tag(name), 1)])
        for name in (FIRST, SECOND)
    ]
    add_function(None, name="SIF-16", required_sil=2, groups=groups)


def defer(mill, name, months):
    until = add_months(today(), months)
    return deferrals.propose(
        mill.user("engineer"), mill.tag(name).plans[0], until=until, reason="No outage", measures="Rounds"
    )


def review(mill, name, months):
    scope = reviews.scope_around(mill.tag(name).plans[0], only_its_tag=True)
    return reviews.propose(mill.user("engineer"), scope, Inputs(months=months), reason="Reviewed")


def test_deferral_is_weighed_again_at_approval(mill):
    two_valves(mill, 18)
    first = defer(mill, FIRST, 3)
    second = defer(mill, SECOND, 4)
    deferrals.approve(mill.user("supervisor2"), first)
    update_device_type(None, mill.tag(FIRST).device.type, {"lambda_du": 6.6e-7})
    with pytest.raises(Conflict):
        deferrals.approve(mill.user("supervisor2"), second)


def test_deferral_counts_the_other_deferred_test(mill):
    two_valves(mill, 18)
    deferrals.approve(mill.user("supervisor2"), defer(mill, FIRST, 6))
    with pytest.raises(BadInput, match="SIF-16 would be past"):
        defer(mill, SECOND, 6)
    assert defer(mill, SECOND, 3).state == "proposed"


def test_review_counts_a_deferral_at_proposal_and_at_approval(mill):
    two_valves(mill, 18)
    longer = review(mill, SECOND, 24)
    deferrals.approve(mill.user("supervisor2"), defer(mill, FIRST, 6))
    with pytest.raises(Conflict):
        reviews.approve(mill.user("supervisor2"), longer)
    decide(mill, f"/reviews/{longer.id}", "rejected", comment="Too late")
    with pytest.raises(BadInput, match="SIF-16 would be past"):
        review(mill, SECOND, 24)
    assert review(mill, SECOND, 20).state == "proposed"


def test_request_counts_a_deferral_at_proposal_and_at_approval(mill):
    two_valves(mill, 18)
    # With a failure and no record, a longer interval takes a request and no review.
    have_failed(mill, SECOND, failure_class="safe")
    office = mill.office("engineer")
    longer = {"test_interval_months": "24"}
    page = edit(office, plan_path(mill, SECOND), **longer)
    assert is_held(page), page.text
    deferrals.approve(mill.user("supervisor2"), defer(mill, FIRST, 6))
    assert "SIF-16 would be past" in decide(mill, path_of(page)).text
    assert "SIF-16 would be past" in edit(office, plan_path(mill, SECOND), **longer).text
    assert len(queries.open_requests()) == 1


def test_shorter_interval_is_not_refused_for_falling_short(mill):
    two_valves(mill, 60)
    shorter = review(mill, FIRST, 36)
    assert "is not enough" in mill.office("inspector").get(f"/reviews/{shorter.id}").text
    reviews.approve(mill.user("supervisor2"), shorter)
    assert mill.tag(FIRST).plans[0].interval_months == 36
    for months in (36, 37):
        with pytest.raises(BadInput, match="No interval keeps"):
            review(mill, FIRST, months)


def test_function_that_is_not_protected_takes_no_deferral(mill):
    have_failed(mill, "XV-1520")
    plan = mill.tag("PT-1101A").plans[0]
    until = max(plan.due_on, today()) + timedelta(days=10)
    with pytest.raises(BadInput, match="SIF-01 would be past"):
        deferrals.propose(mill.user("engineer"), plan, until=until, reason="No outage", measures="Rounds")


def test_neither_review_nor_deferral_rests_on_a_missing_rate(mill):
    two_valves(mill, 18)
    update_device_type(None, mill.tag(FIRST).device.type, {"lambda_du": None})
    for propose in (review, defer):
        with pytest.raises(BadInput, match="no figure to rest this on"):
            propose(mill, FIRST, 3)
