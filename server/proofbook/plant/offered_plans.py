"""Plans that a tag may need. Only its engineer knows, so none is ever added by itself."""

from dataclasses import dataclass

from proofbook.core.evaluate.shapes import Offer, Procedure
from proofbook.plant.models import DeviceType, Tag
from proofbook.plant.plans import PlanDesign
from proofbook.procedures.files import built_in_named
from proofbook.procedures.library import current_procedures
from proofbook.web.formats import in_language


@dataclass(frozen=True, kw_only=True)
class OfferedPlan:
    """`title` and `when` are in the reader's language."""

    design: PlanDesign
    title: str
    when: str


def _offer_of(procedure: Procedure) -> Offer | None:
    """A version from before there were offers takes the newest built-in one's."""
    built_in = built_in_named(procedure["id"])
    return procedure.get("offered") or (built_in.definition.get("offered") if built_in else None)


def _suits(offer: Offer, procedure: Procedure, device_type: DeviceType) -> bool:
    kind = device_type.kind
    if kind not in offer["kinds"] or kind not in procedure.get("only_for", [kind]):
        return False
    return device_type.assumes_partial_strokes or not offer.get("partial_strokes")


def _has_room(tag: Tag, procedure_id: str, offer: Offer) -> bool:
    """A tag has one plan for a procedure, and at most one full and one partial plan."""
    return not any(
        plan.procedure_id == procedure_id or plan.kind == offer["plan"] != "maintenance" for plan in tag.plans
    )


def _design(tag: Tag, procedure_id: str, offer: Offer) -> PlanDesign:
    """A partial test is made at least as often as the full one, and earns no credit until it has a coverage."""
    is_partial = offer["plan"] == "partial"
    longest = [plan.interval_months for plan in tag.plans if is_partial and plan.kind == "full"]
    return PlanDesign(
        procedure_id=procedure_id,
        kind=offer["plan"],
        interval_months=min([offer["months"], *longest]),
        coverage=0.0 if is_partial else None,
    )


def offered_plans(tag: Tag) -> list[OfferedPlan]:
    """Those that the tag lacks."""
    if tag.retired_at:
        return []
    return [
        OfferedPlan(
            design=_design(tag, procedure_id, offer),
            title=in_language(procedure["title"]),
            when=in_language(offer["when"]),
        )
        for procedure_id, procedure in current_procedures().items()
        if (offer := _offer_of(procedure))
        and _suits(offer, procedure, tag.device.type)
        and _has_room(tag, procedure_id, offer)
    ]
