"""A hidden failure casts doubt on the other channels of its redundant groups."""

from datetime import timedelta

import pytest

from proofbook.plant.settings import today
from proofbook.records import failures
from proofbook.records.progress import progress_of
from tests.support.mill import NO, STICKS
from tests.support.variations import function_of


def required(mill):
    return [row.split()[0] for row in mill.office("inspector").get("/due").rows()]


def work_state(mill, name):
    item = mill.work_item(name)
    return next(each.state for each in progress_of(item.outage) if each.item.id == item.id)


def doubt(mill, function="SIF-08", group=-1):
    return mill.function(function).operated.groups[group].group.added_figure


def test_partner_of_a_stuck_valve_is_due_now_and_weighs_until_it_passes(mill):
    stuck = mill.test("XV-1521", STICKS, hours_ago=9)
    assert mill.function("SIF-08").operated.figure == pytest.approx(0.107, abs=0.001)
    assert mill.tag("XV-1520").plans[0].due_on <= today()
    assert (
        "A redundant partner has failed: XV-1521" in mill.office("supervisor").get("/").rows("#required")[0]
    )
    pulled = next(each for each in mill.api("GET", "pull").json()["tags"] if each["name"] == "XV-1520")
    assert pulled["required"] == [{"cause": "partner", "procedure": "pneumatic-actuator"}]

    mill.approve(stuck)
    mill.repair("XV-1521", hours_ago=7)
    mill.approve(mill.test("XV-1521", hours_ago=5))
    partner = mill.test("XV-1520")
    assert doubt(mill) == pytest.approx(0.1, rel=0.01)
    mill.approve(partner)
    assert (mill.function("SIF-08").standing, required(mill)) == ("on-target", [])
    assert mill.tag("XV-1520").plans[0].due_on > today() + timedelta(days=700)
    mill.decline(partner, "withdrawn")
    assert required(mill) == ["XV-1520"]


def test_partner_that_was_tested_lately_weighs_little_and_is_to_do_again(mill):
    mill.approve(mill.test("XV-1520", hours_ago=48))
    assert work_state(mill, "XV-1520") == "approved"
    mill.test("XV-1521", STICKS, hours_ago=24)
    untested_days = (today() - mill.tag("XV-1521").plans[0].tested_before).days - 1
    assert doubt(mill) == pytest.approx(0.1 / untested_days, rel=0.02)
    assert work_state(mill, "XV-1520") == "not-started"
    mill.approve(mill.test("XV-1520"))
    assert work_state(mill, "XV-1520") == "approved"


def test_partners_join_the_running_outages_work_list(mill):
    assert mill.work_item("PT-1905B") is None
    mill.log_failure("PT-1905A", "HIO")
    assert mill.work_item("PT-1905B").procedure_id == "pressure-calibration"
    mill.approve(mill.test("PT-1905B", procedure="hart-loop-test"))
    assert required(mill) == ["PT-1905B"]


def test_partner_of_a_leaking_valve_needs_a_leak_test(mill):
    mill.log_failure("XV-1521", "LCP")
    mill.approve(mill.test("XV-1520"))
    assert doubt(mill) > 0.09
    mill.set_parameters("XV-1520", leak_limit="0.5", unit="bar/min")
    mill.approve(mill.test("XV-1520", procedure="valve-leak", hours_ago=1))
    assert doubt(mill) == 0


def test_unlike_partner_takes_its_own_test(mill):
    mill.test("XV-1930", STICKS, hours_ago=9)
    assert required(mill) == ["M-1920"]
    mill.approve(mill.test("M-1920"))
    assert required(mill) == []


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("XV-1521", {"found_by": "diagnostics"}),
        ("XV-1521", {"mode": "SPO"}),
        ("M-1701", {"mode": "FTO"}),
    ],
)
def test_only_a_hidden_failure_in_a_redundant_group_casts_doubt(mill, name, fault):
    mill.log_failure(name, **fault)
    assert required(mill) == []


def test_doubt_goes_when_the_sighting_was_a_slip(mill):
    due_on = mill.tag("XV-1520").plans[0].due_on
    mill.test("XV-1521", STICKS)
    failures.classify(
        mill.user("supervisor2"), mill.failures("XV-1521")[0], failure_class="no-effect", reason="Slip"
    )
    assert (doubt(mill), mill.tag("XV-1520").plans[0].due_on) == (0, due_on)


def test_other_contact_is_in_doubt_unless_the_same_test_saw_it_work(mill):
    mill.test("HS-1001", {"contact/1": NO})
    mill.log_failure("HS-1010", "FTF", channel=1)
    assert required(mill) == ["HS-1010"]
    assert (doubt(mill, "SIF-13", 0), doubt(mill, "SIF-14", 0)) == (0, pytest.approx(0.02))


def test_new_group_brings_the_doubt_with_it(mill):
    mill.test("XV-1530", STICKS)
    function_of(mill, "Pair", "XV-1530", "XV-1820")
    assert required(mill) == ["XV-1820"]


def test_failure_seen_twice_asks_for_one_test(mill):
    mill.test("XV-1521", STICKS, hours_ago=9)
    mill.test("XV-1521", STICKS)
    assert (required(mill), doubt(mill)) == (["XV-1520"], pytest.approx(0.1, rel=0.01))


def test_outage_board_marks_a_partner_until_it_has_passed(mill):
    def marked():
        board = mill.office("inspector").get(f"/outages/{mill.work_item('XV-1520').outage_id}?q=XV-152")
        return [row.split()[0] for row in board.rows() if "At once" in row]

    assert marked() == []
    mill.test("XV-1521", STICKS, hours_ago=9)
    assert marked() == ["XV-1520"]
    mill.approve(mill.test("XV-1520"))
    assert marked() == []
