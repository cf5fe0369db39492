"""A dangerous failure counts from when a tablet reports it, signed or not."""

import pytest

from proofbook.outages.models import Outage
from proofbook.records.start_up import obstacles_to
from proofbook.required_tests.models import RequiredTest
from proofbook.storage.database import db, new_id
from tests.support.mill import NO

VALVE = "XV-1520"
STUCK = {"mode": "FTF", "failure_class": "dangerous-undetected", "channel": None}
WORDS = "XV-1520 has failed in an unsigned test on Test tablet"


def draft_of(mill, name=VALVE, *findings, **more):
    draft = {"id": new_id(), "tag_id": mill.tag(name).id, "work_item_id": None, "user_name": "Technician"}
    return draft | {"steps_done": 5, "steps": 9, "forces": [], "findings": findings, **more}


def check_in(mill, *drafts, unsent=0):
    """Gives the standing of the valve's function."""
    assert mill.api("POST", "check-in", json={"app_version": "1", "unsent": unsent, "drafts": drafts}).ok
    db.session.rollback()
    return mill.function("SIF-01").standing


def downs_of(mill, name):
    members = (each for listed in mill.function("SIF-01").members for each in listed)
    return next(each.downs for each in members if each.tag.name == name)


def test_unsigned_failure_is_told_wherever_the_office_looks(mill):
    assert check_in(mill, draft_of(mill, VALVE, STUCK)) == "not-protected"
    outage = db.session.get(Outage, mill.work_item(VALVE).outage_id)
    office = mill.office("engineer")
    function_page = f"/functions/{mill.function('SIF-01').function.id}"
    for path in ("/", "/failures", function_page, f"/outages/{outage.id}", f"/outages/{outage.id}/start-up"):
        assert WORDS in office.get(path).text
    assert [each.subject for each in obstacles_to(outage) if each.kind == "unsigned-failure"] == [VALVE]


def test_todays_tile_is_not_green_above_an_unsigned_failure(mill):
    def tile():
        found = mill.office("engineer").get("/").soup.select_one(".tile[href^='/failures?']")
        return found.strong.get_text(), "good" in found["class"]

    assert tile() == ("0", True)
    check_in(mill, draft_of(mill, VALVE, STUCK))
    assert tile() == ("1", False)


def test_unsigned_failure_moves_no_rate_and_calls_no_partner(mill):
    before = (mill.pool("PT-1101A").failures, mill.count(RequiredTest))
    check_in(mill, draft_of(mill, "PT-1101A", STUCK))
    assert [len(downs_of(mill, name)) for name in ("PT-1101A", "PT-1101B")] == [1, 0]
    assert (mill.pool("PT-1101A").failures, mill.count(RequiredTest)) == before


def test_effect_that_fails_in_a_test_of_the_function_takes_its_own_tag_down(mill):
    effect = STUCK | {"tag_id": mill.tag(VALVE).id}
    assert check_in(mill, draft_of(mill, "PT-1101A", effect)) == "not-protected"
    assert not downs_of(mill, "PT-1101A")
    assert WORDS in mill.office("engineer").get("/").text


def test_corrected_slip_brings_the_channel_back(mill):
    draft = draft_of(mill, VALVE, STUCK)
    assert check_in(mill, draft) == "not-protected"
    assert check_in(mill, draft | {"findings": []}, unsent=1) == "on-target"


def test_failure_lasts_until_its_record_arrives_and_then_counts_once(mill):
    content = mill.content(VALVE, {"safe-position": NO})
    check_in(mill, draft_of(mill, VALVE, STUCK, id=content["id"]))
    assert check_in(mill, unsent=1) == "not-protected"
    mill.tablet.send(content)
    failure_id = next(each.id for each in mill.failures(VALVE) if each.is_open)
    assert [each.id for each in downs_of(mill, VALVE)] == [failure_id]
    assert WORDS not in mill.office("engineer").get("/").text

    check_in(mill, draft_of(mill, VALVE, STUCK, amends_id=content["id"]))
    assert [each.id for each in downs_of(mill, VALVE)] == [failure_id]


def test_failure_lasts_while_its_record_is_in_quarantine(mill):
    content = mill.content(VALVE, {"safe-position": NO})
    check_in(mill, draft_of(mill, VALVE, STUCK, id=content["id"]))
    receipts = mill.push(mill.tablet.delivery_of(content | {"format": 99}))["receipts"]
    assert receipts[0]["is_quarantined"]
    assert check_in(mill) == "not-protected"


@pytest.mark.parametrize(
    ("change", "standing"),
    [
        ({"failure_class": "dangerous-detected"}, "not-protected"),
        ({"channel": 7}, "not-protected"),
        ({"failure_class": "safe"}, "on-target"),
        ({"failure_class": "no-effect"}, "on-target"),
    ],
)
def test_only_a_dangerous_class_takes_the_channel_down(mill, change, standing):
    assert check_in(mill, draft_of(mill, VALVE, STUCK | change)) == standing


@pytest.mark.parametrize(("mode", "downs"), [("HIO", 0), ("LOO", 1)])
def test_reading_low_is_dangerous_for_a_high_trip_whatever_the_tablet_says(mill, mode, downs):
    check_in(mill, draft_of(mill, "PT-1101A", STUCK | {"mode": mode, "failure_class": "safe"}))
    assert len(downs_of(mill, "PT-1101A")) == downs


def test_supervisor_logs_off_the_failure_of_a_lost_tablet(mill):
    draft = draft_of(mill, VALVE, STUCK)
    check_in(mill, draft)
    office = mill.office("supervisor")
    path = office.get("/failures").link("Log off")
    assert mill.office("engineer").request("GET", path).response.status_code == 403
    office.post(path, reason="")
    assert mill.function("SIF-01").standing == "not-protected"
    office.post(path, reason="The tablet is lost")
    assert mill.function("SIF-01").standing == "on-target"
    assert "The tablet is lost" in office.get("/audit").text
    assert check_in(mill, draft) == "not-protected"
