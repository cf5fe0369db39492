"""Outages: how far their work has come, and whether the plant may start."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext
from sqlalchemy import select
from wtforms import HiddenField

from proofbook import clock
from proofbook.accounts.guard import signed_in_user
from proofbook.accounts.sign_in import confirm_password
from proofbook.outages.models import Outage
from proofbook.records import start_up
from proofbook.records.forces import forces_on
from proofbook.records.progress import STATES, Progress, progress_of
from proofbook.records.unsigned_failures import unsigned_failures
from proofbook.storage.database import db
from proofbook.web.access import READERS, allow
from proofbook.web.column_forms import form_of
from proofbook.web.forms import Form, Secret, paragraph
from proofbook.web.labels import choices, label
from proofbook.web.listing import Filter, Listing, list_query, list_rows

pages = Blueprint("outages", __name__, url_prefix="/outages")


class CloseForm(Form):
    """For closing with one reason for all. The page asks for one for each kind of obstacle."""

    seen = HiddenField()
    reason = paragraph(
        lazy_gettext("Reason"),
        required=False,
        description=lazy_gettext("Needed if anything is listed above."),
    )


@pages.get("")
@allow(*READERS)
def index() -> str:
    is_open = Outage.closed_at.is_(None)
    listing = list_query(
        select(Outage).order_by(Outage.starts_on.desc()),
        search=[Outage.name],
        filters=[
            Filter("state", _("State"), {"open": (_("Open"), is_open), "closed": (_("Closed"), ~is_open)})
        ],
    )
    return render_template("office/outages.html", listing=listing)


def work_listing(work: Sequence[Progress]) -> Listing:
    states = {
        state: (label(state, "state"), lambda each, state=state: each.state == state) for state in STATES
    }
    areas = {
        key: (name, lambda each, key=key: each.item.area_id == key)
        for name, key in sorted({(each.item.area_name, each.item.area_id) for each in work})
    }
    people = {
        key or "nobody": (name or _("Nobody"), lambda each, key=key: (each.item.assignee_id or "") == key)
        for name, key in sorted(
            {(each.item.assignee_name or "", each.item.assignee_id or "") for each in work}
        )
    }
    return list_rows(
        work,
        search=lambda each: f"{each.item.name} {each.item.description} {each.item.work_order}",
        filters=[
            Filter("state", _("State"), states),
            Filter("area", _("Area"), areas),
            Filter("person", _("Assigned to"), people),
        ],
    )


@pages.get("/<outage_id>")
@allow(*READERS)
def show(outage_id: str) -> str:
    outage = db.get_or_404(Outage, outage_id)
    work = progress_of(outage)
    counts = Counter(each.state for each in work)
    return render_template(
        "office/outage.html",
        outage=outage,
        listing=work_listing(work),
        counts={state: counts[state] for state in STATES},
        forces=[] if outage.closed_at else forces_on(),
        unsigned=[] if outage.closed_at else unsigned_failures(),
        now=clock.now(),
    )


def _closing_form(obstacles: Sequence[start_up.Obstacle]) -> Form:
    """With a reason for each kind of obstacle that is listed."""
    listed = {each.kind for each in obstacles}
    fields: list[Any] = [
        ("seen", HiddenField()),
        *(
            (f"reason-{kind}", paragraph(_("Why may the plant start with these: %(kind)s", kind=title)))
            for kind, title in choices("obstacle")
            if kind in listed
        ),
        ("reason", paragraph(_("Comment"), required=False)),
    ]
    if obstacles:
        fields.append(
            ("password", Secret(_("Your password, to sign"), render_kw={"autocomplete": "current-password"}))
        )
    return form_of(fields)


def _obstacles(outage: Outage) -> list[start_up.Obstacle]:
    kept = [start_up.Obstacle(**each) for each in outage.closed_over]
    return kept if outage.closed_at else start_up.obstacles_to(outage)


def _check_page(outage: Outage, obstacles: list[start_up.Obstacle], form: Form) -> str:
    form["seen"].data = start_up.fingerprint(obstacles)
    by_kind = defaultdict(list)
    for obstacle in obstacles:
        by_kind[obstacle.kind].append(obstacle)
    return render_template(
        "office/start_up.html", outage=outage, obstacles=obstacles, by_kind=by_kind, form=form
    )


@pages.get("/<outage_id>/start-up")
@allow(*READERS)
def check(outage_id: str) -> str:
    outage = db.get_or_404(Outage, outage_id)
    obstacles = _obstacles(outage)
    return _check_page(outage, obstacles, _closing_form(obstacles))


@pages.post("/<outage_id>/start-up")
@allow("supervisor")
def close(outage_id: str) -> ResponseReturnValue:
    outage = db.get_or_404(Outage, outage_id)
    obstacles = _obstacles(outage)
    form = _closing_form(obstacles)

    def sign_and_close() -> None:
        values = form.values
        if obstacles:
            confirm_password(signed_in_user(), values["password"])
        reasons = {each.kind: values[f"reason-{each.kind}"] for each in obstacles}
        start_up.close_outage(
            signed_in_user(), outage, reason=values["reason"], seen=values["seen"] or "", reasons=reasons
        )

    if not form.carried_out(sign_and_close):
        return _check_page(outage, obstacles, form), 422
    flash(_("The outage is closed."))
    return redirect(url_for(".check", outage_id=outage.id))
