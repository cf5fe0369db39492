"""The office's pages for interval reviews."""

from dataclasses import asdict
from typing import Any

from flask import Blueprint, abort, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from sqlalchemy import select
from wtforms import BooleanField

from proofbook.accounts.guard import signed_in_user
from proofbook.documents.tables import Column
from proofbook.plant.columns import MONTHS
from proofbook.plant.models import Plan, Pool
from proofbook.procedures.library import procedure_title
from proofbook.reliability import reviews
from proofbook.reliability.models import IntervalReview
from proofbook.reliability.picture import current_picture
from proofbook.reliability.proposal_views import listed, proposal_page
from proofbook.reliability.study import Inputs, Scope
from proofbook.reliability.study_report import review_parts, study_parts
from proofbook.storage.database import db
from proofbook.web.access import PLANNERS, READERS, allow
from proofbook.web.column_forms import form_of
from proofbook.web.formats import scientific
from proofbook.web.forms import line, paragraph, saved

pages = Blueprint("reviews", __name__, url_prefix="/reviews")


@pages.get("")
@allow(*READERS)
def index() -> str:
    return render_template("reliability/reviews.html", listing=listed(IntervalReview, select(IntervalReview)))


def _editor(scope: Scope, name: str) -> ResponseReturnValue:
    pool = current_picture().pools.get(scope.pool_id)
    rate = pool and pool.evidence.adoptable
    fields: list[Any] = [
        Column("maker_months", _("The maker's advice, months"), MONTHS),
        Column(
            "experience_months",
            _("Experience, months"),
            MONTHS,
            help=_("The procedure's figure, or the plant's own."),
        ),
        ("sources", line(_("Sources of the advice"), required=False, longest=500)),
        Column("months", _("New interval, months"), MONTHS, help=_("If blank, the proposal.")),
        *(
            [("adopts_rate", BooleanField(_("Adopt the rate %(rate)s for the pool", rate=scientific(rate))))]
            if rate
            else []
        ),
        ("reason", paragraph(_("Reason"), required=False)),
    ]
    form, made = form_of(fields, asdict(reviews.usual_inputs(scope))), list[IntervalReview]()

    def inputs() -> Inputs:
        return Inputs(**{key: value for key, value in form.values.items() if key != "reason"})

    if form.carried_out(
        lambda: made.append(reviews.propose(signed_in_user(), scope, inputs(), reason=form["reason"].data))
    ):
        return saved(url_for(".show", review_id=made[0].id))
    return render_template(
        "working.html",
        title=f"{_('Interval review')}: {name}, {procedure_title(scope.procedure_id)}",
        form=form,
        button=_("Propose for approval"),
        is_stacked=True,
        parts=form.result(lambda: study_parts(reviews.study(scope, inputs()))),
    )


@pages.route("/of-plan/<plan_id>", methods=["GET", "POST"])
@allow("engineer")
def new(plan_id: str) -> ResponseReturnValue:
    plan = db.get_or_404(Plan, plan_id)
    if plan.kind == "maintenance":
        abort(404)
    scope = reviews.scope_around(plan, only_its_tag="only" in request.args)
    return _editor(scope, plan.tag.name if scope.tag_id else db.session.get_one(Pool, scope.pool_id).name)


@pages.route("/<review_id>/propose", methods=["GET", "POST"])
@allow("engineer")
def answer(review_id: str) -> ResponseReturnValue:
    review = db.get_or_404(IntervalReview, review_id)
    return _editor(reviews.scope_of(review), review.name)


def _page(review_id: str) -> ResponseReturnValue:
    review = db.get_or_404(IntervalReview, review_id)
    return proposal_page(
        "reliability/review.html", review, lambda: review_parts(review), approve=reviews.approve
    )


@pages.get("/<review_id>")
@allow(*READERS)
def show(review_id: str) -> ResponseReturnValue:
    return _page(review_id)


@pages.post("/<review_id>")
@allow(*PLANNERS)
def decide(review_id: str) -> ResponseReturnValue:
    return _page(review_id)
