"""One person never makes things look better. Expected figures are worked out here from the 1oo1 equation."""

from datetime import date, timedelta

import pytest

from proofbook.changes.models import ChangeRequest
from proofbook.core.intervals import add_months
from proofbook.plant.plans import PlanDesign, design_of, set_plans
from proofbook.plant.settings import current_plant, today
from proofbook.reliability.models import Deferral
from proofbook.storage.database import db
from tests.support.changes import (
    approve_held,
    decide,
    edit,
    have_failed,
    have_tested,
    is_held,
    path_of,
    plan_path,
    type_path,
)
from tests.support.mill import STICKS

# The ball valve's λDU, and what its repairs add to its PFD: λD · MTTR.
BALL = 4.7e-7
REPAIRS = 6.8e-7 * 8
AS_PARTIAL = {
    "kind": "partial",
    "coverage_percent": "100",
    "coverage_source": "Mine",
    "test_interval_months": "120",
}


def valve_pfd(mill):
    return mill.function("SIF-01").operated.groups[-1].figure


def test_full_test_does_not_become_a_rare_partial_one_without_a_second_person(mill):
    have_tested(mill, "M-1701")
    plan = mill.tag("M-1701").plans[0]
    due_on = plan.due_on
    page = edit(mill.office("engineer"), plan_path(mill, "M-1701"), **AS_PARTIAL)
    assert is_held(page)
    assert f"{due_on} → Never The test is put off." in page.text
    assert [(each.kind, each.interval_months, each.due_on) for each in mill.tag("M-1701").plans] == [
        ("full", 24, due_on)
    ]


def test_rare_partial_test_that_would_cost_the_sil_is_not_even_proposed(mill):
    have_tested(mill, "XV-1520")
    # 4.7e-7 · 87,600 / 2 = 2.1e-2
    page = edit(mill.office("engineer"), plan_path(mill, "XV-1520"), **AS_PARTIAL)
    assert "SIF-01, SIF-07 would be past the SIL's limit" in page.text
    assert (mill.count(ChangeRequest), mill.tag("XV-1520").plans[0].kind) == (0, "full")


def test_monthly_shutdown_trip_earns_nothing_until_a_second_person_approves(mill):
    have_tested(mill, "XV-1520")
    trip = {"procedure": "shutdown-trip", **AS_PARTIAL, "test_interval_months": "1"}
    office = mill.office("engineer")
    page = edit(office, f"/tags/{mill.tag('XV-1520').id}/plans/new", **trip)
    assert valve_pfd(mill) == pytest.approx(BALL * 17520 / 2 + REPAIRS)
    own = office.post(path_of(page), decision="approved", password=office.password)
    assert ("somebody else must approve" in own.text, len(mill.tag("XV-1520").plans)) == (True, 1)
    approve_held(mill, page)
    assert valve_pfd(mill) == pytest.approx(BALL * 730 / 2 + REPAIRS)


def test_command_holds_the_same_change_and_one_person_cannot_finish_it(mill, proofbook, tmp_path):
    have_tested(mill, "XV-1520")
    (tmp_path / "rates.csv").write_text(
        "kind,manufacturer,model,lambda_du,source\npneumatic-valve,Neles,X/M ball with B6 actuator,4.7e-8,Mine\n"
    )
    done = proofbook(
        "import", "device-types", tmp_path / "rates.csv", "--data", mill.folder.path, "--reason", "New"
    )
    assert (done.exit_code, "Nothing was imported" in done.output) == (0, True)
    path = done.output.split()[-1]
    assert "This change has been made" not in decide(mill, path, by="engineer").text
    decide(mill, path, "proposed", by="engineer")
    assert "somebody else must approve" in decide(mill, path, by="engineer").text
    assert valve_pfd(mill) == pytest.approx(BALL * 17520 / 2 + REPAIRS)
    decide(mill, path)
    assert valve_pfd(mill) == pytest.approx(BALL / 10 * 17520 / 2, rel=0.01)


@pytest.mark.parametrize("way", ["pool", "design rate", "start of the records"])
def test_refuted_rate_is_not_talked_down_by_one_engineer(mill, way):
    have_tested(mill, "XV-1520")
    for name in ("XV-1530", "XV-1820", "XV-1810"):
        have_failed(mill, name)
    office = mill.office("engineer")
    # A later start only makes things worse, and so needs nobody.
    assert "Saved" in edit(office, "/plant/edit", failure_records_since=str(add_months(today(), -48))).text
    seen = 3 / mill.pool("XV-1520").hours
    assert valve_pfd(mill) == pytest.approx(seen * 17520 / 2, rel=0.01)
    path, fields = {
        "pool": ("/pools/move", {"tags": "XV-1520", "name": "Clean"}),
        "design rate": (type_path(mill, "XV-1520"), {"lambda_du": "5e-6"}),
        "start of the records": ("/plant/edit", {"failure_records_since": "2000-01-01"}),
    }[way]
    page = edit(office, path, **fields)
    assert is_held(page)
    assert valve_pfd(mill) == pytest.approx(seen * 17520 / 2, rel=0.01)
    assert current_plant().failure_records_since > date(2000, 1, 1)
    approve_held(mill, page)
    assert valve_pfd(mill) < 0.9 * seen * 17520 / 2


def test_second_deferral_in_a_row_does_not_pass_the_limit(mill):
    plan = mill.tag("XV-1520").plans[0]
    tested_on = add_months(today(), -47)
    set_plans(None, plan.tag, [PlanDesign(**vars(design_of(plan)) | {"tested_before": tested_on})])

    def defer(months):
        until = add_months(tested_on, months)
        return edit(
            mill.office("engineer"), f"/deferrals/of-plan/{plan.id}", until=str(until), measures="Rounds"
        )

    # After 50 months the valve gives 8.6e-3, and after 70 months 1.2e-2.
    assert "Approved" in decide(mill, path_of(defer(50))).text
    assert "SIF-01, SIF-07 would be past the SIL's limit" in defer(70).text
    db.session.rollback()
    assert (plan.due_on, mill.count(Deferral)) == (add_months(tested_on, 50), 1)


def test_inspection_is_not_made_a_stuck_valves_full_test_by_one_engineer(mill):
    tag = mill.tag("XV-1520")
    inspection = PlanDesign(procedure_id="diaphragm-inspection", kind="maintenance", interval_months=24)
    set_plans(None, tag, [design_of(tag.plans[0]), inspection])
    mill.test("XV-1520", STICKS, procedure="pneumatic-actuator", hours_ago=30)
    mill.approve(mill.test("XV-1520", procedure="diaphragm-inspection"))
    office = mill.office("engineer")
    paths = {plan.kind: f"/plans/{plan.id}" for plan in tag.plans}
    assert is_held(edit(office, f"{paths['maintenance']}/retire"))
    for page in (
        edit(office, paths["full"], procedure="diaphragm-inspection"),
        edit(office, paths["maintenance"], kind="full"),
        edit(office, f"{paths['full']}/retire"),
    ):
        assert "Saved" not in page.text
    assert tag.plan("full").procedure_id == "pneumatic-actuator"
    assert tag.plan("full").due_on < today() + timedelta(days=365)
    assert mill.function("SIF-01").standing == "not-protected"
