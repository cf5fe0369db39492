"""Forms for what people say of a failure: its class, its sightings, its repair and its closing."""

from datetime import date, datetime, time
from typing import Any

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from wtforms import SelectField, TimeField
from wtforms.validators import Optional

from proofbook import clock
from proofbook.accounts.guard import signed_in_user
from proofbook.accounts.sign_in import confirm_password
from proofbook.audit import trail
from proofbook.changes import gate
from proofbook.changes.forms import held, reason_field, through_gate
from proofbook.documents.cells import Day
from proofbook.documents.tables import Column
from proofbook.office import failure_acts as acts
from proofbook.plant.settings import current_plant, local_day, require_past, start_of, today
from proofbook.records import classing, failures, repairs
from proofbook.records.failure_models import Closure, Failure, LoggedRepair, RepairKind, Sighting
from proofbook.records.failure_story import FailureStory
from proofbook.records.forms import ClassifyForm
from proofbook.reliability.proposal_views import DecisionForm
from proofbook.storage.database import db
from proofbook.uploads.service import upload
from proofbook.web.access import PLANNERS, READERS, allow
from proofbook.web.column_forms import chooser, form_of
from proofbook.web.formats import day, moment
from proofbook.web.forms import Form, ReasonForm, options, paragraph, saved
from proofbook.web.labels import label
from proofbook.web.uploads import file_field

pages = Blueprint("failure_forms", __name__)


def _url_of(sighting: Sighting) -> str:
    """By a sighting, as its failure may have been split or joined meanwhile."""
    return url_for("failures.show", failure_id=sighting.failure_id)


def _page(title: str, about: Failure | Sighting, form: Form, **more: Any) -> str:
    return render_template(
        "form.html",
        title=f"{title}: {about.tag.name}, {label(about.mode, 'mode').lower()}",
        form=form,
        **more,
    )


@pages.post("/failures/<failure_id>")
@allow("supervisor")
def classify(failure_id: str) -> ResponseReturnValue:
    failure = db.get_or_404(Failure, failure_id)
    form = ClassifyForm(obj=failure)
    first = failure.sightings[0]
    answer = None

    @trail.transaction()
    def save() -> None:
        nonlocal answer
        values: dict[str, Any] = form.values | {"cause": form.cause.data or None}
        repaired_on = values.pop("repaired_on")
        description = values.pop("repair")
        failures.classify(signed_in_user(), failure, **values)
        if repaired_on and repaired_on != (failure.repaired_at and local_day(failure.repaired_at)):
            arguments = {
                "failure": first.failure,
                "done_at": start_of(repaired_on),
                "description": description,
            }
            reason = values["reason"] or description
            passage = gate.submit(acts.REPAIR, signed_in_user(), arguments, subject=first.name, reason=reason)
            answer = passage.request and held(passage.request)

    if not form.carried_out(save):
        return render_template(
            "records/failure.html", failure=failure, story=FailureStory(failure), form=form
        ), 422
    return answer or saved(_url_of(first))


@pages.route("/sightings/<sighting_id>", methods=["GET", "POST"])
@allow("supervisor")
def reclass(sighting_id: str) -> ResponseReturnValue:
    sighting = db.get_or_404(Sighting, sighting_id)
    fields: list[Any] = [
        ("failure_class", SelectField(_("Class"), choices=options("class"))),
        ("mode", SelectField(_("Failure mode"), choices=options("mode"))),
        ("reason", paragraph(_("Reason"), required=False, description=_("Needed if you change the class."))),
    ]
    form = form_of(fields, {"failure_class": sighting.failure_class, "mode": sighting.mode})
    if form.carried_out(lambda: classing.classify_sighting(signed_in_user(), sighting, **form.values)):
        return saved(_url_of(sighting))
    lead = _(
        "This is about the sighting of %(day)s alone. The others keep their classes.",
        day=day(sighting.seen_at),
    )
    return _page(_("Confirm or change"), sighting, form, lead=lead, button=_("Confirm"))


@pages.route("/sightings/<sighting_id>/split", methods=["GET", "POST"])
@allow("supervisor")
def split(sighting_id: str) -> ResponseReturnValue:
    sighting = db.get_or_404(Sighting, sighting_id)
    form = ReasonForm()
    if form.carried_out(lambda: classing.split(signed_in_user(), sighting, reason=form.reason.data)):
        return saved(_url_of(sighting))
    lead = _(
        "A new failure will begin with the sighting of %(day)s. Both will count.", day=day(sighting.seen_at)
    )
    return _page(_("Split here"), sighting, form, lead=lead, button=_("Split"))


@pages.route("/failures/<failure_id>/join", methods=["GET", "POST"])
@allow("supervisor")
def join(failure_id: str) -> ResponseReturnValue:
    failure = db.get_or_404(Failure, failure_id)
    first = failure.sightings[0]
    others = [
        (each.id, f"{day(each.found_at)}: {label(each.mode, 'mode')}")
        for each in FailureStory(failure).others
    ]
    form = form_of([("other", chooser(_("The other failure"), others)), ("reason", paragraph(_("Reason")))])
    answer = through_gate(
        form,
        acts.JOIN,
        lambda: {"one": failure, "other": db.session.get_one(Failure, form["other"].data)},
        subject=failure.name,
        onwards=lambda _done: _url_of(first),
    )
    lead = _(
        "They will count as one failure. If that lowers a failure rate, a second person must approve it."
    )
    return answer or _page(_("Join with another failure"), failure, form, lead=lead, button=_("Join"))


def _moment(on: date, at: time | None) -> datetime:
    """With no time of day, no test made earlier on that day is taken to have come after it."""
    require_past(on, field="repaired_on")
    if at is None:
        return failures.end_of(on, known_by=clock.now())
    return datetime.combine(on, at, current_plant().zone)


def _waiting_passes(failure: Failure) -> list[str]:
    """A sentence for each pass that lacks only a repair before it."""
    return [
        _(
            "A test that began at %(time)s has passed. It counts only if this was done before then.",
            time=moment(record.tested_at),
        )
        for record, problem in FailureStory(failure).passes
        if problem == "not-mended"
    ]


def _mending_form(
    failure_id: str, kind: RepairKind, *, title: str, question: str, lead: str
) -> ResponseReturnValue:
    failure = db.get_or_404(Failure, failure_id)
    first = failure.sightings[0]
    fields: list[Any] = [
        Column("repaired_on", _("Day"), Day(), True),
        (
            "time",
            TimeField(
                _("Time of day"),
                [Optional()],
                description=_("Give it if the device was retested later that day."),
            ),
        ),
        ("repair", paragraph(question)),
        reason_field(),
    ]
    form = form_of(fields, {"repaired_on": today()})

    def arguments() -> dict[str, Any]:
        done_at = _moment(form["repaired_on"].data, form["time"].data)
        return {"failure": failure, "done_at": done_at, "description": form["repair"].data, "kind": kind}

    answer = through_gate(
        form, acts.REPAIR, arguments, subject=failure.name, onwards=lambda _done: _url_of(first)
    )
    return answer or _page(title, failure, form, lead="\n".join([lead, *_waiting_passes(failure)]))


@pages.route("/failures/<failure_id>/repair", methods=["GET", "POST"])
@allow(*PLANNERS)
def repair(failure_id: str) -> ResponseReturnValue:
    lead = _("A repair alone brings no channel back. That takes an approved pass after it.")
    return _mending_form(
        failure_id, "repair", title=_("Log the repair"), question=_("What was repaired"), lead=lead
    )


@pages.route("/failures/<failure_id>/no-fault-found", methods=["GET", "POST"])
@allow("supervisor")
def no_fault(failure_id: str) -> ResponseReturnValue:
    lead = _(
        "This stands in for a repair. The failure still counts, and still takes an approved pass after this."
    )
    question = _("How was the device examined?")
    return _mending_form(
        failure_id, "no-fault-found", title=_("No fault found"), question=question, lead=lead
    )


@pages.route("/repairs/<repair_id>/take-back", methods=["GET", "POST"])
@allow(*PLANNERS)
def take_back(repair_id: str) -> ResponseReturnValue:
    entry = db.get_or_404(LoggedRepair, repair_id)
    form = ReasonForm()
    answer = through_gate(
        form,
        acts.TAKE_BACK,
        lambda: {"entry": entry},
        subject=entry.name,
        onwards=lambda _done: url_for("tags.show", tag_id=entry.tag_id),
    )
    title = f"{_('Take back')}: {entry.name}, {day(entry.done_at)}"
    return answer or render_template(
        "form.html", title=title, lead=entry.description, form=form, button=_("Take back")
    )


@pages.route("/failures/<failure_id>/close", methods=["GET", "POST"])
@allow(*PLANNERS)
def close(failure_id: str) -> ResponseReturnValue:
    failure = db.get_or_404(Failure, failure_id)
    fields: list[Any] = [
        ("file", file_field(_("The evidence: a PDF, JPEG or PNG file"), accept=".pdf,.jpg,.jpeg,.png")),
        ("reason", paragraph(_("What was done, and how does this show that the fault is gone?"))),
    ]
    form = form_of(fields)

    @trail.transaction()
    def propose() -> None:
        file = form["file"].data
        document, _is_new = upload(signed_in_user(), file.read(), name=file.filename)
        repairs.propose_closure(signed_in_user(), failure, document, reason=form["reason"].data)

    if form.carried_out(propose):
        flash(_("The channel stays down until a second person has approved this."), "warning")
        return redirect(url_for("failures.show", failure_id=failure.id))
    return _page(_("Close on evidence"), failure, form, button=_("Propose for approval"))


def _closure_page(closure_id: str) -> ResponseReturnValue:
    closure = db.get_or_404(Closure, closure_id)
    sighting = db.session.get_one(Sighting, closure.sighting_ids[0])
    form = DecisionForm()

    def decide() -> None:
        if request.form.get("decision") == "approved":
            confirm_password(signed_in_user(), form.password.data)
            repairs.approve_closure(signed_in_user(), closure)
        else:
            repairs.reject_closure(signed_in_user(), closure, reason=form.comment.data)

    if form.carried_out(decide):
        return saved(_url_of(sighting))
    return render_template("office/closure.html", closure=closure, sighting=sighting, form=form)


@pages.get("/closures/<closure_id>")
@allow(*READERS)
def closure(closure_id: str) -> ResponseReturnValue:
    return _closure_page(closure_id)


@pages.post("/closures/<closure_id>")
@allow(*PLANNERS)
def decide_closure(closure_id: str) -> ResponseReturnValue:
    return _closure_page(closure_id)


@pages.post("/failures/upgraded")
@allow("supervisor")
def upgrade_seen() -> ResponseReturnValue:
    shown = (db.session.get(Failure, key.replace("\0", "")) for key in request.form.getlist("failure"))
    classing.mark_upgrade_seen(signed_in_user(), [each for each in shown if each])
    return saved(url_for("failures.upgraded"))
