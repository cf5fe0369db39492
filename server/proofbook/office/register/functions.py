"""Forms for a safety function and its voted groups."""

from collections.abc import Sequence
from typing import Any

from flask import Blueprint, abort, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from wtforms import HiddenField

from proofbook.changes.forms import cells_of, reason_field, through_gate
from proofbook.errors import Conflict
from proofbook.office.register import acts
from proofbook.plant import columns
from proofbook.plant.device_types import all_types
from proofbook.plant.function_models import SafetyFunction, VotedGroup
from proofbook.plant.functions import cells_of_function, sharers_of
from proofbook.plant.group_cells import CARD, GROUP, cells_of_group
from proofbook.plant.models import DeviceType
from proofbook.plant.other_effects import other_effects_of
from proofbook.plant.tag_search import tags_matching
from proofbook.storage.database import db
from proofbook.web.access import EDITORS, allow
from proofbook.web.column_forms import chooser, form_of

pages = Blueprint("function_forms", __name__, url_prefix="/functions")


def _structure_url(function: SafetyFunction) -> str:
    return url_for(".structure", function_id=function.id)


def _other_sharers(function: SafetyFunction, group: VotedGroup | None) -> list[str]:
    sharers = sharers_of(group.name) if group and group.is_shared else ()
    return [each.name for each in sharers if each is not function]


@pages.route("/new", methods=["GET", "POST"])
@pages.route("/<function_id>/edit", methods=["GET", "POST"])
@allow(*EDITORS)
def edit(function_id: str | None = None) -> ResponseReturnValue:
    function = db.get_or_404(SafetyFunction, function_id) if function_id else None
    form = form_of([*columns.FUNCTION, reason_field()], cells_of_function(function) if function else None)
    if answer := through_gate(
        form,
        acts.SAVE_FUNCTION,
        lambda: {"function": function, "cells": cells_of(form)},
        subject=function.name if function else form["function"].data,
        onwards=_structure_url,
    ):
        return answer
    return render_template(
        "form.html", title=function.name if function else _("New safety function"), form=form
    )


@pages.route("/<function_id>/copy", methods=["GET", "POST"])
@allow(*EDITORS)
def copy(function_id: str) -> ResponseReturnValue:
    original = db.get_or_404(SafetyFunction, function_id)
    form = form_of([*columns.FUNCTION, reason_field()], cells_of_function(original) | {"function": None})
    if answer := through_gate(
        form,
        acts.COPY_FUNCTION,
        lambda: {"original": original, "cells": cells_of(form)},
        subject=form["function"].data,
        onwards=_structure_url,
    ):
        return answer
    return render_template(
        "form.html",
        title=_("Copy of %(name)s", name=original.name),
        lead=_("The copy gets the same groups and effects. Shared groups stay shared."),
        form=form,
    )


@pages.get("/tags.json")
@allow(*EDITORS)
def find_tags() -> dict[str, Any]:
    found = tags_matching(request.args.get("q", ""))
    return {"tags": [{"name": tag.name, "description": tag.description} for tag in found]}


@pages.get("/<function_id>/groups")
@allow(*EDITORS)
def structure(function_id: str) -> str:
    function = db.get_or_404(SafetyFunction, function_id)
    return render_template(
        "office/structure.html",
        function=function,
        sharers={group.id: _other_sharers(function, group) for group in function.groups},
        other_effects=other_effects_of(function),
    )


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
    form = form_of(
        [*parts, reason_field()], cells_of_group(group) | {"card": group.card_type_id} if group else None
    )

    def arguments() -> dict[str, Any]:
        card = db.session.get(DeviceType, form["card"].data) if form["card"].data else None
        return {"function": function, "group_id": group_id, "cells": cells_of(form), "card": card}

    if answer := through_gate(
        form,
        acts.SAVE_GROUP,
        arguments,
        subject=function.name,
        onwards=lambda _done: _structure_url(function),
    ):
        return answer
    others = ", ".join(_other_sharers(function, group))
    title = f"{function.name}: {group.name if group else _('New group')}"
    return render_template(
        "office/group_form.html",
        title=title,
        lead=others and _("This group is shared. A change applies to these too: %(names)s.", names=others),
        form=form,
        headings={"beta_percent": _("Common cause and repair"), "declared_figure": _("A maker's figure")},
    )


@pages.post("/<function_id>/groups/<group_id>/move")
@allow(*EDITORS)
def move_group(function_id: str, group_id: str) -> ResponseReturnValue:
    function = db.get_or_404(SafetyFunction, function_id)
    form = form_of([("to", HiddenField()), reason_field()])
    if form["to"].data not in ("earlier", "out", "apart"):
        abort(400)
    if answer := through_gate(
        form,
        acts.MOVE_GROUP,
        lambda: {"function": function, "group_id": group_id, "to": form["to"].data},
        subject=function.name,
        onwards=lambda _done: _structure_url(function),
    ):
        return answer
    group = db.session.get(VotedGroup, group_id)
    if group is None:
        raise Conflict(" ".join(form.form_errors), code="changed")
    return render_template(
        "form.html", title=f"{_('Remove')}: {function.name}, {group.name}", form=form, button=_("Remove")
    )
