"""The matrix's page. Its script gathers the clicks, and the form sends them together."""

import msgspec
from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from wtforms import HiddenField

from proofbook.changes.forms import reason_field, through_gate
from proofbook.documents.cells import Names
from proofbook.documents.fields import VoteField
from proofbook.documents.tables import Column
from proofbook.errors import BadInput
from proofbook.matrix.effects import SYMBOLS, Effect, Mark
from proofbook.matrix.queries import Matrix, read_matrix
from proofbook.matrix.service import SET_MARKS, proposed_effect
from proofbook.reliability.picture import current_picture
from proofbook.web.access import EDITORS, READERS, allow
from proofbook.web.column_forms import form_of
from proofbook.web.forms import Form

pages = Blueprint("matrix", __name__, url_prefix="/matrix", template_folder="templates")


def _form() -> Form:
    return form_of(
        [
            ("marks", HiddenField()),
            # The keys of the new columns.
            ("added", HiddenField()),
            Column("members", _("Tags"), Names(), help=_("Names with semicolons between them.")),
            Column("vote", _("Vote"), VoteField(), help=_("If blank, all of them are needed.")),
            reason_field(),
        ]
    )


def _marks_in(form: Form) -> dict[str, dict[str, Mark | None]]:
    try:
        return msgspec.json.decode(form["marks"].data or "{}", type=dict[str, dict[str, Mark | None]])
    except msgspec.DecodeError as error:
        raise BadInput(_("It was damaged on its way.")) from error


def _added_effects(form: Form, matrix: Matrix) -> list[Effect]:
    known = {effect.key for effect in matrix.effects}
    keys = dict.fromkeys((form["added"].data or "").split())
    return [matrix.effect_with(key) for key in keys if key not in known]


def _page(form: Form) -> str:
    whole = read_matrix()
    matrix = whole.narrowed(request.args.get("q", ""))
    return render_template(
        "matrix/matrix.html",
        matrix=matrix,
        total=len(whole.rows),
        effects=[*_added_effects(form, matrix), *matrix.effects],
        states=current_picture().states,
        symbols=SYMBOLS,
        form=form,
    )


@pages.get("")
@allow(*READERS)
def show() -> str:
    return _page(_form())


@pages.post("")
@allow(*EDITORS)
def save() -> ResponseReturnValue:
    form = _form()

    def add_effect() -> None:
        if not form["members"].data:
            raise BadInput(_("This has no value."), field="members")
        effect = proposed_effect(read_matrix(), form["members"].data, form["vote"].data)
        form["added"].data = f"{effect.key} {form['added'].data or ''}"
        for name in ("members", "vote"):
            form[name].raw_data = [""]

    if "add" in request.form:
        form.carried_out(add_effect)
        return _page(form)
    answer = through_gate(
        form,
        SET_MARKS,
        lambda: {"marks": _marks_in(form)},
        subject=_("Cause-and-effect matrix"),
        onwards=lambda _done: url_for(".show", q=request.args.get("q") or None),
    )
    return answer or _page(form)
