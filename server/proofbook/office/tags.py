"""The list of tags, and a tag's page."""

from flask import Blueprint, render_template
from flask_babel import gettext as _
from sqlalchemy import select

from proofbook.core import parameters
from proofbook.plant import schedule
from proofbook.plant.models import Area, Device, Tag
from proofbook.procedures.library import current_versions
from proofbook.records.failure_models import Failure
from proofbook.records.failure_views import listed_failures
from proofbook.records.models import Record
from proofbook.records.views import listed_records
from proofbook.reliability.picture import Picture
from proofbook.storage.database import db
from proofbook.web.access import READERS, allow
from proofbook.web.formats import decimal, in_language
from proofbook.web.labels import LABELS, label
from proofbook.web.listing import Filter, list_query

pages = Blueprint("tags", __name__, url_prefix="/tags")
for _function in (schedule.due_on, schedule.is_overdue, schedule.last_passed):
    pages.add_app_template_filter(_function)

LATEST_RECORDS = 20


@pages.app_template_filter()
def procedure_title(procedure_id: str) -> str:
    if "procedure_titles" not in db.session.info:
        db.session.info["procedure_titles"] = {
            key: each.definition["title"] for key, each in current_versions().items()
        }
    title = db.session.info["procedure_titles"].get(procedure_id)
    return in_language(title) if title else procedure_id


def area_filter() -> Filter:
    areas = db.session.scalars(select(Area).order_by(Area.name))
    return Filter("area", _("Area"), {area.id: (area.name, Tag.area_id == area.id) for area in areas})


@pages.get("")
@allow(*READERS)
def index() -> str:
    in_service = Tag.retired_at.is_(None)
    overdue = [plan.tag_id for plan in schedule.overdue_plans(schedule.tags_in_service())]
    states = {
        "in-service": (_("In service"), in_service),
        "overdue": (_("Test overdue"), Tag.id.in_(overdue)),
        "retired": (_("Retired"), ~in_service),
    }
    in_place = (Device.tag_id == Tag.id) & Device.removed_on.is_(None)
    listing = list_query(
        select(Tag).outerjoin(Device, in_place).options(*schedule.whole_tags()).order_by(Tag.name),
        search=[Tag.name, Tag.description, Device.serial],
        filters=[area_filter(), Filter("state", _("State"), states)],
    )
    return render_template("office/tags.html", listing=listing)


def _setting(name: str, value: str | list[str]) -> str:
    if isinstance(value, list):
        return "; ".join(value)
    if name in parameters.NUMBERS:
        return decimal(value)
    return label(value, "setting") if name not in parameters.TEXTS else value


@pages.get("/<tag_id>")
@allow(*READERS)
def show(tag_id: str) -> str:
    tag = db.get_or_404(Tag, tag_id)
    records = (
        listed_records()
        .where(Record.tag_id == tag.id)
        .order_by(Record.tested_at.desc(), Record.received_at.desc())
    )
    return render_template(
        "office/tag.html",
        tag=tag,
        settings=[
            (title, _setting(name, tag.parameters[name]))
            for name, title in LABELS["parameter"].items()
            if name in tag.parameters
        ],
        records=db.session.scalars(records.limit(LATEST_RECORDS)).all(),
        failures=db.session.scalars(listed_failures().where(Failure.tag_id == tag.id)).all(),
        functions=Picture().functions_served_by(tag.id),
    )
