"""The office's first page: what needs a person today."""

from flask import Blueprint, render_template
from flask_babel import gettext as _
from sqlalchemy import func, select

from proofbook.accounts.models import Tablet
from proofbook.accounts.users import technicians
from proofbook.outages.models import Outage
from proofbook.plant.models import Tag
from proofbook.plant.schedule import overdue_plans
from proofbook.records.failure_models import IS_OPEN
from proofbook.records.failure_views import listed_failures
from proofbook.records.forces import forces_on
from proofbook.records.models import Quarantined, Record
from proofbook.records.views import review_queue
from proofbook.reliability.picture import Picture
from proofbook.storage.database import db, exists
from proofbook.web.access import READERS, allow

pages = Blueprint("office", __name__, template_folder="templates")

MOST_SHOWN = 8


def _first_steps() -> list[tuple[bool, str, str]]:
    return [
        (
            any(user.pin_verifier for user in technicians()),
            "users.index",
            _("An admin adds the users: technicians with their PINs, a supervisor and an engineer."),
        ),
        (
            exists(Tag.id.is_not(None)),
            "exchange.index",
            _("An engineer or an admin imports the instruments."),
        ),
        (exists(Outage.id.is_not(None)), "planning.edit", _("An engineer or a supervisor plans an outage.")),
        (exists(Tablet.id.is_not(None)), "tablets.enrol", _("A supervisor or an admin enrols a tablet.")),
    ]


@pages.get("/")
@allow(*READERS)
def today() -> str:
    picture = Picture()
    return render_template(
        "office/today.html",
        most=MOST_SHOWN,
        first_steps=_first_steps(),
        has_tags=bool(picture.tags),
        queue=db.session.scalars(review_queue().limit(MOST_SHOWN)).all(),
        queue_length=db.session.scalar(select(func.count()).where(Record.state == "pending")),
        quarantined=db.session.scalar(select(func.count()).where(Quarantined.dismissed_at.is_(None))),
        failures=db.session.scalars(listed_failures().where(IS_OPEN)).all(),
        forces=forces_on(),
        overdue=overdue_plans([tag for tag in picture.tags if tag.retired_at is None]),
        functions=[
            state
            for state in picture.functions()
            if state.standing in ("not-protected", "unfinished", "below-target")
        ],
        outages=db.session.scalars(
            select(Outage).where(Outage.closed_at.is_(None)).order_by(Outage.starts_on)
        ).all(),
    )
