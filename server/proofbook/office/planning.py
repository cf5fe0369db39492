"""Planning an outage: its dates, its tests, and who does them."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from sqlalchemy import select

from proofbook.accounts.guard import signed_in_user
from proofbook.accounts.models import User
from proofbook.accounts.users import technicians
from proofbook.core.intervals import add_months
from proofbook.documents.cells import Day, Name
from proofbook.documents.tables import Column
from proofbook.machinery.rating import replacements_due
from proofbook.office.outages import work_listing
from proofbook.outages import planning
from proofbook.outages.models import Outage
from proofbook.outages.work_list import Listed, lacking, left_out, minutes_of
from proofbook.plant.columns import TAG
from proofbook.plant.lookup import tag_named
from proofbook.plant.models import Tag
from proofbook.plant.schedule import undated_plans
from proofbook.plant.settings import current_plant, today
from proofbook.procedures.library import procedure_options
from proofbook.records.progress import progress_of
from proofbook.storage.database import db
from proofbook.web.access import PLANNERS, READERS, allow
from proofbook.web.column_forms import chooser, form_of
from proofbook.web.forms import line, saved

pages = Blueprint("planning", __name__, url_prefix="/outages")

USUAL_LENGTH = timedelta(days=10)


def _list_url(outage: Outage) -> str:
    return url_for(".work_list", outage_id=outage.id)


@pages.route("/new", methods=["GET", "POST"])
@pages.route("/<outage_id>/edit", methods=["GET", "POST"])
@allow(*PLANNERS)
def edit(outage_id: str | None = None) -> ResponseReturnValue:
    outage = db.get_or_404(Outage, outage_id) if outage_id else None
    parts = [
        Column("name", _("Name"), Name(), True),
        Column("starts_on", _("Starts on"), Day(), True),
        Column("ends_on", _("Ends on"), Day(), True),
        Column(
            "next_outage_on",
            _("The next outage starts on"),
            Day(),
            True,
            help=_("Every test that falls due before it goes on the list."),
        ),
    ]
    usual = {
        "starts_on": today(),
        "ends_on": today() + USUAL_LENGTH,
        "next_outage_on": add_months(today(), current_plant().outage_rhythm_months),
    }
    form = form_of(parts, {part.key: getattr(outage, part.key) for part in parts} if outage else usual)
    made: list[Outage] = []

    def save() -> None:
        if outage:
            planning.update_outage(signed_in_user(), outage, **form.values)
        made.append(outage or planning.plan_outage(signed_in_user(), **form.values))

    if form.carried_out(save):
        return saved(_list_url(made[0]))
    return render_template("form.html", title=outage.name if outage else _("Plan an outage"), form=form)


def _hours_by(items: Sequence[Listed], name_of: Any) -> list[tuple[str, int, float]]:
    groups = defaultdict(list)
    for item in items:
        groups[name_of(item)].append(item)
    return [(name, len(group), minutes_of(group) / 60) for name, group in sorted(groups.items())]


def _work_list(outage: Outage, *, is_acting: bool) -> ResponseReturnValue:
    work, user = progress_of(outage), signed_in_user()
    listing = work_listing(work)
    people = [(each.id, each.name) for each in technicians()]
    form = form_of(
        [
            ("assignee", chooser(_("Assign to"), people, required=False)),
            ("reason", line(_("Reason for dropping"), required=False)),
        ]
    )

    def act() -> None:
        chosen = (
            [each.item.id for each in listing.matches]
            if "all" in request.form
            else request.form.getlist("item")
        )
        if "drop" in request.form:
            planning.drop(user, outage, chosen, reason=form["reason"].data)
        else:
            planning.assign(user, outage, chosen, db.session.get(User, form["assignee"].data or ""))

    if is_acting and form.carried_out(act):
        return saved(listing.url_of(listing.page))
    items, lacks, nobody = [each.item for each in work], lacking(outage), _("Nobody")
    return render_template(
        "office/work_list.html",
        outage=outage,
        listing=listing,
        form=form,
        hours=minutes_of(items) / 60,
        tests=len(items),
        by_area=_hours_by(items, lambda item: item.area_name),
        by_person=_hours_by(items, lambda item: item.assignee_name or nobody),
        lacking=[(item, lacks[item.id]) for item in items if item.id in lacks],
        replacements=[] if outage.closed_at else replacements_due(before=outage.next_outage_on),
        undated={(plan.tag_id, plan.procedure_id) for plan in undated_plans()},
        left_out=[] if outage.closed_at else left_out(outage),
    )


@pages.get("/<outage_id>/list")
@allow(*READERS)
def work_list(outage_id: str) -> ResponseReturnValue:
    return _work_list(db.get_or_404(Outage, outage_id), is_acting=False)


@pages.post("/<outage_id>/list")
@allow(*PLANNERS)
def change_list(outage_id: str) -> ResponseReturnValue:
    return _work_list(db.get_or_404(Outage, outage_id), is_acting=True)


@pages.post("/<outage_id>/add-due")
@allow(*PLANNERS)
def add_due(outage_id: str) -> ResponseReturnValue:
    outage = db.get_or_404(Outage, outage_id)
    flash(_("Tests added: %(n)d.", n=planning.add_due(signed_in_user(), outage)))
    return redirect(_list_url(outage))


@pages.route("/<outage_id>/add", methods=["GET", "POST"])
@allow(*PLANNERS)
def add_test(outage_id: str) -> ResponseReturnValue:
    outage = db.get_or_404(Outage, outage_id)
    form = form_of([TAG, ("procedure", chooser(_("Procedure"), procedure_options()))])
    if form.carried_out(
        lambda: planning.add_test(
            signed_in_user(), outage, tag_named(form["tag"].data), form["procedure"].data
        )
    ):
        return saved(_list_url(outage))
    lead = _("A tag's full test takes the place of its partial one.")
    return render_template(
        "form.html",
        title=_("Add a test"),
        lead=lead,
        form=form,
        suggestions={
            "tag": db.session.scalars(
                select(Tag.name).where(Tag.retired_at.is_(None)).order_by(Tag.name)
            ).all()
        },
    )
