"""The list of device types, and their form."""

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from sqlalchemy import select

from proofbook.changes.forms import cells_of, reason_field, through_gate
from proofbook.office.register import acts
from proofbook.plant import columns
from proofbook.plant.device_types import cells_of_type
from proofbook.plant.models import DeviceType
from proofbook.storage.database import db
from proofbook.web.access import EDITORS, READERS, allow
from proofbook.web.column_forms import form_of
from proofbook.web.labels import choices
from proofbook.web.listing import Filter, list_query

pages = Blueprint("device_types", __name__, url_prefix="/device-types")


@pages.get("")
@allow(*READERS)
def index() -> str:
    states = {
        "no-rate": (_("No failure rate"), DeviceType.lambda_du.is_(None)),
        "retired": (_("Retired"), DeviceType.retired_at.is_not(None)),
    }
    listing = list_query(
        select(DeviceType).order_by(
            DeviceType.lambda_du.is_not(None), DeviceType.manufacturer, DeviceType.model
        ),
        search=[DeviceType.manufacturer, DeviceType.model, DeviceType.source],
        filters=[
            Filter(
                "kind",
                _("Kind of device"),
                {code: (title, DeviceType.kind == code) for code, title in choices("device")},
            ),
            Filter("state", _("State"), states),
        ],
    )
    return render_template("office/device_types.html", listing=listing)


@pages.route("/new", methods=["GET", "POST"])
@pages.route("/<type_id>/edit", methods=["GET", "POST"])
@allow(*EDITORS)
def edit(type_id: str | None = None) -> ResponseReturnValue:
    kind = db.get_or_404(DeviceType, type_id) if type_id else None
    form = form_of([*columns.DEVICE_TYPE, reason_field()], cells_of_type(kind) if kind else None)
    if answer := through_gate(
        form,
        acts.SAVE_DEVICE_TYPE,
        lambda: {"kind": kind, "cells": cells_of(form)},
        subject=kind.name if kind else form["model"].data,
        onwards=lambda _done: url_for(".index", q=form["model"].data),
    ):
        return answer
    headings = {"lambda_dd": _("Failure rates"), "life_years": _("Test plans")}
    return render_template(
        "form.html", title=kind.name if kind else _("New device type"), form=form, headings=headings
    )
