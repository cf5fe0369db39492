"""The form for the mill's own fields on a tag."""

from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from proofbook.accounts.guard import signed_in_user
from proofbook.documents.cells import Name
from proofbook.documents.tables import Column
from proofbook.errors import BadInput
from proofbook.plant import own_fields
from proofbook.plant.models import Tag
from proofbook.storage.database import db
from proofbook.web.access import EDITORS, allow
from proofbook.web.column_forms import form_of
from proofbook.web.forms import paragraph, saved

pages = Blueprint("own_fields", __name__)


@pages.route("/tags/<tag_id>/own-fields", methods=["GET", "POST"])
@allow(*EDITORS)
def edit(tag_id: str) -> ResponseReturnValue:
    tag = db.get_or_404(Tag, tag_id)
    # By its name and not its place, which another user's new field could move meanwhile.
    names = {f"field_{name.encode().hex()}": name for name in own_fields.names_in_use()}
    parts: list[Any] = [
        *((key, paragraph(name, required=False)) for key, name in names.items()),
        Column("new_name", _("Name of a new field"), Name()),
        ("new_text", paragraph(_("Its value"), required=False)),
    ]
    form = form_of(parts, {key: (tag.own_fields or {}).get(name) for key, name in names.items()})

    def save() -> None:
        given = {name: form[key].data or "" for key, name in names.items() if form[key].raw_data}
        new_name = form["new_name"].data
        new_text = form["new_text"].data
        if bool(new_name) != bool(new_text):
            raise BadInput(_("This has no value."), field="new_text" if new_name else "new_name")
        own_fields.set_own_fields(signed_in_user(), tag, {**given, new_name: new_text} if new_name else given)

    if form.carried_out(save):
        return saved(url_for("tags.show", tag_id=tag.id))
    lead = _("They are shown, searched and exported, and bear on no test or figure.")
    return render_template("form.html", title=f"{_('Own fields')}: {tag.name}", lead=lead, form=form)
