"""A tag's test plans."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from blinker import Signal
from flask_babel import gettext as _
from sqlalchemy import inspect

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.errors import BadInput
from proofbook.plant.models import DeviceType, Plan, PlanKind, Tag
from proofbook.plant.retiring import set_retired
from proofbook.plant.schedule import reschedule
from proofbook.plant.settings import require_in_service, require_past
from proofbook.procedures.library import current_procedures, procedure_named
from proofbook.storage.database import db
from proofbook.web.formats import day
from proofbook.web.labels import label

# Sent with a tag and the actor, for whatever follows from the tag's records.
plans_changed = Signal()


@dataclass(frozen=True, kw_only=True)
class PlanDesign:
    procedure_id: str
    kind: PlanKind
    interval_months: int
    # A full test with none is taken to find every fault.
    coverage: float | None = None
    coverage_source: str = ""
    tested_before: date | None = None


def design_of(plan: Plan) -> PlanDesign:
    return PlanDesign(**{key: getattr(plan, key) for key in PlanDesign.__dataclass_fields__})


def suggested_for(device_type: DeviceType) -> list[PlanDesign]:
    """A partial test gets no credit in the PFD until somebody gives its coverage."""
    designs: dict[str, PlanDesign] = {}
    for procedure in current_procedures().values():
        suggestion = procedure.get("suggested")
        if not suggestion or device_type.kind not in suggestion["kinds"]:
            continue
        kind, is_partial = suggestion["plan"], suggestion["plan"] == "partial"
        # A plant's own procedures come last, and so take the place of the built-in ones.
        designs[procedure["id"] if kind == "maintenance" else kind] = PlanDesign(
            procedure_id=procedure["id"],
            kind=kind,
            interval_months=suggestion["months"],
            coverage=(device_type.partial_coverage or 0.0) if is_partial else None,
            coverage_source=device_type.name if is_partial and device_type.partial_coverage else "",
        )
    return list(designs.values())


def require_applicable(procedure_id: str, device_type: DeviceType) -> None:
    if device_type.kind not in procedure_named(procedure_id).get("only_for", [device_type.kind]):
        kind = label(device_type.kind, "device")
        raise BadInput(
            _("%(id)s proves nothing about this kind of device: %(kind)s.", id=procedure_id, kind=kind),
            field="procedure",
        )


def require_suitable(tag: Tag, device_type: DeviceType) -> None:
    for plan in tag.plans:
        require_applicable(plan.procedure_id, device_type)


def require_in_service_by(since: date, seen_on: date) -> None:
    if seen_on < since:
        raise BadInput(
            _("The tag was in service already on %(day)s, when it was tested or failed.", day=day(seen_on)),
            field="in_service_since",
        )


def require_tested_in_service(tag: Tag) -> None:
    """After the day of entering service may have moved."""
    if tag.undated_on:
        return
    for tested_on in sorted(filter(None, (plan.tested_before for plan in tag.plans))):
        require_in_service_by(tag.in_service_since, tested_on)


def require_sound_coverage(design: PlanDesign, designs: Sequence[PlanDesign], *, prefix: str = "") -> None:
    """`prefix` begins the names of the fields at fault, where a row has cells for two plans."""
    field = f"{prefix}coverage_percent"
    if design.kind == "partial" and design.coverage is None:
        raise BadInput(_("A partial test needs a coverage."), field=field)
    if design.kind == "maintenance" and design.coverage is not None:
        raise BadInput(_("Maintenance never enters the PFD, so it takes no coverage."), field=field)
    if design.coverage and not design.coverage_source:
        raise BadInput(_("Say where the coverage comes from."), field=f"{prefix}coverage_source")
    stated = {each.kind: each.coverage for each in designs if each.coverage is not None}
    if design.kind == "full" and stated.get("full", 1.0) < stated.get("partial", 0.0):
        raise BadInput(_("The full test's coverage cannot be below the partial test's."), field=field)


def _check(tag: Tag, design: PlanDesign, designs: Sequence[PlanDesign]) -> None:
    require_applicable(design.procedure_id, tag.device.type)
    if design.tested_before:
        require_past(design.tested_before, field="last_tested")
        require_in_service(tag, design.tested_before, field="last_tested")
    require_sound_coverage(design, designs)
    procedure = procedure_named(design.procedure_id)
    if design.kind == "full" and procedure.get("partial"):
        raise BadInput(_("%(id)s is never a full test.", id=design.procedure_id), field="procedure")
    for other in (each for each in designs if each is not design):
        kinds = (design.kind, other.kind)
        if design.kind == other.kind != "maintenance":
            raise BadInput(_("A tag has at most one full and one partial test plan."), field="kind")
        can_be_either = any(
            option["partial"] for step in procedure["steps"] for option in step.get("options", ())
        )
        if design.procedure_id == other.procedure_id and not (can_be_either and "maintenance" not in kinds):
            raise BadInput(
                _("The tag already has a plan for %(id)s.", id=design.procedure_id), field="procedure"
            )
        if kinds == ("partial", "full") and design.interval_months > other.interval_months:
            raise BadInput(
                _("The partial test's interval is longer than the full test's."), field="test_interval_months"
            )


@trail.transaction()
def set_plans(actor: User | None, tag: Tag, designs: Sequence[PlanDesign], *, reason: str = "") -> None:
    """Makes these the tag's plans, and retires any others."""
    if set(designs) == set(map(design_of, tag.plans)) and len(designs) == len(tag.plans):
        return
    for design in designs:
        _check(tag, design, designs)
    known = {(plan.procedure_id, plan.kind): plan for plan in tag.all_plans}
    # A new plan cannot be written until it has its due date.
    with db.session.no_autoflush:
        for design in designs:
            if plan := known.pop((design.procedure_id, design.kind), None):
                trail.change(actor, plan, {**vars(design), "retired_at": None}, reason=reason)
            else:
                trail.add(actor, Plan(tag=tag, **vars(design)), reason=reason)
        for plan in known.values():
            set_retired(actor, plan, True, reason=reason)
        reschedule(tag)
    if not inspect(tag).pending:
        plans_changed.send(tag, actor=actor)
