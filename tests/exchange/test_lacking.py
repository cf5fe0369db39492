"""Rows that give little more than a tag, and columns that only the mill knows."""

from datetime import date, timedelta

import pytest

from proofbook.documents.writing import csv_lines
from proofbook.exchange import KINDS
from proofbook.exchange.importing import Refused
from proofbook.integrity.rows import altered_due_dates, altered_rows
from proofbook.outages.models import Outage
from proofbook.outages.planning import add_due
from proofbook.plant.models import Device
from proofbook.plant.schedule import is_undated, undated_plans
from proofbook.plant.settings import today
from proofbook.storage.database import db
from tests.support.imports import carry_out, preview

UNDATED = "tag,manufacturer,model,range_low,range_high,unit,trip_value,trip_direction,"
UNDATED += "ma_tolerance,alarm_low_ma,alarm_high_ma,error_limit,trip_tolerance\n"
UNDATED += "PT-9,Rosemount,3051T,0,120,bar,96,high,0.08,3.6,21,0.5,1\n"


def exported(kind="instruments"):
    return "".join(csv_lines(KINDS[kind]().export()))


def test_tag_alone_goes_in_and_is_filled_in_later(mill):
    carry_out("tag\nPT-9\n")
    assert (mill.tag("PT-9").area.name, mill.tag("PT-9").plans) == ("Area not given", [])
    old_export = exported()
    assert set(carry_out(old_export).outcome.counts) == {"unchanged"}
    carry_out("tag,manufacturer\nPT-9,Rosemount\n")
    carry_out("tag,area,model\nPT-9,Drum,3051T\n")
    tag = mill.tag("PT-9")
    assert (tag.area.name, tag.device.type.name, len(tag.devices)) == ("Drum", "Rosemount 3051T", 1)
    assert {plan.due_on for plan in tag.plans} == {today()}


def test_model_filled_in_after_a_test_is_no_replacement(mill):
    carry_out(
        UNDATED.replace("manufacturer,model", "kind").replace("Rosemount,3051T", "pressure-transmitter")
    )
    mill.approve(mill.test("PT-9"))
    due = [plan.due_on for plan in mill.tag("PT-9").plans]
    result = carry_out(
        "tag,manufacturer,model\nPT-9,Rosemount,3051T\n", by=mill.user("engineer"), reason="Seen"
    )
    for request in mill.change_requests() if result.request_id else ():
        mill.approve_change(request)
    assert mill.tag("PT-9").device.type.name == "Rosemount 3051T"
    assert mill.count(Device, Device.tag == mill.tag("PT-9")) == 1
    assert [plan.due_on for plan in mill.tag("PT-9").plans] == due


def causes(mill):
    return {cause.kind for cause in mill.function("F-9").causes}


def test_undated_tag_is_due_now_and_unproven_until_its_full_test_passes(mill):
    hours = mill.pool("PT-1101A").hours
    carry_out(UNDATED)
    carry_out("function,required_sil,group,part,vote,tags\nF-9,1,A,sensor,1oo1,PT-9\n", "functions")
    tag = mill.tag("PT-9")
    for plan in tag.plans:
        assert plan.due_on == today()
        assert (today() - plan.counted_from.date()).days >= 30 * plan.interval_months
    assert "undated" in causes(mill)

    office = mill.office("engineer")
    assert "In service since Not known" in office.get(f"/tags/{tag.id}").text
    assert "Nothing shows when PT-9" in office.get(f"/functions/{mill.function_row('F-9').id}").text
    outage = db.session.query(Outage).filter_by(closed_at=None).one()
    add_due(mill.user("engineer"), outage)
    assert "its last test is not known" in office.get(f"/outages/{outage.id}/list?q=PT-9").text

    mill.approve(mill.test("PT-9", procedure=tag.plan("partial").procedure_id))
    assert "undated" in causes(mill)
    assert "PT-9" in office.get("/").soup.select_one("#undated").text
    assert "no known pass are due at once too: " in office.get("/due").text
    assert len(office.get("/tags?state=untested").rows()) == 1
    mill.approve(mill.test("PT-9", procedure=tag.plan("full").procedure_id))
    assert "undated" not in causes(mill)
    assert [plan.kind for plan in undated_plans()] == [plan.kind for plan in tag.plans if is_undated(plan)]
    assert mill.pool("PT-1101A").hours - hours <= 24
    assert [*altered_rows(), *altered_due_dates()] == []


def test_dates_given_later_count(mill):
    carry_out(UNDATED)
    carry_out("tag,date\nPT-9,2025-03-01\n", "test-dates")
    tag = mill.tag("PT-9")
    assert tag.plan("partial").counted_from.astimezone().year == 2025
    assert tag.plan("full").due_on == today()
    with pytest.raises(Refused, match="in service already on 2025-03-01"):
        carry_out("tag,in_service_since\nPT-9,2025-06-01\n")
    carry_out("tag,in_service_since,full_interval_months\nPT-9,2024-06-01,120\n")
    assert (tag.undated_on, tag.plan("full").due_on) == (None, date(2034, 6, 1))


def test_last_test_alone_leaves_the_full_test_due_now(mill):
    carry_out(f"tag,manufacturer,model,last_tested\nPT-9,Rosemount,3051T,{today() - timedelta(days=9)}\n")
    tag = mill.tag("PT-9")
    assert tag.plan("full").due_on == today() < tag.plan("partial").due_on


def test_saving_the_form_as_it_is_gives_no_date(mill):
    carry_out(UNDATED)
    assert mill.office("engineer").get(f"/tags/{mill.tag('PT-9').id}/edit").value("in_service_since") == ""


def test_preview_names_the_figures_that_a_test_lacks(mill):
    gaps = preview("tag,manufacturer,model\nPT-8,Rosemount,3051T\n").outcome.gaps
    assert {gap.tag for gap in gaps} == {"PT-8"}
    assert any("range" in title.lower() for gap in gaps for title in gap.figures)
    assert preview(UNDATED).outcome.gaps == []


@pytest.mark.parametrize("result", ["", "fail", "incomplete"])
def test_only_a_pass_moves_a_due_date(mill, result):
    carry_out(UNDATED)
    carry_out(f"tag,date,result\nPT-9,{today()},{result}\n", "test-dates")
    assert {plan.due_on for plan in mill.tag("PT-9").plans} == {today()}


def test_own_fields_are_shown_searched_exported_and_edited(mill):
    carry_out("tag,Functional Loc.,Cabinet\nPT-1101A,SK3-ÄÄ-01,K4\n", keeps=lambda _heading: True)
    tag = mill.tag("PT-1101A")
    office = mill.office("engineer")
    assert "Functional Loc. SK3-ÄÄ-01" in office.get(f"/tags/{tag.id}").text
    assert [row.split()[0] for row in office.get("/tags?q=sk3-ää").rows()] == ["PT-1101A"]
    assert office.get("/tags?q=cabinet").rows() == []

    text = exported()
    assert set(carry_out(text).outcome.counts) == {"unchanged"}
    [line] = (each for each in preview(text.replace(",K4", ",K5")).outcome.lines if each.values)
    assert list(line.values) == [("Cabinet", "K4", "K5")]

    office.post(f"/tags/{tag.id}/own-fields", new_name="cabinet", new_text="K6")
    assert tag.own_fields == {"Functional Loc.": "SK3-ÄÄ-01", "Cabinet": "K6"}
    assert "Cabinet: K6" in office.get("/audit").text
    assert list(altered_rows()) == []
