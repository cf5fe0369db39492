"""Outages and how far their work has come."""

from collections import Counter

from flask import Blueprint, render_template
from flask_babel import gettext as _
from sqlalchemy import select

from proofbook.outages.models import Outage
from proofbook.records.progress import STATES, progress_of
from proofbook.storage.database import db
from proofbook.web.access import READERS, allow
from proofbook.web.labels import label
from proofbook.web.listing import Filter, list_query, list_rows

pages = Blueprint("outages", __name__, url_prefix="/outages")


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


@pages.get("/<outage_id>")
@allow(*READERS)
def show(outage_id: str) -> str:
    outage = db.get_or_404(Outage, outage_id)
    work = progress_of(Outage.id == outage.id)
    states = {
        state: (label(state, "state"), lambda each, state=state: each.state == state) for state in STATES
    }
    areas = {
        area.id: (area.name, lambda each, area=area: each.item.tag.area is area)
        for area in sorted({each.item.tag.area for each in work}, key=lambda area: area.name)
    }
    listing = list_rows(
        work,
        search=lambda each: f"{each.item.name} {each.item.tag.description} {each.item.work_order}",
        filters=[Filter("state", _("State"), states), Filter("area", _("Area"), areas)],
    )
    counts = Counter(each.state for each in work)
    return render_template(
        "office/outage.html",
        outage=outage,
        listing=listing,
        counts={state: counts[state] for state in STATES},
    )
