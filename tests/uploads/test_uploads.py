"""Certificates and scans from outside."""

import io
from datetime import timedelta

import pytest
from PIL import Image
from pypdf import PdfWriter
from sqlalchemy import select

from proofbook.certificates.service import certificate_of
from proofbook.core.intervals import add_months
from proofbook.errors import BadInput, NotAllowed
from proofbook.plant.references import all_references
from proofbook.plant.settings import today
from proofbook.records.documents import Document
from proofbook.records.models import Quarantined, Record
from proofbook.storage.database import db
from proofbook.uploads import service, trust
from tests.support.pdf import certificate_words
from tests.support.signing import PEM, Party, plain_pdf


def image(kind, size=(40, 30)):
    Image.new("1" if kind == "PNG" else "RGB", size).save(output := io.BytesIO(), kind)
    return output.getvalue()


def upload(mill, content, name="a.pdf"):
    return service.upload(mill.user("engineer"), content, name=name)[0]


def with_a_page_added(pdf):
    writer = PdfWriter(io.BytesIO(pdf), incremental=True)
    writer.add_blank_page()
    writer.write(output := io.BytesIO())
    return output.getvalue()


def test_signatures_are_shown_honestly_and_follow_the_trust_roots(mill):
    root, office = Party("Root"), mill.office("admin")
    signed = Party("Contractor", root).sign(plain_pdf())
    contents = {
        "signed": signed,
        "countersigned": Party("Checker", root).sign(signed, "Second"),
        "same name, other key": Party("Contractor", Party("Root")).sign(plain_pdf()),
        "edited": signed.replace(b"Valve passed", b"Valve failed"),
        "extended": with_a_page_added(signed),
        "unknown kind": signed.replace(b"adbe.pkcs7.detached", b"adbe.pkcs7.detachex"),
        "unsigned": plain_pdf(),
        "our own": certificate_of(mill.approve(mill.test("M-1701")), language="en"),
    }
    documents = [upload(mill, content) for content in contents.values()]
    rest = ["unknown-signer", "altered", "altered", "unchecked", "none", "trusted"]
    assert [each.signature_state for each in documents] == ["unknown-signer"] * 2 + rest
    office.post("/trust/roots/new", files={"file": ("root.pem", root.certificate.public_bytes(PEM))})
    assert [each.signature_state for each in documents] == ["trusted"] * 2 + rest
    assert "Common Name: Contractor" in office.get(f"/documents/{documents[0].id}").text
    trust.remove_root(mill.user("admin"), trust.trust_roots()[0], reason="Contract ended")
    assert documents[0].signature_state == "unknown-signer"
    assert "not a certificate" in office.post("/trust/roots/new", files={"file": ("x.pem", b"text")}).text


def test_several_come_at_once_and_a_bad_one_or_a_duplicate_costs_nothing(mill):
    pdf, office, reference = plain_pdf(), mill.office("engineer"), all_references()[0]
    named = [
        ("a.pdf", pdf),
        ("cut.pdf", pdf[:-200]),
        ("scan.JPG", image("JPEG")),
        ("<b>ä.png", image("PNG")),
        ("copy.pdf", pdf),
    ]
    page = office.post(
        f"/documents/new?reference_id={reference.id}", files=[("files", each) for each in named]
    )
    assert all(
        words in page.text
        for words in (
            "Files kept: 3.",
            "Already here, and not stored again: a.pdf",
            "cut.pdf: The PDF is cut off",
        )
    )
    assert [row.split()[0] for row in office.get(f"/references/{reference.id}").rows()] == [
        "a.pdf",
        "scan.JPG",
        "<b>ä.png",
    ]
    document = db.session.scalar(select(Document).where(Document.name == "a.pdf"))
    for path in (f"/documents/{document.id}/original", f"/files/{document.file_id}"):
        served = office.get(path).response
        assert served.content == pdf
        assert [
            served.headers[name].split(";")[0]
            for name in ("Content-Disposition", "Content-Security-Policy", "X-Content-Type-Options")
        ] == ["attachment", "sandbox", "nosniff"]


def test_file_that_cannot_be_evidence_gets_its_cause(mill):
    for name, content, cause in (
        ("a.pdf", plain_pdf(encrypt="secret"), "is encrypted"),
        ("a.pdf", b"%PDF-1.7\nnothing\n%%EOF\n", "cut off or damaged"),
        ("a.pdf", image("PNG"), "a PNG file under another ending"),
        ("a.png", b"<html><script>", "not a PDF, JPEG or PNG"),
        ("a.jpg", image("JPEG")[:-40], "not a whole JPEG"),
        ("a.png", image("PNG", (9000, 8000)), "megapixels"),
        ("a.pdf", b"", "is empty"),
        ("a.pdf", bytes(50_000_001), "larger than 50 MB"),
    ):
        with pytest.raises(BadInput, match=f"{name}.*{cause}"):
            upload(mill, content, name)
    assert mill.count(Document) == 0


def test_document_is_attached_to_a_record_and_taken_off_again(mill):
    record, document, office = mill.test("M-1701"), upload(mill, plain_pdf()), mill.office("engineer")
    choosing = office.post(f"/documents/{document.id}/to-record", tag="m-1701")
    page = office.post(choosing.url.removeprefix(mill.url), record=record.id)
    assert "a.pdf" in office.get(f"/records/{record.id}").text
    office.post(page.link("Remove"), reason="Wrong tag")
    assert "a.pdf" not in office.get(f"/records/{record.id}").text


def enter(mill, document, by="supervisor", **fields):
    office = mill.office(by)
    usual = {
        "tag": "XV-1520",
        "procedure": "pneumatic-actuator",
        "performed_by": "Valve shop",
        "as_found": "pass",
    }
    page = office.post(
        f"/documents/{document.id}/outside-test",
        **{**usual, "tested_on": str(today() - timedelta(days=5)), **fields},
        password=office.password,
    )
    return page, db.session.scalar(select(Record).where(Record.tablet_id.is_(None)))


def test_outside_test_counts_like_any_other(mill, proofbook):
    document, plan = upload(mill, plain_pdf()), mill.tag("XV-1520").plans[0]
    due, failed = plan.due_on, {"as_found": "fail", "as_left": "pass", "repair": "New seat"}
    assert "needs its failure" in enter(mill, document, **failed)[0].text
    page, record = enter(mill, document, **failed, **{"mode-1": "FTC"})
    assert all(
        words in page.text for words in ("Valve shop", "No digital signature", "Entered with password")
    )
    assert (plan.due_on, mill.pool("XV-1520").failures, mill.function("SIF-07").standing) == (
        due,
        1,
        "not-protected",
    )
    with pytest.raises(NotAllowed):
        mill.approve(record, by="supervisor")
    mill.approve(record)
    assert (plan.due_on, mill.function("SIF-07").operated.is_protected) == (
        add_months(today() - timedelta(days=5), 24),
        True,
    )
    assert all(
        words in certificate_words(record)
        for words in ("Record of an outside test", document.file_id, "New seat")
    )
    assert "already been entered" in enter(mill, document)[0].text
    assert proofbook("verify", "--data", mill.folder.path).exit_code == 0
    mill.decline(record, "withdrawn")
    assert (plan.due_on, mill.function("SIF-07").standing) == (due, "not-protected")


def test_tablet_cannot_send_an_outside_test(mill):
    mill.push(mill.tablet.delivery_of(mill.content("M-1701") | {"kind": "outside-test"}))
    assert db.session.scalars(select(Quarantined.detail)).all() == [
        "An outside test is entered in the office."
    ]
