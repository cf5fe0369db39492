"""Matching, classing and dismissing a notification."""

from datetime import date

from flask_babel import gettext as _

from proofbook import clock
from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.core.failures import FailureClass
from proofbook.errors import BadInput, Conflict
from proofbook.notifications.models import Notification, State
from proofbook.plant.lookup import require_channel
from proofbook.plant.models import Tag
from proofbook.records.classing import require_reason
from proofbook.records.failure_models import Failure
from proofbook.records.failures import log_failure
from proofbook.records.history import sightings_on
from proofbook.storage.database import exists
from proofbook.web.access import PLANNERS


def _require_state(notification: Notification, state: State) -> None:
    if notification.state != state:
        raise Conflict(_("This has changed since you opened it. Look at it again."), code="already-decided")


@trail.transaction()
def queue_failed_test(actor: User | None, tag: Tag, tested_on: date) -> None:
    """A list of tests does not say how the device failed, so a supervisor classes it. Once is enough."""
    if not exists(
        Notification.is_failed_test.is_(True),
        Notification.tag_id == tag.id,
        Notification.noted_on == tested_on,
    ):
        name = f"{tag.name} {tested_on}"
        notification = Notification(
            name=name if not exists(Notification.name == name) else f"{name} {tag.id}",
            noted_on=tested_on,
            location=tag.name,
            description=_("A failed test, from an imported list"),
            is_failed_test=True,
            tag=tag,
        )
        trail.add(actor, notification)


@trail.transaction()
def match(actor: User, notification: Notification, tag: Tag) -> None:
    """Later imports take the same location to mean this tag."""
    actor.require(*PLANNERS)
    _require_state(notification, "open")
    if notification.is_failed_test:
        raise BadInput(_("A failed test stays with its tag. If it is of another, dismiss it."))
    trail.change(actor, notification, {"tag": tag})


@trail.transaction()
def class_as_failure(
    actor: User,
    notification: Notification,
    *,
    found_on: date,
    found_by: str,
    mode: str,
    failure_class: FailureClass | None,
    channel: int | None,
) -> Failure:
    actor.require("supervisor")
    _require_state(notification, "open")
    tag = notification.tag
    if tag is None:
        raise BadInput(_("Match it to a tag first."))
    require_channel(tag, channel)
    earlier = set(sightings_on(tag))
    failure = log_failure(
        actor,
        tag,
        channel=channel,
        mode=mode,
        failure_class=failure_class,
        found_by=found_by,
        found_on=found_on,
        description=f"{notification.name}: {notification.description}",
    )
    [sighting] = set(sightings_on(tag)) - earlier
    decided = {"state": "classed", "decider_name": actor.name, "decided_at": clock.now()}
    trail.change(actor, notification, {**decided, "sighting_id": sighting.id}, action="classified")
    return failure


@trail.transaction()
def dismiss(actor: User, notification: Notification, *, reason: str) -> None:
    actor.require("supervisor")
    _require_state(notification, "open")
    require_reason(reason)
    decided = {"state": "dismissed", "decider_name": actor.name, "decided_at": clock.now()}
    trail.change(actor, notification, {**decided, "reason": reason}, action="dismissed", reason=reason)


@trail.transaction()
def reopen(actor: User, notification: Notification) -> None:
    """For one that was dismissed by mistake."""
    actor.require(*PLANNERS)
    _require_state(notification, "dismissed")
    trail.change(actor, notification, {"state": "open", "decider_name": "", "decided_at": None, "reason": ""})
