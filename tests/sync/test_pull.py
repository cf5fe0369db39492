import json

import pytest

from proofbook import clock
from proofbook.accounts.users import set_credentials
from proofbook.audit.changes import current_cursor
from proofbook.records.models import Record
from proofbook.storage.database import db
from proofbook.sync.schemas import PulledSchema


def pull(mill, cursor=""):
    reply = mill.api("GET", "pull", params={"cursor": cursor}).json()
    assert PulledSchema().validate(reply) == {}
    return reply


def test_first_pull_has_everything_but_passwords(mill):
    reply = pull(mill)
    assert (reply["is_whole"], len(reply["tags"])) == (True, 60)
    assert {user["name"] for user in reply["users"]} == {"Technician", "Second technician", "Supervisor"}
    assert "argon2" not in json.dumps(reply)


def test_pull_carries_only_what_changed(mill):
    cursor = pull(mill)["cursor"]
    mill.office("supervisor")
    quiet = pull(mill, cursor)
    assert (set(quiet), quiet["tags"]) == ({"cursor", "server_time", "is_whole", "tags"}, [])

    content = mill.content("M-1701")
    mill.decline(mill.tablet.send(content), reason="Which starter?")
    set_credentials(None, mill.user("technician"), pin="123456")
    reply = pull(mill, quiet["cursor"])
    [tag] = reply["tags"]
    [sent_back] = tag["sent_back"]
    assert (tag["work"][0]["state"], sent_back["reason"]) == ("sent-back", "Which starter?")
    assert sent_back["signed"].encode() == db.session.get(Record, content["id"]).submission.signed
    assert ("users" in reply, "procedures" in reply) == (True, False)


def test_previous_result_is_the_latest_approved_one(mill):
    for hours_ago, sis in ((50, "0.60"), (30, "0.70")):
        mill.approve(
            mill.test(
                "AT-1601A", {"gas/1": {"reference": "0.5", "ma": "4.4", "sis": sis}}, hours_ago=hours_ago
            )
        )
    mill.test("AT-1601A")
    tag = next(tag for tag in pull(mill)["tags"] if tag["name"] == "AT-1601A")
    assert tag["previous"]["oxygen-analyser"]["items"]["gas/1"]["figures"][0]["value"] == "-0.2"


@pytest.mark.parametrize("cursor", ["999999-abc", "5-0000000000000000", "nonsense", "9" * 40 + "-a"])
def test_cursor_from_another_history_is_reset(mill, cursor):
    assert pull(mill, cursor)["is_whole"]
    edition = pull(mill)["cursor"].removesuffix(current_cursor())
    assert pull(mill, edition + cursor)["is_whole"]


def test_cursor_from_before_an_upgrade_gets_everything_once(mill):
    """The first release's cursor was the bare place in the chain."""
    mill.api("GET", "pull")
    reply = pull(mill, current_cursor())
    assert (reply["is_whole"], len(reply["tags"])) == (True, 60)
    assert pull(mill, reply["cursor"])["tags"] == []


def test_compare_answers_for_each_record_by_id_and_hash(mill):
    record = mill.approve(mill.test("M-1701"))
    held = [{"id": record.id, "sha256": sha256} for sha256 in (record.submission.sha256, "0" * 64)]
    states = mill.api("POST", "records/compare", json={"records": held}).json()["records"]
    assert [each["state"] for each in states] == ["approved", "missing"]


def test_drafts_show_on_the_board_and_only_their_bypasses_count(mill):
    force = {
        "kind": "bypass",
        "text": "Trip bypassed",
        "user_name": "Technician",
        "at": clock.now().isoformat(),
    }
    item = mill.work_item("XV-1520")
    draft = {
        "id": "d",
        "tag_id": item.tag_id,
        "work_item_id": item.id,
        "user_name": "Technician",
        "steps_done": 4,
    }
    body = {"app_version": "0.1.0+abc", "unsent": 2, "drafts": [draft | {"steps": 12, "forces": [force]}]}
    assert mill.api("POST", "check-in", json=body).status_code == 204

    office = mill.office("inspector")
    assert "Trip bypassed" in office.get("/").text
    assert "In progress 4/12, Technician" in office.get(f"/outages/{item.outage_id}?q=XV-1520").rows()[-1]
    assert "0.1.0+abc △ Unsent: 2 XV-1520: 4/12" in office.get("/tablets?q=test").rows()[0]
    assert mill.function("SIF-07").standing == "not-protected"
    assert (
        mill.api(
            "POST", "check-in", json=body | {"drafts": [draft | {"steps": 12, "forces": []}]}
        ).status_code
        == 204
    )
    assert mill.function("SIF-07").standing == "on-target"


@pytest.mark.parametrize("body", [b"{", b"[]", b'{"records": 1}', b'{"tablet_time": "now", "records": []}'])
def test_bad_request_gets_the_one_error_shape(mill, body):
    response = mill.api("POST", "records", data=body, headers={"Content-Type": "application/json"})
    assert response.status_code in (400, 422)
    assert set(response.json()["error"]) == {"code", "message"}


def test_api_is_described(mill):
    paths = mill.office().get("/api/v1/openapi.json").response.json()["paths"]
    routes = {rule.rule for rule in mill.app.url_map.iter_rules() if rule.endpoint.startswith("api.")}
    assert set(paths) == {route.replace("<", "{").replace(">", "}") for route in routes}
