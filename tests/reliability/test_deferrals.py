from datetime import timedelta

import pytest

from proofbook.errors import BadInput, Conflict, NotAllowed
from proofbook.plant.schedule import is_overdue
from proofbook.plant.settings import today
from proofbook.reliability import deferrals
from tests.support.mill import STICKS


def propose(mill, tag="XV-1420", days=90, **texts):
    texts = {"reason": "No outage", "measures": "Stroked weekly", **texts}
    return deferrals.propose(
        mill.user("engineer"), mill.tag(tag).plans[0], until=today() + timedelta(days=days), **texts
    )


def test_deferral_moves_one_due_date_and_never_flatters_the_pfd(mill):
    plan, before, deferral = mill.tag("XV-1420").plans[0], mill.function("SIF-15"), propose(mill)
    [effect] = deferral.study["effects"]
    assert effect["operated"][1] - effect["operated"][0] == pytest.approx(6.1e-7 * 90 * 24 / 2, rel=0.01)
    with pytest.raises(NotAllowed):
        deferrals.approve(mill.user("engineer"), deferral)
    assert is_overdue(plan)
    deferrals.approve(mill.user("supervisor2"), deferral)
    after = mill.function("SIF-15")
    assert (plan.due_on, before.standing, after.standing) == (deferral.until, "overdue", "on-target")
    assert after.operated.figure == before.operated.figure
    mill.approve(mill.test("XV-1420"))
    assert (plan.is_deferred, plan.due_on > today() + timedelta(days=700)) == (False, True)


@pytest.mark.parametrize("wrong", [{"measures": ""}, {"reason": ""}, {"days": -1}, {"days": 800}])
def test_deferral_needs_its_reason_its_measures_and_an_end_within_one_interval(mill, wrong):
    with pytest.raises(BadInput):
        propose(mill, **wrong)


def test_deferral_is_not_approved_on_figures_that_no_longer_hold(mill):
    deferral = propose(mill, "XV-1520")
    mill.test("XV-1520", STICKS)
    with pytest.raises(Conflict):
        deferrals.approve(mill.user("supervisor2"), deferral)


def test_form_shows_the_resulting_pfd_before_anything_is_saved(mill):
    office, path = mill.office("supervisor2"), f"/deferrals/of-plan/{mill.tag('XV-1420').plans[0].id}"
    fields = {"until": str(today() + timedelta(days=30)), "reason": "No outage", "measures": "Stroked weekly"}
    assert "SIF-15" in office.post(path, preview="yes", **fields).text
    assert office.get("/deferrals").rows() == []
    page = office.post(path, **fields)
    assert (
        "Rejected"
        in office.post(page.url.removeprefix(mill.url), decision="rejected", comment="Tested after all").text
    )


def test_test_that_is_due_at_once_is_not_deferred(mill):
    mill.set_parameters("XV-1310", stroke_time_s="10")
    plan, until = mill.tag("XV-1310").plans[0], today() + timedelta(days=30)
    with pytest.raises(Conflict, match="due at once"):
        deferrals.propose(mill.user("engineer"), plan, until=until, reason="No scaffold", measures="Rounds")
