"""Retiring any row of the register, and putting it back in use."""

from typing import Any

from flask import Blueprint, abort, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from proofbook.changes.forms import through_gate
from proofbook.machinery.models import MachineFunction
from proofbook.office.register import acts
from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.models import Area, DeviceType, Tag
from proofbook.plant.references import ReferenceInstrument
from proofbook.reliability.models import Demand
from proofbook.reliability.picture import current_picture
from proofbook.storage.database import db
from proofbook.web.access import EDITORS, allow
from proofbook.web.forms import ReasonForm

pages = Blueprint("retiring", __name__)

# Each with the list that it is on.
_KINDS: dict[str, tuple[Any, str]] = {
    "area": (Area, "plant.show"),
    "tag": (Tag, "tags.index"),
    "device-type": (DeviceType, "device_types.index"),
    "function": (SafetyFunction, "reliability.functions"),
    "machine-function": (MachineFunction, "machinery.index"),
    "demand": (Demand, "demands.index"),
    "reference": (ReferenceInstrument, "references.index"),
}


@pages.route("/retire/<kind>/<row_id>", methods=["GET", "POST"])
@allow(*EDITORS)
def retire(kind: str, row_id: str) -> ResponseReturnValue:
    model, listing = _KINDS.get(kind) or abort(404)
    row, form = db.get_or_404(model, row_id), ReasonForm()
    is_retiring = "back" not in request.args
    if answer := through_gate(
        form,
        acts.RETIRE,
        lambda: {"row": row, "is_retired": is_retiring},
        subject=row.name,
        onwards=lambda _done: url_for(listing),
    ):
        return answer
    lead = _("Its history stays, and it can be put back in use.") if is_retiring else ""
    if is_retiring and model is Tag and (served := current_picture().served_by(row.id)):
        lead += " " + _(
            "These functions will lose a channel: %(names)s.",
            names=", ".join(state.function.name for state in served),
        )
    button = _("Retire") if is_retiring else _("Put back in use")
    return render_template("form.html", title=f"{button}: {row.name}", lead=lead, form=form, button=button)
