"""The certificate of an approved record."""

from flask_babel import force_locale
from flask_babel import gettext as _
from reportlab.platypus import Spacer

from proofbook.certificates.record_pages import record_pages
from proofbook.certificates.typesetting import build, text
from proofbook.errors import Conflict
from proofbook.records.models import Record
from proofbook.records.report import Report


def certificate_of(record: Record, *, language: str) -> bytes:
    if record.state != "approved":
        raise Conflict(_("Only an approved record has a certificate."), code="not-approved")
    with force_locale(language):
        report = Report(record)
        title = _("Proof test certificate") if record.version else report.title
        subject = f"{report.content.tag.name}: {report.title}"
        story = [text(title, size=18, bold=True), text(subject, size=12), Spacer(0, 8), *record_pages(report)]
        footer = f"{report.content.tag.name} · " + _("Record %(id)s", id=record.id)
        return build(story, title=f"{title}, {subject}", footer=footer)
