"""Forms for a tag, its device and its test plans."""

from collections.abc import Sequence
from typing import Any

from flask import Blueprint, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from sqlalchemy import select

from proofbook.changes.forms import cells_of, reason_field, through_gate
from proofbook.documents.cells import Day
from proofbook.documents.tables import Column
from proofbook.office.register import acts
from proofbook.office.register.tag_fields import fields_by_type
from proofbook.plant import columns, plans
from proofbook.plant.device_types import all_types
from proofbook.plant.models import Area, DeviceType, Plan, Tag
from proofbook.plant.offered_plans import offered_plans
from proofbook.plant.settings import today
from proofbook.procedures.library import procedure_named, procedure_options, procedure_title
from proofbook.storage.database import db
from proofbook.web.access import EDITORS, allow
from proofbook.web.coded import Coded
from proofbook.web.column_forms import chooser, form_of
from proofbook.web.forms import Form, ReasonForm, paragraph
from proofbook.web.labels import label

pages = Blueprint("tag_forms", __name__)


def _type_field(own: DeviceType | None) -> tuple[str, Any]:
    usable = (kind for kind in all_types() if kind is own or not kind.retired_at)
    options = sorted(
        ((kind.id, f"{label(kind.kind, 'device')}: {kind.name}") for kind in usable),
        key=lambda option: option[1],
    )
    return "type_id", chooser(_("Device type"), options)


def _chosen_type(form: Form) -> DeviceType:
    return db.session.get_one(DeviceType, form["type_id"].data)


def _page_of(tag: Tag) -> str:
    return url_for("tags.show", tag_id=tag.id)


def _cells_of_tag(tag: Tag) -> dict[str, Any]:
    return {
        "tag": tag.name,
        "description": tag.description,
        "area": tag.area.name,
        "in_service_since": None if tag.undated_on else tag.in_service_since,
        "type_id": tag.device.type_id,
        "serial": tag.device.serial,
        **tag.parameters,
    }


@pages.route("/tags/new", methods=["GET", "POST"])
@pages.route("/tags/<tag_id>/edit", methods=["GET", "POST"])
@allow(*EDITORS)
def edit(tag_id: str | None = None) -> ResponseReturnValue:
    tag = db.get_or_404(Tag, tag_id) if tag_id else None
    values = _cells_of_tag(tag) if tag else None
    basics: Sequence[Any] = (
        columns.TAG,
        columns.DESCRIPTION,
        columns.required(columns.AREA),
        columns.IN_SERVICE if tag and tag.undated_on else columns.required(columns.IN_SERVICE),
    )
    device: Sequence[Any] = (_type_field(tag.device.type if tag else None), columns.SERIAL)
    form = form_of([*basics, *device, *columns.PARAMETERS, reason_field()], values)
    if answer := through_gate(
        form,
        acts.EDIT_TAG if tag else acts.ADD_TAG,
        lambda: {"tag": tag, "cells": cells_of(form), "device_type": _chosen_type(form)},
        subject=tag.name if tag else form["tag"].data,
        onwards=_page_of,
    ):
        return answer
    return render_template(
        "office/tag_form.html",
        fields_by_type=fields_by_type(tag),
        parameter_names=[column.key for column in columns.PARAMETERS],
        title=tag.name if tag else _("New tag"),
        lead=_("Change the device here only to mend a mistake. A new device goes in by Replace the device.")
        if tag
        else _("Test plans follow from the kind of device, and can be changed afterwards."),
        form=form,
        headings={
            "range_low": _("Range and scaling"),
            "ma_tolerance": _("Limits"),
            "channels": _("Channels and listed devices"),
            "reason": _("Audit trail"),
        },
        suggestions={
            "area": db.session.scalars(
                select(Area.name).where(Area.retired_at.is_(None)).order_by(Area.name)
            ).all()
        },
    )


@pages.route("/tags/<tag_id>/replace", methods=["GET", "POST"])
@allow(*EDITORS, "supervisor")
def replace_device(tag_id: str) -> ResponseReturnValue:
    tag = db.get_or_404(Tag, tag_id)
    parts: Sequence[Any] = (
        _type_field(tag.device.type),
        columns.SERIAL,
        Column("device_since", _("Replaced on"), Day(), True),
        ("reason", paragraph(_("Reason"))),
    )
    form = form_of(parts, {"type_id": tag.device.type_id, "device_since": today()})

    def arguments() -> dict[str, Any]:
        return {
            "tag": tag,
            "device_type": _chosen_type(form),
            "serial": form["serial"].data or "",
            "on": form["device_since"].data,
        }

    if answer := through_gate(
        form, acts.REPLACE_DEVICE, arguments, subject=tag.name, onwards=lambda _done: _page_of(tag)
    ):
        return answer
    lead = _(
        "The old device keeps its records and its hours. "
        "The new one is unproven and due at once, and open failures stay, until it passes a test."
    )
    return render_template("form.html", title=f"{_('Replace the device')}: {tag.name}", lead=lead, form=form)


def _cells_of_plan(plan: Plan | plans.PlanDesign) -> dict[str, Any]:
    return {
        "procedure": plan.procedure_id,
        "kind": plan.kind,
        "test_interval_months": plan.interval_months,
        "coverage_percent": plan.coverage,
        "coverage_source": plan.coverage_source,
        "last_tested": plan.tested_before,
    }


def _plan_form(tag: Tag, plan: Plan | None) -> ResponseReturnValue:
    parts: Sequence[Any] = (
        ("procedure", chooser(_("Procedure"), procedure_options())),
        Column(
            "kind",
            _("Kind of plan"),
            Coded("plan"),
            True,
            help=_("Maintenance has due dates, and never enters the PFD."),
        ),
        Column("test_interval_months", _("Test interval, months"), columns.MONTHS, True),
        columns.PLAN_COVERAGE,
        columns.COVERAGE_SOURCE,
        Column("last_tested", _("Last passed before Proofbook"), Day()),
        reason_field(),
    )
    offered = {each.design.procedure_id: each.design for each in offered_plans(tag)}
    start = plan or offered.get(request.args.get("offer", ""))
    form = form_of(parts, _cells_of_plan(start) if start else None)

    def arguments() -> dict[str, Any]:
        cells = form.values
        design = plans.PlanDesign(
            procedure_id=cells["procedure"],
            kind=cells["kind"],
            interval_months=cells["test_interval_months"],
            coverage=cells["coverage_percent"],
            coverage_source=cells["coverage_source"] or "",
            tested_before=cells["last_tested"],
        )
        return {"tag": tag, "plan": plan, "design": vars(design)}

    if answer := through_gate(
        form, acts.SAVE_PLAN, arguments, subject=tag.name, onwards=lambda _done: _page_of(tag)
    ):
        meant_for = procedure_named(form["procedure"].data).get("suggested")
        if meant_for and tag.device.type.kind not in meant_for["kinds"]:
            flash(
                _("This procedure is meant for another kind of device. Check that you chose the right one."),
                "warning",
            )
        return answer
    return render_template("form.html", title=f"{_('Test plan')}: {tag.name}", form=form)


@pages.route("/tags/<tag_id>/plans/new", methods=["GET", "POST"])
@allow(*EDITORS)
def new_plan(tag_id: str) -> ResponseReturnValue:
    return _plan_form(db.get_or_404(Tag, tag_id), None)


@pages.route("/plans/<plan_id>", methods=["GET", "POST"])
@allow(*EDITORS)
def edit_plan(plan_id: str) -> ResponseReturnValue:
    plan = db.get_or_404(Plan, plan_id)
    return _plan_form(plan.tag, plan)


@pages.route("/plans/<plan_id>/retire", methods=["GET", "POST"])
@allow(*EDITORS)
def retire_plan(plan_id: str) -> ResponseReturnValue:
    plan = db.get_or_404(Plan, plan_id)
    form = ReasonForm()
    if answer := through_gate(
        form,
        acts.SAVE_PLAN,
        lambda: {"tag": plan.tag, "plan": plan, "design": None},
        subject=plan.tag.name,
        onwards=lambda _done: _page_of(plan.tag),
    ):
        return answer
    title = f"{_('Retire')}: {plan.tag.name}, {procedure_title(plan.procedure_id)}"
    return render_template("form.html", title=title, form=form, button=_("Retire"))
