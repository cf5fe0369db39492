"""The pages of machinery functions. Each form shows its result while it is filled in."""

from collections.abc import Callable
from typing import Any

from flask import Blueprint, abort, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from wtforms import BooleanField

from proofbook.accounts.guard import may_open, signed_in_user
from proofbook.audit import trail
from proofbook.changes.acts import Act
from proofbook.changes.forms import cells_of, reason_field, through_gate
from proofbook.core import performance_level as pl
from proofbook.documents.cells import Day, Name, Percent, Rate
from proofbook.documents.fields import Quantity
from proofbook.documents.tables import Column
from proofbook.machinery.models import Block, MachineFunction, Subsystem
from proofbook.machinery.rating import whole_functions
from proofbook.office.register import acts
from proofbook.plant.lookup import tag_named
from proofbook.reliability import machine_report
from proofbook.reliability.picture import current_picture
from proofbook.storage.database import Model, db
from proofbook.web.access import EDITORS, READERS, allow
from proofbook.web.coded import Coded
from proofbook.web.column_forms import chooser, form_of
from proofbook.web.forms import CheckboxesField, Form, ReasonForm, line, options, paragraph
from proofbook.web.labels import LABELS, choices
from proofbook.web.listing import Filter, list_rows
from proofbook.web.report import Part

pages = Blueprint("machinery", __name__, url_prefix="/machinery")
pages.add_app_template_filter(machine_report.level_name)


@pages.get("")
@allow(*READERS)
def index() -> str:
    picture, order = current_picture(), list(LABELS["machine-standing"])
    states = [machine_report.machine_state(picture, each) for each in whole_functions()]
    standings = {
        code: (title, lambda state, code=code: state.standing == code)
        for code, title in choices("machine-standing")
    }
    listing = list_rows(
        sorted(states, key=lambda state: (bool(state.function.retired_at), order.index(state.standing))),
        search=lambda state: f"{state.function.name} {state.function.description}",
        filters=[Filter("standing", _("State"), standings)],
    )
    return render_template("office/machine_functions.html", listing=listing)


@pages.get("/<function_id>")
@allow(*READERS)
def show(function_id: str) -> str:
    function = next(iter(whole_functions(MachineFunction.id == function_id)), None) or abort(404)
    state = machine_report.machine_state(current_picture(), function)
    subsystems = [
        (
            subsystem,
            machine_report.subsystem_part(subsystem, result, is_editable=may_open("machinery.edit_block")),
        )
        for subsystem, result in zip(function.subsystems, state.rating.subsystems, strict=True)
    ]
    return render_template(
        "office/machine_function.html",
        state=state,
        result=machine_report.result_part(state),
        subsystems=subsystems,
        evidence=machine_report.evidence_parts(function),
    )


def _values_of(row: Model | None) -> dict[str, Any] | None:
    if row is None:
        return None
    tag = getattr(row, "tag", None)
    return {
        **{column.name: getattr(row, column.name) for column in row.__table__.columns},
        "tag": tag and tag.name,
    }


def _with_tag(form: Form) -> dict[str, Any]:
    return cells_of(form) | {"tag": tag_named(form["tag"].data) if form["tag"].data else None}


def _editor(
    form: Form,
    act: Act[Any],
    arguments: Callable[[], dict[str, Any]],
    *,
    function: MachineFunction | None,
    **page: Any,
) -> ResponseReturnValue:
    """With no `function`, the act makes one."""
    if answer := through_gate(
        form,
        act,
        arguments,
        subject=function.name if function else form["name"].data,
        onwards=lambda made: url_for(".show", function_id=(function or made).id),
    ):
        return answer

    def result() -> list[Part]:
        picture, parts = current_picture(), list[Part]()
        with trail.rehearsal():
            made = act.service(signed_in_user(), **arguments())
            state = machine_report.machine_state(picture, function or made)
            pairs = zip(state.function.subsystems, state.rating.subsystems, strict=True)
            parts += [
                machine_report.result_part(state),
                *(machine_report.subsystem_part(*pair) for pair in pairs),
            ]
        return parts

    return render_template("working.html", form=form, button=_("Save"), parts=form.result(result), **page)


@pages.route("/new", methods=["GET", "POST"])
@pages.route("/<function_id>/edit", methods=["GET", "POST"])
@allow(*EDITORS)
def edit(function_id: str | None = None) -> ResponseReturnValue:
    function = db.get_or_404(MachineFunction, function_id) if function_id else None
    fields: list[Any] = [
        Column("name", _("Name"), Name(), True),
        ("description", line(_("Description"), required=False)),
        Column("severity", _("Severity"), Coded("machine-risk", ("S1", "S2")), True),
        Column("frequency", _("Frequency"), Coded("machine-risk", ("F1", "F2")), True),
        Column("avoidance", _("Avoidance"), Coded("machine-risk", ("P1", "P2")), True),
        ("reasons", paragraph(_("The team's reasons"), required=False)),
    ]
    form = form_of([*fields, reason_field()], _values_of(function))
    title = function.name if function else _("New machinery function")
    return _editor(
        form,
        acts.SAVE_MACHINE_FUNCTION,
        lambda: {"function": function, "values": cells_of(form)},
        function=function,
        title=title,
    )


def _removal(kind: str, row: Subsystem | Block | None) -> dict[str, str]:
    return (
        {"discard": _("Remove"), "discard_url": url_for(".remove", kind=kind, row_id=row.id)} if row else {}
    )


@pages.route("/<function_id>/subsystems/new", methods=["GET", "POST"])
@pages.route("/<function_id>/subsystems/<subsystem_id>", methods=["GET", "POST"])
@allow(*EDITORS)
def edit_subsystem(function_id: str, subsystem_id: str | None = None) -> ResponseReturnValue:
    subsystem = db.get_or_404(Subsystem, subsystem_id) if subsystem_id else None
    function = subsystem.function if subsystem else db.get_or_404(MachineFunction, function_id)
    fields: list[Any] = [
        Column("name", _("Name"), Name(), True),
        ("category", chooser(_("Category"), ((each, each) for each in pl.CATEGORIES), required=False)),
        ("is_well_tried", BooleanField(_("All its parts are well-tried"), description=_("For category 1."))),
        Column(
            "tests_per_demand", _("Automatic tests for each demand"), Quantity(), help=_("For category 2.")
        ),
        Column(
            "mttfd_cap_years",
            _("Cap on a channel's MTTFd, years"),
            Quantity(low=3, high=pl.CATEGORY_4_CAP_YEARS),
            help=_("100 if blank. Category 4 may raise it to 2500."),
        ),
        (
            "ccf",
            CheckboxesField(
                _("Measures against common cause"),
                choices=options("ccf"),
                description=_("Each counts wholly or not at all. Categories 2 to 4 need 65 points."),
            ),
        ),
        Column("declared_pfh", _("Declared PFH"), Rate(low=1e-15, high=0.01)),
        ("declared_pl", chooser(_("Declared PL"), ((each, each) for each in pl.LEVELS), required=False)),
        Column("tag", _("Tag"), Name(), help=_("Its tests and failures then show on the function.")),
    ]
    form = form_of([*fields, reason_field()], _values_of(subsystem))

    def arguments() -> dict[str, Any]:
        values = _with_tag(form) | {"ccf": form["ccf"].data or []}
        return {"function": function, "subsystem": subsystem, "values": values}

    title = f"{function.name}: {subsystem.name if subsystem else _('New subsystem')}"
    return _editor(
        form,
        acts.SAVE_SUBSYSTEM,
        arguments,
        function=function,
        title=title,
        headings={"declared_pfh": _("Or, a maker's figure")},
        **_removal("subsystem", subsystem),
    )


@pages.route("/subsystems/<subsystem_id>/blocks/new", methods=["GET", "POST"])
@pages.route("/subsystems/<subsystem_id>/blocks/<block_id>", methods=["GET", "POST"])
@allow(*EDITORS)
def edit_block(subsystem_id: str, block_id: str | None = None) -> ResponseReturnValue:
    block = db.get_or_404(Block, block_id) if block_id else None
    subsystem = block.subsystem if block else db.get_or_404(Subsystem, subsystem_id)
    fields: list[Any] = [
        Column("name", _("Name"), Name(), True),
        Column("channel", _("Channel"), Coded("channel"), True),
        Column("tag", _("Tag"), Name(), help=_("Its tests and failures then show on the function.")),
        Column("dc", _("Diagnostic coverage, percent"), Percent(smallest=1.01), True),
        Column("mttfd_years", _("MTTFd, years"), Quantity(low=1e-3)),
        Column("b10d", _("B10d, operations"), Quantity(low=1)),
        Column("days_per_year", _("Days in use a year"), Quantity(low=1e-3, high=366)),
        Column("hours_per_day", _("Hours in use a day"), Quantity(low=1e-3, high=24)),
        Column("cycle_s", _("Seconds between operations"), Quantity(low=1e-3)),
        Column("installed_on", _("Fitted on"), Day(), help=_("With a tag, its device's own day is used.")),
    ]
    form = form_of([*fields, reason_field()], _values_of(block))
    title = f"{subsystem.name}: {block.name if block else _('New block')}"
    return _editor(
        form,
        acts.SAVE_BLOCK,
        lambda: {"subsystem": subsystem, "block": block, "values": _with_tag(form)},
        function=subsystem.function,
        title=title,
        headings={"b10d": _("Or, a wearing part")},
        **_removal("block", block),
    )


@pages.route("/remove/<any(subsystem, block):kind>/<row_id>", methods=["GET", "POST"])
@allow(*EDITORS)
def remove(kind: str, row_id: str) -> ResponseReturnValue:
    row = db.get_or_404(Block, row_id) if kind == "block" else db.get_or_404(Subsystem, row_id)
    form = ReasonForm()
    function = (row.subsystem if isinstance(row, Block) else row).function
    if answer := through_gate(
        form,
        acts.REMOVE_MACHINE_PART,
        lambda: {"row": row},
        subject=function.name,
        onwards=lambda _done: url_for(".show", function_id=function.id),
    ):
        return answer
    return render_template("form.html", title=f"{_('Remove')}: {row.name}", form=form, button=_("Remove"))
