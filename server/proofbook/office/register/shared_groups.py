"""The groups that functions share, and those that they could."""

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from wtforms import SelectChoice

from proofbook.changes.forms import reason_field, through_gate
from proofbook.office.register import acts
from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.sharing import Alike, alike_groups
from proofbook.storage.database import db
from proofbook.web.access import EDITORS, allow
from proofbook.web.column_forms import chooser, form_of
from proofbook.web.forms import CheckboxesField
from proofbook.web.labels import label

pages = Blueprint("shared_groups", __name__, url_prefix="/functions")


def _words(alike: Alike) -> str:
    design = alike.design
    functions = ", ".join(function.name for function in alike.functions)
    return f"{label(design.part, 'part')}: {design.vote} {design.name} · {functions}"


@pages.route("/shared-groups", methods=["GET", "POST"])
@allow(*EDITORS)
def index() -> ResponseReturnValue:
    groups = alike_groups()
    offers = [
        SelectChoice(each.key, _words(each))
        for each in groups
        if len(each.functions) > 1 and not each.is_joined
    ]
    keys = CheckboxesField(
        _("Groups that are the same"), choices=offers, default=[each.value for each in offers]
    )
    form = form_of([("keys", keys), reason_field()])
    if answer := through_gate(
        form,
        acts.JOIN_GROUPS,
        lambda: {"keys": form["keys"].data or []},
        subject=_("Shared groups"),
        onwards=lambda _done: url_for(".index"),
    ):
        return answer
    sharers: dict[str, list[SafetyFunction]] = {}
    for function, design in (use for each in groups for use in each.uses):
        if design.is_shared:
            sharers.setdefault(design.name, []).append(function)
    return render_template("office/shared_groups.html", sharers=sharers, form=form if offers else None)


@pages.route("/<function_id>/groups/existing", methods=["GET", "POST"])
@allow(*EDITORS)
def use(function_id: str) -> ResponseReturnValue:
    function = db.get_or_404(SafetyFunction, function_id)
    others = [each for each in alike_groups() if function not in each.functions and not each.design.card_type]
    options = sorted(((each.key, _words(each)) for each in others), key=lambda option: option[1])
    form = form_of([("key", chooser(_("Group"), options)), reason_field()])
    if answer := through_gate(
        form,
        acts.USE_GROUP,
        lambda: {"function": function, "key": form["key"].data},
        subject=function.name,
        onwards=lambda _done: url_for("function_forms.structure", function_id=function.id),
    ):
        return answer
    return render_template(
        "form.html",
        title=f"{function.name}: {_('Use an existing group')}",
        lead=_("The group comes with its I/O cards. From now on it is shared: edit it once, and all follow."),
        form=form,
    )
