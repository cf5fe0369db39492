"""The office's pages for deferrals."""

from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from sqlalchemy import select
from sqlalchemy.orm import joinedload

from proofbook.accounts.guard import signed_in_user
from proofbook.documents.cells import Day
from proofbook.documents.tables import Column
from proofbook.plant.models import Plan
from proofbook.procedures.library import procedure_title
from proofbook.reliability import deferrals
from proofbook.reliability.models import Deferral
from proofbook.reliability.proposal_views import listed, proposal_page
from proofbook.reliability.study_report import deferral_effects, deferral_parts
from proofbook.storage.database import db
from proofbook.web.access import PLANNERS, READERS, allow
from proofbook.web.column_forms import form_of
from proofbook.web.formats import day
from proofbook.web.forms import paragraph, saved

pages = Blueprint("deferrals", __name__, url_prefix="/deferrals")


@pages.get("")
@allow(*READERS)
def index() -> str:
    return render_template(
        "reliability/deferrals.html",
        listing=listed(Deferral, select(Deferral).options(joinedload(Deferral.plan))),
    )


@pages.route("/of-plan/<plan_id>", methods=["GET", "POST"])
@allow(*PLANNERS)
def new(plan_id: str) -> ResponseReturnValue:
    plan = db.get_or_404(Plan, plan_id)
    fields: list[Any] = [
        Column("until", _("New due date"), Day(), True, help=_("Now %(value)s.", value=day(plan.due_on))),
        ("reason", paragraph(_("Reason"), required=False)),
        ("measures", paragraph(_("Compensating measures"), required=False)),
    ]
    form, made = form_of(fields), list[Deferral]()
    if form.carried_out(lambda: made.append(deferrals.propose(signed_in_user(), plan, **form.values))):
        return saved(url_for(".show", deferral_id=made[0].id))
    return render_template(
        "working.html",
        title=f"{_('Deferral')}: {plan.tag.name}, {procedure_title(plan.procedure_id)}",
        lead=_("A deferral moves this one due date. The as-operated PFD goes on counting the real time."),
        form=form,
        button=_("Propose for approval"),
        parts=form.result(lambda: [deferral_effects(deferrals.study(plan, form["until"].data))]),
    )


def _page(deferral_id: str) -> ResponseReturnValue:
    deferral = db.get_or_404(Deferral, deferral_id)
    return proposal_page(
        "reliability/deferral.html", deferral, lambda: deferral_parts(deferral), approve=deferrals.approve
    )


@pages.get("/<deferral_id>")
@allow(*READERS)
def show(deferral_id: str) -> ResponseReturnValue:
    return _page(deferral_id)


@pages.post("/<deferral_id>")
@allow(*PLANNERS)
def decide(deferral_id: str) -> ResponseReturnValue:
    return _page(deferral_id)
