"""What is free, and what a few harmless-looking steps must not achieve."""

from datetime import timedelta

import pytest

from proofbook.changes.models import ChangeRequest
from proofbook.core.intervals import add_months
from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.functions import GroupDesign, add_function
from proofbook.plant.lookup import named
from proofbook.plant.plans import PlanDesign, design_of, set_plans
from proofbook.plant.settings import today
from proofbook.reliability.demands import log_demand
from tests.support.changes import (
    approve_held,
    edit,
    function_path,
    group_path,
    have_failed,
    have_tested,
    is_held,
    plan_path,
    type_path,
)


@pytest.fixture
def office(mill):
    return mill.office("engineer")


def is_saved(page):
    assert "Saved" in page.text or is_held(page), page.text
    return "Saved" in page.text


def tag_path(mill, name):
    return f"/tags/{mill.tag(name).id}/edit"


def test_set_up_is_free_until_a_tag_concerned_has_a_record(mill, office):
    assert is_saved(edit(office, plan_path(mill, "XV-1310"), test_interval_months="12"))
    assert is_saved(edit(office, function_path(mill, "SIF-03") + "/edit", required_sil="0"))
    # Not the valve itself, but a member of its function.
    mill.test("LT-1110A")
    assert is_held(edit(office, plan_path(mill, "XV-1310"), test_interval_months="6"))


def test_what_is_worse_or_no_different_applies_at_once(mill, office):
    for path, fields in (
        (lambda: tag_path(mill, "XV-1810"), {"description": "Gas valve", "tag": "XV-1810", "serial": "77"}),
        (lambda: group_path(mill, "SIF-11", "XV-1810"), {"beta_percent": "20", "group": "Valves"}),
        (lambda: type_path(mill, "XV-1810"), {"lambda_du": "9e-7", "life_years": "15"}),
        (lambda: group_path(mill, "SIF-11", "XV-1810"), {"vote": "1oo1", "members": "XV-1810"}),
        (lambda: function_path(mill, "SIF-11") + "/edit", {"required_sil": "3"}),
        (lambda: "/plant/edit", {"name": "Mill", "outage_rhythm_months": "18"}),
        (lambda: "/pools/move", {"tags": "XV-1811", "name": "Gas valves"}),
        (
            lambda: f"/tags/{mill.tag('XV-1810').id}/plans/new",
            {"procedure": "diaphragm-inspection", "kind": "maintenance", "test_interval_months": "48"},
        ),
    ):
        assert is_saved(edit(office, path(), **fields)), fields
    assert mill.count(ChangeRequest) == 0


def test_design_rate_is_raised_above_a_refuted_one_at_once(mill, office):
    for name in ("XV-1530", "XV-1820", "XV-1810"):
        have_failed(mill, name)
    assert mill.pool("XV-1810").is_refuted
    assert is_saved(edit(office, type_path(mill, "XV-1810"), lambda_du="5e-5"))


def test_function_that_is_not_protected_masks_nothing(mill, office):
    have_failed(mill, "XV-1520")
    assert mill.function("SIF-01").operated.figure == 1
    for path, fields in (
        (group_path(mill, "SIF-01", "PT-1101A"), {"vote": "1oo3"}),
        (group_path(mill, "SIF-01", "XV-1520"), {"mttr_h": "1"}),
        (group_path(mill, "SIF-01", "XV-1520"), {"members": "XV-1530"}),
        (function_path(mill, "SIF-01") + "/edit", {"required_sil": "1"}),
    ):
        assert is_held(edit(office, path, **fields)), fields


def test_worst_member_masks_nothing(mill, office):
    """The pair's figure is its worse valve's, and would fall only with the second valve's change."""
    assert is_held(edit(office, plan_path(mill, "XV-1811"), test_interval_months="6"))


def test_missing_rate_masks_nothing(mill, office):
    assert is_saved(edit(office, type_path(mill, "XV-1810"), lambda_du=""))
    assert is_held(edit(office, group_path(mill, "SIF-11", "XV-1810"), beta_percent="1"))
    assert "no figure to rest this on" in edit(office, plan_path(mill, "XV-1810") + "/retire").text
    page = edit(office, type_path(mill, "XV-1810"), lambda_du="1e-6")
    assert (is_held(page), "No figure →" in page.text) == (True, True)


def test_declared_figure_that_never_grows_is_held_though_it_is_higher_today(mill, office):
    path = group_path(mill, "SIF-07", "XV-1520")
    assert is_held(edit(office, path, declared_figure="5e-3", declared_interval_months="600"))


def test_high_demand_is_no_way_out_of_testing(mill, office):
    assert is_held(edit(office, function_path(mill, "SIF-07") + "/edit", mode="high-demand"))


def test_function_does_not_return_to_set_up_by_shedding_its_tested_tags(mill, office):
    members = [(mill.tag(name), 1) for name in ("XV-1810", "XV-1820")]
    pair = GroupDesign(name="Pair", part="final-element", needed=1, members=members)
    add_function(None, name="SIF-16", required_sil=1, groups=[pair])
    page = edit(office, group_path(mill, "SIF-16", "XV-1810"), vote="1oo1", members="XV-1820")
    assert (is_held(page), "A tested tag is taken out" in page.text) == (True, True)


def test_tested_tag_does_not_give_way_to_an_untested_twin(mill, office):
    have_tested(mill, "XV-1520")
    page = edit(office, group_path(mill, "SIF-07", "XV-1520"), members="XV-1530")
    assert (is_held(page), "A tested tag is taken out" in page.text) == (True, True)


def test_function_without_groups_keeps_its_failed_demand(mill, office):
    function = add_function(None, name="SIF-16", required_sil=1, groups=[])
    demand = log_demand(
        mill.user("engineer"), function, kind="failed", happened_on=today(), description="No trip"
    )
    assert is_held(edit(office, f"/retire/demand/{demand.id}"))


def test_first_failure_is_not_moved_away_before_a_second_refutes_the_rate(mill, office):
    have_failed(mill, "M-1825")
    page = edit(office, "/pools/move", tags="M-1825", name="Apart")
    assert (is_held(page), "fewer failures" in page.text) == (True, True)


def test_hours_are_not_stocked_up_while_the_rate_stands(mill, office):
    assert is_saved(edit(office, "/plant/edit", failure_records_since=str(add_months(today(), -24))))
    assert is_held(edit(office, "/plant/edit", failure_records_since="2000-01-01"))


def test_maintenance_is_not_put_off_alone(mill, office):
    tag = mill.tag("PT-1505A")
    lines = PlanDesign(procedure_id="impulse-lines", kind="maintenance", interval_months=12)
    set_plans(None, tag, [*(design_of(each) for each in tag.plans if each.kind != "maintenance"), lines])
    assert is_held(edit(office, f"/plans/{tag.plan('maintenance').id}", test_interval_months="240"))


def test_failed_demand_ends_set_up_and_is_not_retired_alone(mill, office):
    function = named(SafetyFunction, "SIF-03")
    demand = log_demand(
        mill.user("engineer"),
        function,
        kind="failed",
        happened_on=today() - timedelta(days=1),
        description="No trip",
    )
    assert is_held(edit(office, f"/retire/function/{function.id}"))
    approve_held(mill, edit(office, f"/retire/demand/{demand.id}"))
    assert is_held(edit(office, function_path(mill, "SIF-03") + "/edit", required_sil="0"))


def test_too_many_demands_are_not_assumed_away(mill, office):
    function = named(SafetyFunction, "SIF-11")
    path = function_path(mill, "SIF-11") + "/edit"
    assert is_saved(edit(office, path, demands_per_year="0.01"))
    log_demand(mill.user("engineer"), function, kind="handled", happened_on=today(), description="Trip")
    assert is_held(edit(office, path, demands_per_year="1"))


def test_tested_tag_is_retired_by_two_even_if_its_function_is_then_lost(mill, office):
    have_tested(mill, "XV-1520")
    page = edit(office, f"/retire/tag/{mill.tag('XV-1520').id}")
    assert "→ Not protected" in page.text
    approve_held(mill, page)
    assert mill.function("SIF-01").standing == "not-protected"


def test_new_function_takes_one_request_which_shows_all_its_groups(mill, office):
    assert is_saved(edit(office, "/functions/new", function="SIF-16", required_sil="2"))
    new_group = function_path(mill, "SIF-16") + "/groups/new"
    assert is_saved(
        edit(office, new_group, part="sensor", vote="1oo2", members="PT-1205A; PT-1205B", beta_percent="1")
    )
    assert is_saved(edit(office, new_group, part="logic", vote="1oo1", members="SIS-1"))
    page = edit(office, new_group, part="final-element", vote="1oo1", members="XV-1810")
    assert ("β 1 %" in page.text, mill.function("SIF-16").standing) == (True, "unfinished")
    approve_held(mill, page)
    assert is_saved(edit(office, new_group, part="final-element", vote="1oo1", members="M-1610"))
    assert mill.count(ChangeRequest) == 1


def test_flattering_twin_is_not_imported_in_a_functions_place(mill, office, proofbook, tmp_path):
    assert is_saved(edit(office, function_path(mill, "SIF-11") + "/edit", function="Old"))
    (tmp_path / "twin.csv").write_text(
        "function,required_sil,part,vote,members\nSIF-11,1,sensor,1oo1,PT-1805A\nSIF-11,1,final-element,1oo1,XV-1810\n"
    )
    assert (
        "Nothing was imported"
        in proofbook("import", "functions", tmp_path / "twin.csv", "--data", mill.folder.path).output
    )


def test_unfinishing_a_function_frees_none_of_its_groups(mill, office):
    assert is_saved(edit(office, group_path(mill, "SIF-11", "XV-1810"), part="logic"))
    assert mill.function("SIF-11").standing == "unfinished"
    assert is_held(edit(office, group_path(mill, "SIF-11", "XV-1810"), beta_percent="1"))
    assert is_held(office.post(group_path(mill, "SIF-11", "XV-1810") + "/move", to="out", reason="Gone"))
