"""The form on which an uploaded document is entered as an outside test."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from wtforms import BooleanField

from proofbook.accounts.forms import own_password
from proofbook.accounts.guard import signed_in_user
from proofbook.accounts.sign_in import confirm_password
from proofbook.core.failures import suggested_class
from proofbook.documents.cells import Day, Name
from proofbook.documents.tables import Column
from proofbook.errors import BadInput
from proofbook.plant.columns import TAG
from proofbook.plant.lookup import tag_named
from proofbook.plant.models import Tag
from proofbook.plant.register import require_device_named
from proofbook.procedures.library import procedure_options
from proofbook.records import outside
from proofbook.records.documents import Document
from proofbook.records.format import OutsideFailure, OutsideTest
from proofbook.records.forms import WHICH_DEVICE, failure_columns, is_of_new_device
from proofbook.records.models import Record
from proofbook.storage.database import db
from proofbook.web.access import PLANNERS, allow
from proofbook.web.coded import Coded
from proofbook.web.column_forms import chooser, form_of
from proofbook.web.forms import paragraph

pages = Blueprint("outside", __name__)
_FAILURES = (1, 2, 3)


def _failures(values: Mapping[str, Any], tag: Tag) -> Iterator[OutsideFailure]:
    for n in _FAILURES:
        mode, failure_class, channel = (values[f"{key}-{n}"] for key in ("mode", "failure_class", "channel"))
        if mode:
            suggested = suggested_class(
                mode, found_by="test", trip_direction=str(tag.parameters.get("trip_direction", "both"))
            )
            yield OutsideFailure(channel=channel, mode=mode, failure_class=failure_class or suggested)
        elif failure_class or channel:
            raise BadInput(_("This has no value."), field=f"mode-{n}")


@pages.route("/documents/<document_id>/outside-test", methods=["GET", "POST"])
@allow(*PLANNERS)
def enter(document_id: str) -> ResponseReturnValue:
    document, user = db.get_or_404(Document, document_id), signed_in_user()
    fields: list[Any] = [
        TAG,
        (
            "procedure",
            chooser(_("Procedure"), procedure_options(), description=_("The one that the test stands for.")),
        ),
        Column("tested_on", _("Day of the test"), Day(), True),
        Column("performed_by", _("Carried out by"), Name(), True),
        Column("as_found", _("As found"), Coded("verdict"), True),
        Column("as_left", _("As left"), Coded("verdict"), help=_("If blank, the same.")),
        ("is_partial", BooleanField(_("Only a partial stroke"))),
        WHICH_DEVICE,
        ("repair", paragraph(_("What was repaired"), required=False)),
        *(
            replace(each, key=f"{each.key}-{n}")
            for n in _FAILURES
            for each in failure_columns(is_required=False)
        ),
        ("password", own_password(_("Your password, to sign"))),
    ]
    form, made = form_of(fields), list[Record]()

    def save() -> None:
        values = form.values
        tag = tag_named(values["tag"])
        test = OutsideTest(
            **{key: values[key] for key in ("tested_on", "performed_by", "as_found", "is_partial", "repair")},
            as_left=values["as_left"] or values["as_found"],
            failures=list(_failures(values, tag)),
            documents=[document.file_id],
        )
        is_new = is_of_new_device(values["which_device"])
        if test.as_found == "fail":
            require_device_named(tag, test.tested_on, is_new=is_new)
        confirm_password(user, values["password"])
        made.append(outside.enter(user, tag, values["procedure"], test, [document], is_of_new_device=is_new))

    if form.carried_out(save):
        flash(_("Entered. Its failures count at once, and its pass when a supervisor has approved it."))
        return redirect(url_for("records.show", record_id=made[0].id))
    headings = {f"mode-{n}": f"{_('Failure')} {n}" for n in _FAILURES} | {"password": _("Signature")}
    return render_template(
        "form.html",
        title=f"{_('Outside test')}: {document.name}",
        lead=_(
            "Signing says: “I have entered this as the document has it.” A document that covers several tags "
            "is entered once for each."
        ),
        form=form,
        headings=headings,
        button=_("Enter for approval"),
    )
