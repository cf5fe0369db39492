"""The office's pages for deliveries in quarantine."""

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from sqlalchemy import select
from sqlalchemy.orm import contains_eager

from proofbook.accounts.guard import signed_in_user
from proofbook.accounts.models import Tablet
from proofbook.records import quarantine
from proofbook.records.models import Quarantined, Submission
from proofbook.storage.database import db
from proofbook.web.access import READERS, allow
from proofbook.web.forms import ReasonForm
from proofbook.web.listing import Filter, list_query

pages = Blueprint("quarantine", __name__, url_prefix="/quarantine")

LONGEST_SHOWN = 100_000


@pages.get("")
@allow(*READERS)
def index() -> str:
    is_open = Quarantined.dismissed_at.is_(None)
    query = select(Quarantined).join(Submission).options(contains_eager(Quarantined.submission))
    listing = list_query(
        query.order_by(Submission.received_at.desc()),
        search=[Submission.name, Quarantined.code, Quarantined.detail],
        filters=[
            Filter(
                "state", _("State"), {"open": (_("Open"), is_open), "dismissed": (_("Dismissed"), ~is_open)}
            )
        ],
    )
    return render_template("records/quarantine.html", listing=listing, causes=quarantine.CAUSES)


def _page(held: Quarantined, form: ReasonForm) -> str:
    return render_template(
        "records/quarantined.html",
        held=held,
        cause=quarantine.CAUSES[held.code],
        tablet=db.session.get(Tablet, held.submission.tablet_id),
        text=held.submission.signed[:LONGEST_SHOWN].decode(errors="replace"),
        form=form,
    )


@pages.get("/<submission_id>")
@allow(*READERS)
def show(submission_id: str) -> str:
    return _page(db.get_or_404(Quarantined, submission_id), ReasonForm())


@pages.post("/<submission_id>")
@allow("supervisor")
def dismiss(submission_id: str) -> ResponseReturnValue:
    held, form = db.get_or_404(Quarantined, submission_id), ReasonForm()
    if not form.carried_out(lambda: quarantine.dismiss(signed_in_user(), held, reason=form.reason.data)):
        return _page(held, form), 422
    return redirect(url_for(".index"))


@pages.post("/<submission_id>/check")
@allow("supervisor")
def check_again(submission_id: str) -> ResponseReturnValue:
    held = db.get_or_404(Quarantined, submission_id)
    record_id = held.submission.name
    if quarantine.check_again(signed_in_user(), held):
        return redirect(url_for("records.show", record_id=record_id))
    flash(_("It still cannot be accepted."), "warning")
    return redirect(url_for(".show", submission_id=submission_id))
