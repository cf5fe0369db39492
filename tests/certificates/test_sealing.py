"""Certificates: their numbers, seals, attachments and states."""

import base64
import hashlib
import io
import json
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import BestAvailableEncryption, pkcs12
from PIL import Image
from pypdf import PdfReader

from proofbook.accounts.tablets import is_signed_by
from proofbook.audit.models import AuditEntry
from proofbook.certificates.sealed_pdf import chain_head_in
from proofbook.certificates.service import certificate_of, certificates_of
from proofbook.plant.register import update_tag
from proofbook.records.photos import store_photo
from proofbook.seals.key import seal_certificate
from proofbook.storage.database import db
from tests.support.mill import STICKS
from tests.support.pdf import keep_for_looking, words_of
from tests.support.signing import Party, pdfsig_accepts, pyhanko_accepts


def approve_in_office(office, record, **fields):
    return office.post(
        f"/records/{record.id}",
        **{"decision": "approved", "decisions_seen": 0, "password": office.password, **fields},
    )


def test_both_checkers_accept_the_seal_and_catch_a_changed_byte(mill, tmp_path):
    pdf = certificate_of(mill.approve(mill.test("PT-1101A")), language="en")
    changed, root = (
        pdf.replace(b"/Creator (Proofbook)", b"/Creator (Proofbooc)"),
        seal_certificate(mill.folder),
    )
    assert [(pyhanko_accepts(each, root), pdfsig_accepts(each, tmp_path)) for each in (pdf, changed)] == [
        (True, True),
        (False, False),
    ]


def test_plants_own_key_seals_from_then_on(mill, tmp_path):
    earlier = mill.approve(mill.test("M-1701"))
    before, root, office = certificate_of(earlier, language="en"), Party("Company root"), mill.office("admin")
    own = Party("Mill", root, rsa.generate_private_key(65537, 2048))
    files = {
        "file": (
            "mill.p12",
            pkcs12.serialize_key_and_certificates(
                b"", own.key, own.certificate, [root.certificate], BestAvailableEncryption(b"secret")
            ),
        )
    }
    assert (
        "its password is another"
        in office.post("/trust/seal", files=files, file_password="guess", password=office.password).text
    )
    assert (
        "CN=Mill"
        in office.post("/trust/seal", files=files, file_password="secret", password=office.password).text
    )
    pdf = certificate_of(mill.approve(mill.test("M-1702")), language="en")
    assert (pyhanko_accepts(pdf, root.certificate), pdfsig_accepts(pdf, tmp_path)) == (True, True)
    assert certificate_of(earlier, language="en") == before
    assert [path for path in mill.folder.keys.rglob("*") if path.stat().st_mode & 0o077] == []


def test_approval_seals_once_with_the_record_its_signature_and_the_chains_head(mill):
    record, office = mill.test("PT-1101A"), mill.office("supervisor2")
    approve_in_office(office, record)
    [certificate] = certificates_of(record)
    [copy] = certificate.copies
    update_tag(None, record.tag, {"description": "Renamed"}, area=record.tag.area)
    pdf = office.get(f"/records/{record.id}/certificate.pdf").response.content
    assert hashlib.sha256(pdf).hexdigest() == copy.file_id
    assert re.fullmatch(r"\d{4}-00011-\w{4}", certificate.name)
    assert all(
        words in words_of(pdf)
        for words in (certificate.name, "Errors against their limits", f"{mill.url}/certificate/")
    )
    attached = {name: contents[0] for name, contents in PdfReader(io.BytesIO(pdf)).attachments.items()}
    proof = json.loads(attached["signature.json"])
    assert attached["record.json"] == record.submission.signed
    assert is_signed_by(proof["public_key"], attached["record.json"], base64.b64decode(proof["signature"]))
    number, digest = chain_head_in(pdf)
    assert db.session.get(AuditEntry, number).hash == digest


def test_open_page_says_current_then_superseded_or_withdrawn(mill):
    content, anybody = mill.content("M-1701"), mill.office()
    original = mill.approve(mill.tablet.send(content))

    def status(record):
        return anybody.get(f"/certificate/{certificates_of(record)[0].id}").text

    assert "✓ Current" in status(original)
    amendment = mill.approve(
        mill.tablet.send(mill.amendment(content, {"type": "note", "text": "Fuses were in"}))
    )
    assert all(words in status(original) for words in ("✗ Superseded", certificates_of(amendment)[0].name))
    mill.decline(amendment, "withdrawn")
    assert ("✗ Withdrawn" in status(amendment), "✓ Current" in status(original)) == (True, True)
    mill.approve(amendment)
    assert [each.state for each in certificates_of(amendment)] == ["withdrawn", "current"]
    assert anybody.get("/certificate/unknown").status == 404


@pytest.mark.parametrize("language", ["en", "fi"])
def test_hundred_readings_and_a_photo_are_all_there(mill, language):
    tag = mill.tag("AT-1601A")
    update_tag(
        None, tag, {"error_limit": "1", "test_points": [f"{n / 2:g}" for n in range(1, 51)]}, area=tag.area
    )
    Image.linear_gradient("L").resize((1600, 1200)).save(jpeg := io.BytesIO(), "JPEG")
    store_photo(mill.tablet, jpeg.getvalue(), sha256=(digest := hashlib.sha256(jpeg.getvalue()).hexdigest()))
    run = mill.run("AT-1601A", "measurement-check", hours_ago=6).as_found().restore()
    run.log("photo", sha256=digest)
    pdf = certificate_of(mill.approve(mill.send(run)), language=language)
    keep_for_looking(f"long-{language}", pdf)
    assert words_of(pdf).count("±1 ✓") == 99
    assert sum(len(page.images) for page in PdfReader(io.BytesIO(pdf)).pages) == 1


def test_clean_passes_are_approved_together_and_nothing_else_is(mill):
    clean, failed, office = (
        [mill.test(name) for name in ("M-1701", "M-1702")],
        mill.test("XV-1520", STICKS),
        mill.office("supervisor2"),
    )
    offered = {each["value"] for each in office.get("/records/clean-passes").soup.select("[name=record]")}
    assert (offered >= {each.id for each in clean}, failed.id in offered) == (True, False)
    for chosen, password in (([*clean, failed], office.password), (clean, "guess")):
        office.post("/records/clean-passes", record=[each.id for each in chosen], password=password)
        assert {each.state for each in clean} == {"pending"}
    office.post("/records/clean-passes", record=[each.id for each in clean], password=office.password)
    assert [(each.decisions[0].user_name, len(certificates_of(each)[0].copies)) for each in clean] == [
        ("Second supervisor", 1)
    ] * 2


def test_two_supervisors_at_once_make_one_decision_and_one_certificate(mill):
    record, offices = mill.test("M-1701"), [mill.office(name) for name in ("supervisor", "supervisor2")]
    record_id = record.id
    with ThreadPoolExecutor() as pool:
        pages = list(
            pool.map(
                lambda office: office.post(
                    f"/records/{record_id}", decision="approved", decisions_seen=0, password=office.password
                ),
                offices,
            )
        )
    db.session.rollback()
    assert (sorted(page.status for page in pages), len(record.decisions), len(certificates_of(record))) == (
        [200, 422],
        1,
        1,
    )
