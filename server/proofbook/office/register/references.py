"""Reference instruments, and the tests made with each."""

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from sqlalchemy import select

from proofbook.accounts.guard import signed_in_user
from proofbook.plant import columns
from proofbook.plant.references import ReferenceInstrument, save_reference
from proofbook.plant.settings import today
from proofbook.records.documents import Attachment, documents_attached
from proofbook.records.models import Record, RecordInstrument
from proofbook.records.views import SEARCHED, listed_records
from proofbook.storage.database import db
from proofbook.web.access import EDITORS, READERS, allow
from proofbook.web.column_forms import form_of
from proofbook.web.forms import saved
from proofbook.web.listing import Filter, list_query

pages = Blueprint("references", __name__, url_prefix="/references")


@pages.get("")
@allow(*READERS)
def index() -> str:
    in_use = ReferenceInstrument.retired_at.is_(None)
    states = {
        "expired": (_("Expired"), in_use & (ReferenceInstrument.valid_until < today())),
        "retired": (_("Retired"), ~in_use),
    }
    listing = list_query(
        select(ReferenceInstrument).order_by(in_use.desc(), ReferenceInstrument.valid_until),
        search=[ReferenceInstrument.name, ReferenceInstrument.serial, ReferenceInstrument.certificate],
        filters=[Filter("state", _("State"), states)],
    )
    return render_template("office/references.html", listing=listing, today=today())


@pages.get("/<reference_id>")
@allow(*READERS)
def show(reference_id: str) -> str:
    reference = db.get_or_404(ReferenceInstrument, reference_id)
    used = listed_records().join(RecordInstrument).where(RecordInstrument.instrument_id == reference.id)
    listing = list_query(
        used.order_by(Record.tested_at.desc()),
        search=[*SEARCHED, RecordInstrument.certificate],
        filters=[
            Filter("state", _("State"), {"expired": (_("Expired on the day"), RecordInstrument.had_expired)})
        ],
    )
    return render_template(
        "office/reference.html",
        reference=reference,
        documents=documents_attached(Attachment.reference_id == reference.id),
        listing=listing,
        today=today(),
    )


@pages.route("/new", methods=["GET", "POST"])
@pages.route("/<reference_id>/edit", methods=["GET", "POST"])
@allow(*EDITORS, "supervisor")
def edit(reference_id: str | None = None) -> ResponseReturnValue:
    reference = db.get_or_404(ReferenceInstrument, reference_id) if reference_id else None
    form = form_of(
        columns.REFERENCE,
        {column.key: getattr(reference, column.key, None) for column in columns.REFERENCE},
    )
    if form.carried_out(lambda: save_reference(signed_in_user(), reference, form.values)):
        return saved(url_for(".index"))
    lead = _("After a new calibration, enter its certificate and expiry here. Old records keep theirs.")
    return render_template(
        "form.html",
        title=reference.name if reference else _("New reference instrument"),
        lead=reference and lead,
        form=form,
    )
