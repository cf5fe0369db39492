"""Moving one due date, with a reason, compensating measures and a second person's approval."""

from datetime import date, datetime, timedelta

from flask_babel import gettext as _

from proofbook import clock
from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.core.intervals import add_months
from proofbook.errors import BadInput, Conflict
from proofbook.plant.models import Plan
from proofbook.plant.plans import plans_changed
from proofbook.plant.schedule import is_undated, undeferred_due_on
from proofbook.plant.settings import start_of, today
from proofbook.reliability import limits, proposals
from proofbook.reliability.facts import PlanFacts
from proofbook.reliability.models import Deferral
from proofbook.reliability.picture import current_picture
from proofbook.reliability.study import Study, effect_on
from proofbook.storage.database import exists
from proofbook.web.access import PLANNERS
from proofbook.web.formats import day


def _aged(plan: PlanFacts | None, deferred: Plan, until: date, now: datetime) -> PlanFacts | None:
    """As old as it can become by `until`: this test and overdue ones wait so long, deferred ones to their end."""
    if plan is None:
        return None
    if plan.id != deferred.id and plan.due_on >= today():
        if not limits.is_deferred(plan):
            return plan
        until = min(until, plan.due_on)
    return plan._replace(counted_from=plan.counted_from - (start_of(until + timedelta(days=1)) - now))


def study(plan: Plan, until: date) -> Study:
    """Each function as it would be on the last day, with its other late tests."""
    if plan.called_on or is_undated(plan):
        raise Conflict(_("This test is due at once, and cannot be deferred."), code="due-at-once")
    first, last = (
        max(plan.due_on + timedelta(days=1), today()),
        add_months(max(undeferred_due_on(plan), today()), plan.interval_months),
    )
    if not first <= until <= last:
        raise BadInput(
            _("The new date must lie between %(first)s and %(last)s.", first=day(first), last=day(last)),
            field="until",
        )
    picture = current_picture()
    served, calculator = picture.served_by(plan.tag_id), picture.calculator
    if plan.kind != "maintenance":
        limits.require_figures(served)
    tags = (calculator.tags[key] for key in limits.tags_of(served))
    late = calculator.with_tags(
        tag._replace(
            full=_aged(tag.full, plan, until, calculator.now),
            partial=_aged(tag.partial, plan, until, calculator.now),
        )
        for tag in tags
    )
    return {
        "effects": [
            effect_on(
                state,
                design=(state.design.figure,) * 2,
                operated=(state.operated.figure, late.verify(state.function, "operated").figure),
            )
            for state in served
        ]
    }


def _within_limits(plan: Plan, found: Study) -> Study:
    """A deferral improves nothing, so a function that is past its limit already takes none. Maintenance has no PFD."""
    past = [each["name"] for each in found["effects"] if each["required_sil"] and not each["keeps_target"]]
    if past and plan.kind != "maintenance":
        raise limits.past_limit(past, field="until")
    return found


@trail.transaction()
def propose(actor: User, plan: Plan, *, until: date, reason: str, measures: str) -> Deferral:
    actor.require(*PLANNERS)
    if plan.retired_at or plan.tag.retired_at:
        raise Conflict(_("No tag in service has this test plan any more."), code="no-plans")
    for field, text in (("reason", reason), ("measures", measures)):
        if not text:
            raise BadInput(_("This has no value."), field=field)
    if exists(Deferral.plan_id == plan.id, Deferral.state == "proposed"):
        raise Conflict(_("A deferral of this test already awaits approval."), code="already-proposed")
    found = _within_limits(plan, study(plan, until))
    deferral = Deferral(
        name=plan.tag.name,
        plan=plan,
        tag=plan.tag,
        due_on=undeferred_due_on(plan),
        until=until,
        reason=reason,
        measures=measures,
        study=found,
        created_at=clock.now(),
        **proposals.proposed_by(actor),
    )
    return trail.add(actor, deferral)


def _missing_target(found: Study) -> set[str]:
    return {each["id"] for each in found["effects"] if not each["keeps_target"]}


def _still_holds(deferral: Deferral) -> bool:
    plan = deferral.plan
    if undeferred_due_on(plan) != deferral.due_on or plan.retired_at:
        return False
    fresh = study(plan, deferral.until)
    if _missing_target(fresh) - _missing_target(deferral.study or {}):
        return False
    # One that was proposed before the limit was enforced may have missed its target from the start.
    _within_limits(plan, fresh)
    return True


@trail.transaction()
def approve(actor: User, deferral: Deferral, *, comment: str = "") -> None:
    """The as-operated PFD goes on counting the real time."""
    proposals.decide(actor, deferral, approves=True, comment=comment)
    plan = deferral.plan
    if not _still_holds(deferral):
        raise Conflict(
            _(
                "The plans or the evidence have changed since this was proposed. Reject it, and make a new one."
            ),
            code="changed",
        )
    trail.change(
        actor, plan, {"deferred_from": deferral.due_on, "deferred_to": deferral.until}, reason=deferral.reason
    )
    plans_changed.send(plan.tag, actor=actor)
