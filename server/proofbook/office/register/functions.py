"""Forms for a safety function and its voted groups."""

from collections.abc import Sequence
from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from proofbook.accounts.guard import signed_in_user
from proofbook.core.pfd import PARTS
from proofbook.errors import Conflict
from proofbook.plant import columns
from proofbook.plant.device_types import all_types
from proofbook.plant.function_models import SafetyFunction, VotedGroup
from proofbook.plant.functions import GroupDesign, cells_of_function, edit_groups, save_function
from proofbook.plant.group_cells import CARD, GROUP, cells_of_group, design_from
from proofbook.plant.lookup import named
from proofbook.plant.models import DeviceType, Tag
from proofbook.storage.database import db
from proofbook.web.access import EDITORS, allow
from proofbook.web.column_forms import chooser, form_of
from proofbook.web.forms import saved

pages = Blueprint("function_forms", __name__, url_prefix="/functions")


def _structure_url(function: SafetyFunction) -> str:
    return url_for(".structure", function_id=function.id)


@pages.route("/new", methods=["GET", "POST"])
@pages.route("/<function_id>/edit", methods=["GET", "POST"])
@allow(*EDITORS)
def edit(function_id: str | None = None) -> ResponseReturnValue:
    function = db.get_or_404(SafetyFunction, function_id) if function_id else None
    form, done = (
        form_of(columns.FUNCTION, cells_of_function(function) if function else None),
        list[SafetyFunction](),
    )
    if form.carried_out(lambda: done.append(save_function(signed_in_user(), function, form.values))):
        return saved(_structure_url(done[0]))
    return render_template(
        "form.html", title=function.name if function else _("New safety function"), form=form
    )


@pages.get("/<function_id>/groups")
@allow(*EDITORS)
def structure(function_id: str) -> str:
    return render_template("office/structure.html", function=db.get_or_404(SafetyFunction, function_id))


def _position(function: SafetyFunction, group_id: str) -> int:
    """Any change makes a function's groups anew, so a stale form cannot hit the wrong one."""
    for position, group in enumerate(function.groups):
        if group.id == group_id:
            return position
    raise Conflict(_("The function has changed since you opened it. Look at it again."), code="changed")


@pages.route("/<function_id>/groups/new", methods=["GET", "POST"])
@pages.route("/<function_id>/groups/<group_id>", methods=["GET", "POST"])
@allow(*EDITORS)
def edit_group(function_id: str, group_id: str | None = None) -> ResponseReturnValue:
    function = db.get_or_404(SafetyFunction, function_id)
    group = db.session.get(VotedGroup, group_id) if group_id else None
    cards = [
        (kind.id, kind.name)
        for kind in all_types()
        if kind.kind.endswith("-card") or (group and kind is group.card_type)
    ]
    parts: Sequence[Any] = [
        ("card", chooser(CARD.label, cards, required=False, description=CARD.help)) if each is CARD else each
        for each in GROUP
    ]
    form = form_of(parts, cells_of_group(group) | {"card": group.card_type_id} if group else None)

    def put(designs: list[GroupDesign]) -> None:
        card = db.session.get(DeviceType, form["card"].data) if form["card"].data else None
        design = design_from(form.values, find_tag=lambda name: named(Tag, name), card=card)
        if group_id:
            designs[_position(function, group_id)] = design
        else:
            designs.insert(
                sum(PARTS.index(each.part) <= PARTS.index(design.part) for each in designs), design
            )

    if form.carried_out(lambda: edit_groups(signed_in_user(), function, put)):
        return saved(_structure_url(function))
    title = f"{function.name}: {group.name if group else _('New group')}"
    return render_template(
        "form.html",
        title=title,
        form=form,
        headings={"beta_percent": _("Common cause and repair"), "declared_figure": _("A maker's figure")},
    )


@pages.post("/<function_id>/groups/<group_id>/move")
@allow(*EDITORS)
def move_group(function_id: str, group_id: str) -> ResponseReturnValue:
    function, where = db.get_or_404(SafetyFunction, function_id), request.form.get("to")
    if where not in ("earlier", "out"):
        abort(400)

    def move(designs: list[GroupDesign]) -> None:
        position = _position(function, group_id)
        design = designs.pop(position)
        if where == "earlier":
            designs.insert(max(0, position - 1), design)

    edit_groups(signed_in_user(), function, move)
    return redirect(_structure_url(function))
