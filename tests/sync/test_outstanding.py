"""What the pull says of open failures, and of tests that are due at once."""

import pytest

from proofbook.audit import trail
from proofbook.plant.settings import local_day
from proofbook.sync.schemas import PulledSchema
from tests.support.mill import NO, STICKS

STROKE = {"procedure": "pneumatic-actuator", "is_full": True, "conditions": []}


@pytest.fixture
def news(mill):
    """The tags that have changed since the last call, by name."""
    cursors = [mill.api("GET", "pull").json()["cursor"]]

    def pull():
        reply = mill.api("GET", "pull", params={"cursor": cursors[-1]}).json()
        assert PulledSchema().validate(reply) == {}
        assert not reply["is_whole"]
        cursors.append(reply["cursor"])
        return {tag["name"]: tag for tag in reply["tags"]}

    return pull


def test_each_step_from_failure_to_retest_reaches_the_tablet(mill, news):
    def stage():
        return [(each["state"], each["awaits_approval"]) for each in news()["XV-1521"]["failures"]]

    mill.test("XV-1521", STICKS, hours_ago=9)
    assert stage() == [("needs-repair", False)]
    mill.test("XV-1521", hours_ago=7)
    assert stage() == [("needs-repair", False)]
    mill.repair("XV-1521", hours_ago=4)
    assert stage() == [("needs-retest", False)]
    retest = mill.test("XV-1521")
    assert stage() == [("needs-retest", True)]
    mill.approve(retest)
    assert stage() == []


def test_partner_is_named_and_its_approved_test_is_to_do_again(mill, news):
    mill.approve(mill.test("XV-1520", hours_ago=9))
    assert news()["XV-1520"]["work"][0]["state"] == "approved"
    stuck = mill.test("XV-1521", STICKS)
    partner = news()["XV-1520"]
    found_on = local_day(mill.failures("XV-1521")[0].found_at).isoformat()
    assert partner["work"][0]["state"] == "not-started"
    assert partner["failed_partners"] == [
        {"name": "XV-1521", "mode": "FTF", "found_on": found_on, "runs": [STROKE]}
    ]
    with trail.transaction():
        trail.change(None, stuck.tag, {"name": "XV-1521B"})
    assert news()["XV-1520"]["failed_partners"][0]["name"] == "XV-1521B"


def test_valve_that_stuck_hot_takes_a_full_hot_stroke(mill, news):
    hot = {"stroke": {"value": "full"}, "temperature": {"value": "hot"}}
    mill.test("XV-1530", {**hot, "position": NO}, procedure="motor-valve")
    [failure] = news()["XV-1530"]["failures"]
    assert failure["cleared_by"] == [[{"procedure": "motor-valve", "is_full": True, "conditions": ["hot"]}]]
