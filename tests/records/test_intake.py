"""The server stores first and judges afterwards."""

import hashlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from sqlalchemy import select

from proofbook import clock
from proofbook.demo.simulation import SimulatedTablet
from proofbook.records import failures, quarantine
from proofbook.records.intake import Delivery
from proofbook.records.models import Quarantined, Record, Submission
from proofbook.storage.database import db, new_id
from tests.support.mill import STICKS, as_json


def test_receipt_names_the_hash_of_the_stored_bytes(mill):
    delivery = mill.tablet.delivery_of(mill.content("M-1701"))
    receipt = {
        "id": delivery.id,
        "sha256": hashlib.sha256(delivery.signed).hexdigest(),
        "is_quarantined": False,
    }
    assert mill.push(delivery) == {"receipts": [receipt], "refused": []}
    assert db.session.get(Record, delivery.id).submission.signed == delivery.signed


def test_row_8_lost_reply_and_five_racing_retries_make_one_record(mill):
    delivery = mill.tablet.delivery_of(mill.content("XV-1520", STICKS))
    body = {"tablet_time": clock.now().isoformat(), "records": [as_json(delivery)] * 2}
    assert mill.url
    with ThreadPoolExecutor(5) as pool:
        replies = list(pool.map(lambda _: mill.api("POST", "records", json=body).json(), range(5)))
    assert len({str(receipt) for reply in replies for receipt in reply["receipts"]}) == 1
    assert mill.count(Submission, Submission.name == delivery.id) == 1
    assert len(mill.failures("XV-1520")) == 1


def test_same_id_with_other_bytes_keeps_both_and_raises_a_flag(mill):
    first = mill.content("XV-1520")
    second = mill.content("XV-1520", STICKS) | {"id": first["id"]}
    receipts = mill.push(*map(mill.tablet.delivery_of, (first, second)))["receipts"]
    assert [each["is_quarantined"] for each in receipts] == [False, True]
    assert mill.count(Submission, Submission.name == first["id"]) == 2
    assert db.session.get(Record, first["id"]).flags == ["id-clash"]


def test_servers_verdict_stands_over_the_tablets(mill):
    content = mill.content("XV-1520", STICKS)
    content["shown"] = mill.content("XV-1520")["shown"]
    record = mill.tablet.send(content)
    assert (record.as_found, record.flags) == ("fail", ["failure", "evaluators-disagree"])
    page = mill.office("supervisor").get(f"/records/{record.id}")
    assert "Did it move without sticking? ✓ Pass ✗ Fail" in page.rows()


def answer(content, **changes):
    return {"entries": [*content["entries"], content["entries"][1] | changes]}


@pytest.mark.parametrize(
    ("spoil", "code"),
    [
        (lambda content: {"format": 2}, "newer-format"),
        (lambda content: {"surprise": 1}, "unreadable"),
        (lambda content: {"tablet": "0" * 32}, "unreadable"),
        (lambda content: answer(content, at="2026-05-20T10:00:00"), "unreadable"),
        (lambda content: answer(content, value=4.02), "unreadable"),
        (lambda content: {"plant": new_id()}, "other-plant"),
        (lambda content: {"tag": content["tag"] | {"id": new_id()}}, "unknown-tag"),
        (lambda content: {"procedure": content["procedure"] | {"sha256": "0" * 64}}, "unknown-procedure"),
        (lambda content: answer(content, by=new_id(), reason="Slip"), "unknown-user"),
        (lambda content: answer(content, item="other"), "unknown-step"),
        (lambda content: answer(content, round=1), "unknown-step"),
        (lambda content: answer(content, field="ma"), "unknown-step"),
        (lambda content: answer(content, value="no"), "unexplained-correction"),
        (lambda content: {"amends": {"id": content["id"], "reason": "Itself"}}, "wrong-original"),
        (lambda content: answer(content, value="x" * 1_000_000), "too-large"),
    ],
)
def test_what_cannot_be_accepted_is_kept_and_the_rest_goes_through(mill, spoil, code):
    content = mill.content("M-1701")
    bad, good = map(mill.tablet.delivery_of, (content | spoil(content), mill.content("M-1702")))
    assert [each["is_quarantined"] for each in mill.push(bad, good)["receipts"]] == [True, False]
    held = db.session.scalars(select(Quarantined)).one()
    assert (held.code, held.submission.signed) == (code, bad.signed)


@pytest.mark.parametrize("signed", [b"", b"\xff\0", b"[" * 100_000, b"null", b'{"format": 1'], ids=len)
def test_bytes_that_are_no_record_are_kept_and_shown(mill, signed):
    mill.push(Delivery(id=new_id(), signed=signed, signature=mill.tablet.sign(signed)))
    office = mill.office("supervisor")
    assert "Deliveries in quarantine: 1" in office.get("/").text
    page = office.get(f"/quarantine/{db.session.scalar(select(Quarantined.submission_id))}")
    assert "It does not have the form of a record" in page.text
    office.post(page.url.removeprefix(office.url), reason="Noise")
    assert "in quarantine" not in office.get("/").text


def test_altered_bytes_or_another_tablets_key_make_no_record(mill):
    sound = mill.tablet.delivery_of(mill.content("XV-1520", STICKS))
    altered = replace(sound, signed=sound.signed.replace(b'"no"', b'"yes"'))
    forged = replace(sound, signature=SimulatedTablet("Other").sign(sound.signed))
    mill.push(altered, forged, altered)
    assert list(db.session.scalars(select(Quarantined.code))) == ["bad-signature"] * 2
    assert mill.push(sound)["receipts"][0]["is_quarantined"] is False


def test_row_10_nul_and_half_an_emoji_are_stored_and_shown(mill):
    run = mill.run("M-1701").as_found().restore()
    run.log("note", text="a\0b \ud83d c 😀")
    delivery = mill.tablet.delivery_of(mill.tablet.content_of(run))
    mill.push(delivery)
    mill.approve(db.session.get(Record, delivery.id))
    office = mill.office("inspector")
    assert "a�b � c 😀" in office.get(f"/records/{delivery.id}").text
    assert office.get(f"/records/{delivery.id}/signed.json").response.content == delivery.signed
    assert office.get(f"/records/{delivery.id}/certificate.pdf").status == 200


def test_fault_in_the_server_loses_nothing_and_can_be_checked_again(mill, monkeypatch):
    delivery = mill.tablet.delivery_of(mill.content("XV-1520", STICKS))
    with monkeypatch.context() as patch:
        patch.setattr(failures, "refresh", lambda *_: 1 / 0)
        receipts = mill.push(delivery, mill.tablet.delivery_of(mill.content("M-1701")))["receipts"]
        assert [each["is_quarantined"] for each in receipts] == [True, False]
    assert (db.session.get(Record, delivery.id), mill.failures("XV-1520")) == (None, [])

    assert quarantine.check_again(mill.user("supervisor"), db.session.scalars(select(Quarantined)).one())
    assert db.session.get(Record, delivery.id).as_found == "fail"
    assert mill.count(Quarantined) == 0


def test_record_that_is_not_base64_is_refused_by_itself(mill):
    good = as_json(mill.tablet.delivery_of(mill.content("M-1701")))
    body = {"tablet_time": clock.now().isoformat(), "records": [good | {"id": "bad", "signed": "ä!"}, good]}
    reply = mill.api("POST", "records", json=body).json()
    assert [[each["id"] for each in reply[key]] for key in ("refused", "receipts")] == [["bad"], [good["id"]]]
