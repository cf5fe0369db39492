"""The queue of notifications, and the page on which one is decided."""

from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from proofbook.accounts.guard import signed_in_user
from proofbook.documents.cells import Day
from proofbook.documents.tables import Column
from proofbook.notifications import service
from proofbook.notifications.models import Notification
from proofbook.notifications.queries import listed_notifications
from proofbook.plant.columns import TAG
from proofbook.plant.lookup import tag_named
from proofbook.plant.models import Tag
from proofbook.records.failure_models import Failure
from proofbook.records.failure_queries import listed_failures
from proofbook.records.forms import failure_columns
from proofbook.storage.database import db
from proofbook.web.access import PLANNERS, READERS, allow
from proofbook.web.coded import Coded
from proofbook.web.column_forms import form_of
from proofbook.web.forms import Form, ReasonForm, saved
from proofbook.web.labels import choices
from proofbook.web.listing import Filter, list_query

pages = Blueprint("notifications", __name__, url_prefix="/notifications", template_folder="templates")


@pages.get("")
@allow(*READERS)
def index() -> str:
    states = {code: (title, Notification.state == code) for code, title in choices("notification")}
    states["unmatched"] = (_("No tag yet"), (Notification.state == "open") & Notification.tag_id.is_(None))
    listing = list_query(
        listed_notifications(),
        search=[Notification.name, Notification.location, Notification.description, Tag.name],
        filters=[Filter("state", _("State"), states)],
    )
    return render_template("notifications/index.html", listing=listing)


@pages.get("/<notification_id>")
@allow(*READERS)
def show(notification_id: str) -> str:
    notification = db.get_or_404(Notification, notification_id)
    failures = db.session.scalars(listed_failures().where(Failure.tag_id == notification.tag_id)).all()
    return render_template("notifications/notification.html", notification=notification, failures=failures)


def _form_page(title: str, notification: Notification, form: Form) -> str:
    lead = (
        f"{notification.tag.name if notification.tag else notification.location}: {notification.description}"
    )
    return render_template("form.html", title=f"{title}: {notification.name}", lead=lead, form=form)


@pages.route("/<notification_id>/match", methods=["GET", "POST"])
@allow(*PLANNERS)
def match(notification_id: str) -> ResponseReturnValue:
    notification = db.get_or_404(Notification, notification_id)
    form = form_of([TAG], {"tag": notification.tag and notification.tag.name})
    if form.carried_out(lambda: service.match(signed_in_user(), notification, tag_named(form["tag"].data))):
        return saved(url_for(".show", notification_id=notification.id))
    return _form_page(_("Match to a tag"), notification, form)


@pages.route("/<notification_id>/class", methods=["GET", "POST"])
@allow("supervisor")
def classify(notification_id: str) -> ResponseReturnValue:
    notification = db.get_or_404(Notification, notification_id)
    parts: list[Any] = [
        Column("found_on", _("Found on"), Day(), True),
        Column("found_by", _("How it was found"), Coded("found-by"), True),
        *failure_columns(is_required=True),
    ]
    form = form_of(parts, {"found_on": notification.noted_on})
    if form.carried_out(lambda: service.class_as_failure(signed_in_user(), notification, **form.values)):
        assert notification.sighting is not None
        return saved(url_for("failures.show", failure_id=notification.sighting.failure_id))
    return _form_page(_("Class as a failure"), notification, form)


@pages.route("/<notification_id>/dismiss", methods=["GET", "POST"])
@allow("supervisor")
def dismiss(notification_id: str) -> ResponseReturnValue:
    notification = db.get_or_404(Notification, notification_id)
    form = ReasonForm()
    if form.carried_out(lambda: service.dismiss(signed_in_user(), notification, reason=form.reason.data)):
        return saved(url_for(".index", state="open"))
    return _form_page(_("Dismiss"), notification, form)


@pages.post("/<notification_id>/reopen")
@allow(*PLANNERS)
def reopen(notification_id: str) -> ResponseReturnValue:
    service.reopen(signed_in_user(), db.get_or_404(Notification, notification_id))
    return saved(url_for(".show", notification_id=notification_id))
