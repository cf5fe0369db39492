"""How long a fault in a tag can stay hidden: by its test plans, and as things really stand."""

from datetime import datetime

from proofbook.core.field_rate import hours_between
from proofbook.core.intervals import months_to_hours
from proofbook.core.pfd import HOURS_A_YEAR, effective_interval_h
from proofbook.plant.models import DeviceType, Plan, Tag
from proofbook.plant.schedule import counted_from
from proofbook.plant.settings import start_of


def _hours(plan: Plan, now: datetime | None) -> float:
    planned = months_to_hours(plan.interval_months)
    return max(planned, hours_between(counted_from(plan), now)) if now else planned


def exposure_h(tag: Tag, *, card: DeviceType | None = None, now: datetime | None = None) -> float:
    """T for the tag's device, or for the I/O card that it is wired to. With `now`, as operated."""
    full, partial, device = tag.plan("full"), tag.plan("partial"), tag.device
    if full:
        full_h = _hours(full, now)
    else:
        age_h = hours_between(start_of(device.installed_on), now) if now else 0.0
        full_h = max((card or device.type).life_years * HOURS_A_YEAR, age_h)
    if partial is None or (card is None and device.type.assumes_partial_strokes):
        return full_h
    return effective_interval_h(
        test_interval_h=min(_hours(partial, now), full_h),
        # Either test goes through the whole of the card's channel.
        coverage=1.0 if card else partial.coverage or 0.0,
        full_test_interval_h=full_h,
    )
