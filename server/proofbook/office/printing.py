"""What goes to the field on paper: QR labels, and blank forms."""

from flask import Blueprint, Response
from flask_babel import gettext as _

from proofbook.certificates.paper_forms import paper_forms
from proofbook.certificates.tag_labels import label_sheets
from proofbook.errors import BadInput
from proofbook.office.outages import work_listing
from proofbook.office.tags import narrowed_tags
from proofbook.outages.models import Outage
from proofbook.plant.models import Plan, Tag
from proofbook.records.progress import progress_of
from proofbook.storage.database import db
from proofbook.web.access import READERS, allow
from proofbook.web.downloads import send_pdf

pages = Blueprint("printing", __name__)

MOST_LABELS = 1200
MOST_FORMS = 300


def _require_count(count: int, most: int) -> None:
    if not 1 <= count <= most:
        raise BadInput(
            _(
                "One file takes 1 to %(most)d of these, and the list has %(n)d. Narrow it by area or by searching.",
                most=most,
                n=count,
            )
        )


@pages.get("/tags/labels.pdf")
@allow(*READERS)
def labels() -> Response:
    tags = db.session.scalars(narrowed_tags().where(Tag.retired_at.is_(None))).all()
    _require_count(len(tags), MOST_LABELS)
    return send_pdf(label_sheets(tags), "labels")


@pages.get("/outages/<outage_id>/forms.pdf")
@allow(*READERS)
def outage_forms(outage_id: str) -> Response:
    outage = db.get_or_404(Outage, outage_id)
    items = [each.item for each in work_listing(progress_of(outage)).matches]
    _require_count(len(items), MOST_FORMS)
    return send_pdf(
        paper_forms(
            [(db.session.get_one(Tag, item.tag_id), item.procedure_id, item.work_order) for item in items],
            subject=outage.name,
        ),
        outage.name,
    )


@pages.get("/plans/<plan_id>/form.pdf")
@allow(*READERS)
def plan_form(plan_id: str) -> Response:
    plan = db.get_or_404(Plan, plan_id)
    return send_pdf(paper_forms([(plan.tag, plan.procedure_id, "")], subject=plan.tag.name), plan.name)
