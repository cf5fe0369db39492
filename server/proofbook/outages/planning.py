"""Making an outage's work list."""

from datetime import date

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.outages.models import Outage, WorkItem
from proofbook.plant.models import Plan, Tag
from proofbook.plant.schedule import due_on, tags_in_service


def plans_due(tag: Tag, *, before: date) -> list[Plan]:
    """Where the full test is due, it covers the partial one."""
    due = [plan for plan in tag.plans if due_on(plan) < before]
    has_full = any(plan.kind == "full" for plan in due)
    return [plan for plan in due if not (has_full and plan.kind == "partial")]


@trail.transaction()
def plan_outage(
    actor: User | None, *, name: str, starts_on: date, ends_on: date, next_outage_on: date
) -> Outage:
    """The work list starts as all that would fall due before the next outage."""
    outage = trail.add(actor, Outage(name=name, starts_on=starts_on, ends_on=ends_on))
    for tag in tags_in_service():
        for plan in plans_due(tag, before=next_outage_on):
            trail.add(actor, WorkItem(outage=outage, tag=tag, procedure_id=plan.procedure_id))
    return outage
