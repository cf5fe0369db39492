"""A request's life: its reason, its page, its decision and its evidence."""

from datetime import timedelta

import pytest
from sqlalchemy import select, update

from proofbook import clock
from proofbook.accounts.users import update_user
from proofbook.audit import trail
from proofbook.changes import gate, queries, service
from proofbook.changes.acts import Act
from proofbook.changes.models import ChangeRequest
from proofbook.office.register.acts import RETIRE
from proofbook.plant.device_types import update_device_type
from proofbook.plant.retiring import set_retired
from proofbook.reliability.picture import current_picture, read_picture
from proofbook.storage.database import db
from tests.support.changes import (
    approve_held,
    decide,
    edit,
    fields_of,
    function_path,
    group_path,
    have_failed,
    have_tested,
    is_held,
    path_of,
    plan_path,
    type_path,
)


@pytest.fixture
def halved(mill):
    """The page of a request to test XV-1520 yearly."""
    have_tested(mill, "XV-1520")
    return edit(
        mill.office("engineer"), plan_path(mill, "XV-1520"), test_interval_months="12", reason="Sticky liquor"
    )


def months(mill):
    return mill.tag("XV-1520").plans[0].interval_months


def test_page_shows_old_and_new_each_function_and_each_date(mill, halved):
    due_on = mill.tag("XV-1520").plans[0].due_on
    assert "Test interval, months: 24 → 12" in halved.text
    assert f"{due_on} → {due_on.replace(year=due_on.year - 1, day=min(due_on.day, 28)):%Y-%m}" in halved.text
    [row] = (row for row in halved.rows() if row.startswith("SIF-01"))
    before, _arrow, after = row.split("SIL 2")[1].split()[3:6]
    assert float(before) - float(after) == pytest.approx(4.7e-7 * 8760 / 2, rel=0.01)
    assert months(mill) == 24


def test_group_is_shown_as_it_was_and_as_it_will_be(mill):
    page = edit(mill.office("engineer"), group_path(mill, "SIF-11", "XV-1810"), beta_percent="2", group="Gas")
    assert "Before: XV-1810, XV-1811 · Final element" in page.text
    assert "1oo2: XV-1810#1, XV-1811#1 · β 2 % · βD 5 % · MTTR, h: 8" in page.text.split("After: Gas")[1]


def test_form_without_a_reason_asks_for_one_and_keeps_what_was_typed(mill):
    office = mill.office("engineer")
    path = type_path(mill, "XV-1810")
    opened = fields_of(office.get(path))
    assert "reason" not in opened
    asked = office.post(path, **opened | {"lambda_du": "100 FIT", "note": "From the 2024 sheet"})
    assert ("Nothing has changed yet" in asked.text, mill.count(ChangeRequest)) == (True, 0)
    approve_held(mill, office.post(path, **fields_of(asked) | {"reason": "A newer sheet"}))
    kind = mill.tag("XV-1810").device.type
    assert (kind.lambda_du, kind.note) == (1e-7, "From the 2024 sheet")


def test_approval_takes_a_second_planner_and_their_password(mill, halved):
    path = path_of(halved)
    assert "password is wrong" in decide(mill, path, password="guess").text
    assert "somebody else must approve" in decide(mill, path, by="engineer").text
    assert "takes one of these roles" in decide(mill, path, by="admin").text
    assert decide(mill, path, by="inspector").status == 403
    assert months(mill) == 24
    approve_held(mill, halved)
    assert months(mill) == 12
    assert "changed since you opened it" in decide(mill, path, by="supervisor").text


def test_trail_shows_proposer_approver_and_the_change(mill, halved):
    approve_held(mill, halved)
    change, approval, *earlier = mill.office("inspector").get("/audit?q=XV-1520").rows()
    assert all(words in change for words in ("Engineer", "Sticky liquor", "Test interval, months: 24 → 12"))
    assert "Second supervisor Change request: approved" in approval
    assert "Engineer Change request: created" in earlier[0]


def test_rejecting_takes_a_reason_and_only_the_proposer_withdraws(mill, halved):
    path = path_of(halved)
    assert "Give a reason" in decide(mill, path, "rejected").text
    assert "Only its proposer" in decide(mill, path, "withdrawn").text
    assert "Withdrawn by its proposer" in decide(mill, path, "withdrawn", by="engineer").text
    assert "changed since you opened it" in decide(mill, path).text
    again = edit(mill.office("admin"), plan_path(mill, "XV-1520"), test_interval_months="6")
    assert "This change was not made" in decide(mill, path_of(again), "rejected", comment="Too often").text
    assert (months(mill), queries.open_requests()) == (24, [])
    office = mill.office("inspector", "fi")
    found = [
        office.get(f"/changes?{query}").rows()
        for query in ("", "state=rejected", "q=sticky", "act=import-rows")
    ]
    assert list(map(len, found)) == [2, 1, 1, 0]


def test_sending_a_form_twice_makes_one_request(mill, halved):
    again = edit(
        mill.office("engineer"), plan_path(mill, "XV-1520"), test_interval_months="12", reason="Sticky liquor"
    )
    assert path_of(again) == path_of(halved)


@pytest.mark.parametrize("meanwhile", ["failure", "rate", "plan", "role"])
def test_approval_is_refused_when_the_effect_is_no_longer_what_was_shown(mill, halved, meanwhile):
    tag = mill.tag("XV-1520")
    if meanwhile == "failure":
        have_failed(mill, "XV-1520", days_ago=0)
    elif meanwhile == "rate":
        update_device_type(None, tag.device.type, {"lambda_du": 6e-7})
    elif meanwhile == "plan":
        set_retired(None, tag.plans[0], True)
    else:
        update_user(
            mill.user("admin"), mill.user("engineer"), name="Engineer", roles=["inspector"], is_active=True
        )
    start = trail.head().number
    assert "othing was changed" in decide(mill, path_of(halved)).text
    assert (tag.all_plans[0].interval_months, len(queries.open_requests())) == (24, 1)
    # The approver's sign-in.
    assert trail.head().number == start + 1


def test_request_outlives_a_few_days_and_other_work(mill):
    have_failed(mill, "M-1320")
    # SIF-15 has an overdue valve, so its figures grow by the day.
    assert is_held(edit(mill.office("engineer"), type_path(mill, "XV-1420"), lambda_du="3e-7"))
    have_tested(mill, "HS-1004")
    with clock.fixed_at(clock.now() + timedelta(days=3)):
        service.approve(mill.user("supervisor2"), queries.open_requests()[0])
    assert mill.tag("XV-1420").device.type.lambda_du == 3e-7


def test_held_act_leaves_nothing_in_the_kept_picture(mill):
    office = mill.office("engineer")
    before = read_picture()
    for path, fields in (
        (plan_path(mill, "XV-1810"), {"test_interval_months": "12"}),
        (type_path(mill, "XV-1810"), {"lambda_du": "1e-7"}),
        (function_path(mill, "SIF-11") + "/edit", {"required_sil": "1"}),
    ):
        assert is_held(edit(office, path, **fields))
        assert current_picture() == before == read_picture()


def test_held_act_inside_a_transaction_undoes_only_itself(mill, proofbook):
    engineer = mill.user("engineer")
    with clock.fixed_at(clock.now()), trail.transaction():
        set_retired(engineer, mill.tag("HS-1004"), True)
        gate.submit(
            RETIRE, engineer, {"row": mill.tag("XV-1810"), "is_retired": True}, subject="It", reason="Gone"
        )
        assert current_picture() == read_picture()
    assert [mill.tag(name).retired_at is None for name in ("HS-1004", "XV-1810")] == [False, True]
    assert proofbook("verify", "--data", mill.folder.path).exit_code == 0


def test_act_that_is_not_registered_is_not_carried_out(mill):
    stray = Act("stray", "Stray", set_retired)
    with pytest.raises(LookupError, match="not registered"):
        gate.submit(stray, None, {"row": mill.tag("HS-1004"), "is_retired": True}, subject="It")


def test_verify_finds_an_altered_request(mill, halved, proofbook):
    assert proofbook("verify", "--data", mill.folder.path).exit_code == 0
    arguments = db.session.scalar(select(ChangeRequest.arguments))
    arguments["design"]["interval_months"] = 1
    db.session.execute(update(ChangeRequest).values(arguments=arguments))
    db.session.commit()
    assert "change_requests: XV-1520" in proofbook("verify", "--data", mill.folder.path).output
    assert "no longer do what is shown" in decide(mill, path_of(halved)).text


@pytest.mark.history
def test_demo_has_an_open_request_that_can_be_approved(mill):
    office = mill.office("supervisor2")
    assert [each.name for each in queries.open_requests()] == ["XV-1310"]
    assert "This change has been made" in decide(mill, office.get("/changes").link("XV-1310")).text
