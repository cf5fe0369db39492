"""Forms for a reference instrument that was found out of tolerance."""

from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from proofbook.accounts.guard import signed_in_user
from proofbook.changes.forms import through_gate
from proofbook.documents.cells import Day
from proofbook.documents.tables import Column
from proofbook.office.failure_acts import END_RECALL
from proofbook.plant.references import Recall, ReferenceInstrument, log_recall, recalls_of
from proofbook.plant.settings import today
from proofbook.storage.database import db
from proofbook.web.access import PLANNERS, allow
from proofbook.web.column_forms import form_of
from proofbook.web.forms import ReasonForm, paragraph, saved

pages = Blueprint("recalls", __name__)
pages.add_app_template_global(recalls_of)


@pages.route("/references/<reference_id>/recall", methods=["GET", "POST"])
@allow(*PLANNERS)
def log(reference_id: str) -> ResponseReturnValue:
    reference = db.get_or_404(ReferenceInstrument, reference_id)
    fields: list[Any] = [
        Column("last_good_on", _("Last good calibration"), Day(), True),
        Column("found_on", _("Found on"), Day(), True),
        ("description", paragraph(_("Description"))),
    ]
    form = form_of(fields, {"found_on": today()})
    if form.carried_out(lambda: log_recall(signed_in_user(), reference, **form.values)):
        return saved(url_for("references.show", reference_id=reference.id))
    lead = _(
        "Each tag that was last tested with it between these days becomes unproven, and due for a test at once."
    )
    return render_template(
        "form.html", title=f"{_('Found out of tolerance')}: {reference.name}", lead=lead, form=form
    )


@pages.route("/recalls/<recall_id>/take-back", methods=["GET", "POST"])
@allow(*PLANNERS)
def take_back(recall_id: str) -> ResponseReturnValue:
    recall = db.get_or_404(Recall, recall_id)
    form = ReasonForm()
    answer = through_gate(
        form,
        END_RECALL,
        lambda: {"row": recall, "is_retired": True},
        subject=recall.name,
        onwards=lambda _done: url_for("references.show", reference_id=recall.instrument_id),
    )
    title = f"{_('Take back')}: {recall.name}"
    return answer or render_template(
        "form.html", title=title, lead=recall.description, form=form, button=_("Take back")
    )
