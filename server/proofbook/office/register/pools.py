"""The form that moves tags to a pool."""

from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from proofbook.changes.forms import through_gate
from proofbook.documents.cells import Name, Names
from proofbook.documents.tables import Column
from proofbook.office.register import acts
from proofbook.plant.lookup import tag_named
from proofbook.reliability.picture import current_picture
from proofbook.web.access import allow
from proofbook.web.column_forms import form_of
from proofbook.web.forms import paragraph

pages = Blueprint("pool_forms", __name__, url_prefix="/pools")


@pages.route("/move", methods=["GET", "POST"])
@allow("engineer")
def move() -> ResponseReturnValue:
    parts: list[Any] = [
        Column("tags", _("Tags"), Names(), True, help=_("Names with semicolons between them.")),
        Column(
            "name",
            _("Pool"),
            Name(),
            help=_("A new name makes a new pool. If blank, each goes back to its device type's."),
        ),
        ("reason", paragraph(_("Reason"))),
    ]
    form = form_of(parts)
    if answer := through_gate(
        form,
        acts.MOVE_TO_POOL,
        lambda: {
            "tags": [tag_named(name, field="tags") for name in form["tags"].data],
            "name": form["name"].data,
        },
        subject=", ".join(form["tags"].data or ()),
        onwards=lambda _done: url_for("pools.index"),
    ):
        return answer
    lead = _(
        "Pool the devices that work in like service. Their hours and failures go with them, and the pools "
        "concerned lose any adopted rate."
    )
    names = [each.name for each in current_picture().pools.values()]
    return render_template(
        "form.html", title=_("Move tags to a pool"), lead=lead, form=form, suggestions={"name": names}
    )
