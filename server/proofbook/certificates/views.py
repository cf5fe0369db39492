from flask import Blueprint, Response, request

from proofbook.certificates.service import certificate_of
from proofbook.plant.settings import local_day
from proofbook.records.models import Record
from proofbook.storage.database import db
from proofbook.web.access import READERS, allow
from proofbook.web.downloads import send_pdf
from proofbook.web.formats import LANGUAGES, language

pages = Blueprint("certificates", __name__)


@pages.get("/records/<record_id>/certificate.pdf")
@allow(*READERS)
def of_record(record_id: str) -> Response:
    record = db.get_or_404(Record, record_id)
    chosen = request.args.get("language", "")
    content = certificate_of(record, language=chosen if chosen in LANGUAGES else language())
    return send_pdf(content, f"{record.name} {local_day(record.tested_at)}")
