"""An edit does not take the place of a test or a review, and does not undo another's unseen."""

from datetime import date, timedelta

from proofbook.audit import trail
from proofbook.plant.settings import today
from proofbook.records.failures import log_failure
from proofbook.storage.database import db
from tests.support.changes import approve_held, fields_of


def test_tag_with_records_takes_no_later_date_or_longer_interval(mill, proofbook, tmp_path):
    office, plan = mill.office("engineer"), mill.tag("XV-1420").plans[0]
    path, due = f"/plans/{plan.id}", plan.due_on
    fields = fields_of(office.get(path))
    assert "takes a reason" in office.post(path, **fields | {"last_tested": str(today())}).text
    mill.test("XV-1420", hours_ago=48)
    for change, column, advice in (
        ({"last_tested": str(today())}, "last_tested", "outside test"),
        ({"test_interval_months": "120"}, "test_interval_months", "interval review"),
    ):
        assert advice in office.post(path, **fields | change | {"reason": "Because"}).text
        (tmp_path / "one.csv").write_text(f"tag,{column}\nXV-1420,{change[column]}\n")
        assert (
            advice
            in proofbook("import", "instruments", tmp_path / "one.csv", "--data", mill.folder.path).stderr
        )
    db.session.rollback()
    assert plan.due_on == due
    approve_held(mill, office.post(path, **fields | {"test_interval_months": "12", "reason": "Sticky"}))
    assert plan.interval_months == 12


def test_later_day_of_entering_service_hides_no_overdue_test(mill, proofbook, tmp_path):
    def imported(row):
        (tmp_path / "one.csv").write_text(
            f"tag,area,manufacturer,model,in_service_since,last_tested\n{row}\n"
        )
        return proofbook("import", "instruments", tmp_path / "one.csv", "--data", mill.folder.path).output

    assert "New: 1" in imported("PT-9,Drum,Rosemount,3051T,2010-01-01,2020-05-21")
    assert "in service already on 2020-05-21" in imported("PT-9,,,,2021-01-01,")
    assert "Changed: 1" in imported("PT-9,,,,2011-01-01,")
    db.session.rollback()
    office, tag = mill.office("engineer"), mill.tag("PT-9")
    path, full = f"/tags/{tag.id}/edit", tag.plan("full")
    fault = {"channel": None, "mode": "LOO", "failure_class": "safe", "found_by": "observation"}
    log_failure(mill.user("engineer"), tag, **fault, found_on=date(2019, 3, 4), description="Low")
    assert "takes a reason" in imported("PT-9,,,,2018-01-01,")
    fields = fields_of(office.get(path))
    for change, advice in (
        ({"in_service_since": "2018-01-01"}, "takes a reason"),
        ({"in_service_since": "2019-03-05", "reason": "Because"}, "in service already on 2019-03-04"),
    ):
        assert advice in office.post(path, **fields | change).text
    assert full.due_on == date(2021, 1, 1)
    later = {"in_service_since": "2018-01-01", "reason": "Commissioning report"}
    approve_held(mill, office.post(path, **fields | later))
    assert full.due_on == date(2028, 1, 1)
    assert "In service since: 2011-01-01 → 2018-01-01" in office.get("/audit?q=commissioning").rows()[0]
    assert "Changed: 1" in imported("PT-9,,,,2017-01-01,")


def test_tag_was_in_service_by_its_first_record(mill):
    office, tag = mill.office("engineer"), mill.tag("XV-1420")
    path, since = f"/tags/{tag.id}/edit", tag.in_service_since
    with trail.transaction():
        trail.change(None, tag.plans[0], {"tested_before": None})
    mill.test("XV-1420", hours_ago=72)
    change = {"in_service_since": str(today()), "reason": "Because"}
    assert "in service already" in office.post(path, **fields_of(office.get(path)) | change).text
    assert tag.in_service_since == since


def test_import_does_not_guess_when_the_full_test_is_due(mill, proofbook, tmp_path):
    def said(columns, cells, tag="PT-9"):
        (tmp_path / "one.csv").write_text(
            f"Tag No.,area,manufacturer,model,{columns}\n{tag},Drum,Rosemount,3051T,{cells}\n"
        )
        return proofbook("import", "instruments", tmp_path / "one.csv", "--data", mill.folder.path).output

    assert "credits only the shorter test" in said("last_tested", "2024-05-21", tag="PT-8")
    assert mill.tag("PT-8").plan("full").due_on == today()
    assert '"last_tested"' in said("last_tested", today() + timedelta(days=9)).replace("“", '"').replace(
        "”", '"'
    )
    assert "outside the tag's range" in said(
        "in_service_since,range_low,range_high,trip_value", "2020-01-01,0,2.5,20"
    )
    assert "New: 1" in said("last_tested,full_last_tested", "2024-05-21,2019-05-21")


def test_form_that_was_left_open_undoes_nothing_unseen(mill):
    tag, first, second = mill.tag("PT-1101A"), mill.office("engineer"), mill.office("admin")
    path = f"/tags/{tag.id}/edit"
    opened = fields_of(first.get(path))
    second.post(path, **fields_of(second.get(path)) | {"trip_value": "90", "serial": "Theirs"})
    refused = first.post(path, **opened | {"description": "Mine", "serial": "Mine"})
    assert (refused.text.count("Somebody changed this"), tag.device.serial) == (2, "Theirs")
    first.post(path, **fields_of(refused))
    assert (tag.parameters["trip_value"], tag.description, tag.device.serial) == ("90", "Mine", "Mine")
