"""The office's pages for demands and spurious trips."""

from typing import Any

from flask import Blueprint, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from sqlalchemy import select
from sqlalchemy.orm import contains_eager

from proofbook.accounts.guard import signed_in_user
from proofbook.documents.cells import Day
from proofbook.documents.tables import Column
from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.settings import today
from proofbook.reliability.demands import demand_rates, log_demand
from proofbook.reliability.models import Demand
from proofbook.storage.database import db, rows_of
from proofbook.web.access import PLANNERS, READERS, allow
from proofbook.web.coded import Coded
from proofbook.web.column_forms import chooser, form_of
from proofbook.web.forms import paragraph, saved
from proofbook.web.labels import choices
from proofbook.web.listing import Filter, list_query

pages = Blueprint("demands", __name__, url_prefix="/demands")


@pages.get("")
@allow(*READERS)
def index() -> str:
    listing = list_query(
        select(Demand)
        .join(Demand.function)
        .options(contains_eager(Demand.function))
        .order_by(Demand.happened_on.desc()),
        search=[SafetyFunction.name, Demand.description],
        filters=[
            Filter(
                "kind", _("What"), {code: (title, Demand.kind == code) for code, title in choices("demand")}
            )
        ],
    )
    return render_template(
        "reliability/demands.html",
        listing=listing,
        exceeded=[each for each in demand_rates() if each.is_exceeded],
    )


@pages.route("/new", methods=["GET", "POST"])
@allow(*PLANNERS)
def log() -> ResponseReturnValue:
    in_service = select(SafetyFunction.id, SafetyFunction.name).where(SafetyFunction.retired_at.is_(None))
    fields: list[Any] = [
        (
            "function",
            chooser(
                _("Safety function"),
                ((key, name) for key, name in rows_of(in_service.order_by(SafetyFunction.name))),
            ),
        ),
        Column("kind", _("What happened"), Coded("demand"), True),
        Column("happened_on", _("Day"), Day(), True),
        ("description", paragraph(_("Description"))),
    ]
    form = form_of(fields, {"function": request.args.get("function_id"), "happened_on": today()})

    def save() -> None:
        values = form.values
        log_demand(signed_in_user(), db.session.get_one(SafetyFunction, values.pop("function")), **values)

    if not form.carried_out(save):
        lead = _("Logging a trip credits no test. For that, record it on a tablet as a shutdown trip.")
        return render_template("form.html", title=_("Log a demand or trip"), lead=lead, form=form)
    if form["kind"].data == "failed":
        flash(_("Now log the failure of the device that did not act."), "warning")
        return saved(url_for("failures.log", demand_on=form["happened_on"].data))
    return saved(url_for(".index"))
