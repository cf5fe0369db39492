"""The one place where a change is connected to what follows from it."""

from proofbook.audit import trail
from proofbook.certificates.service import number_approvals
from proofbook.changes import acts
from proofbook.exchange.acts import IMPORT
from proofbook.office.register.acts import ACTS as REGISTER_ACTS
from proofbook.plant.plans import plans_changed
from proofbook.plant.schedule import reschedule_all
from proofbook.plant.settings import time_zone_changed
from proofbook.records.later_flags import follow_limits
from proofbook.records.standing import follow_plans
from proofbook.reliability.reviews import follow_failures


def connect() -> None:
    """Connecting again changes nothing."""
    plans_changed.connect(follow_plans)
    time_zone_changed.connect(reschedule_all)
    trail.changed.connect(follow_limits)
    trail.committing.connect(follow_failures)
    trail.committing.connect(number_approvals)
    acts.register(*REGISTER_ACTS, IMPORT)
