"""The office's first page: what needs a person today."""

from flask import Blueprint, render_template
from sqlalchemy import func, select

from proofbook.outages.models import Outage
from proofbook.plant.schedule import overdue_plans
from proofbook.records.failure_models import IS_OPEN
from proofbook.records.failure_views import listed_failures
from proofbook.records.forces import forces_on
from proofbook.records.models import Quarantined, Record
from proofbook.records.views import review_queue
from proofbook.reliability.picture import Picture
from proofbook.storage.database import db
from proofbook.web.access import READERS, allow

pages = Blueprint("office", __name__, template_folder="templates")

MOST_SHOWN = 8


@pages.get("/")
@allow(*READERS)
def today() -> str:
    picture = Picture()
    return render_template(
        "office/today.html",
        most=MOST_SHOWN,
        has_tags=bool(picture.tags),
        queue=db.session.scalars(review_queue().limit(MOST_SHOWN)).all(),
        queue_length=db.session.scalar(select(func.count()).where(Record.state == "pending")),
        quarantined=db.session.scalar(select(func.count()).where(Quarantined.dismissed_at.is_(None))),
        failures=db.session.scalars(listed_failures().where(IS_OPEN)).all(),
        forces=forces_on(),
        overdue=overdue_plans([tag for tag in picture.tags if tag.retired_at is None]),
        functions=[
            state for state in picture.functions() if state.standing in ("not-protected", "below-target")
        ],
        outages=db.session.scalars(
            select(Outage).where(Outage.closed_at.is_(None)).order_by(Outage.starts_on)
        ).all(),
    )
