"""One channel of a group: its rates, how long its faults stay hidden, and what is wrong with it."""

import math
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from proofbook.core.field_rate import Evidence, hours_between
from proofbook.core.function_state import Cause, cause_in_age, has_partial_strokes, life_ends_on
from proofbook.core.intervals import months_to_hours
from proofbook.core.pfd import HOURS_A_YEAR, Channel, effective_interval_h
from proofbook.core.verification import Member
from proofbook.reliability.facts import Down, PlanFacts, TagFacts, TypeFacts
from proofbook.reliability.pools import PoolState

# A month of the calendar may be longer than the 730 hours that the equations give it.
_CALENDAR_SLACK_H = 72


class MemberState(NamedTuple):
    """A rate that is not known is NaN."""

    tag: TagFacts
    channel: int
    device_type: TypeFacts
    pool_id: str
    # Only for a device type with no rate of its own.
    evidence: Evidence | None
    design: Member
    operated: Member
    downs: tuple[Down, ...]
    is_down: bool
    is_overdue: bool
    is_refuted: bool = False
    causes: tuple[Cause, ...] = ()

    @property
    def channel_name(self) -> str:
        return "".join(self.tag.channels[self.channel - 1 : self.channel])

    @property
    def is_as_designed(self) -> bool:
        return self.operated is self.design and not (self.causes or self.evidence)


def exposure_h(
    tag: TagFacts, kind: TypeFacts, *, is_card: bool = False, now: datetime | None = None
) -> float:
    """T for the tag's device, or for the I/O card that it is wired to. With `now`, as operated."""

    def hours(plan: PlanFacts) -> float:
        planned = months_to_hours(plan.interval_months)
        return max(planned, hours_between(plan.counted_from, now)) if now else planned

    life_h = max(kind.life_years * HOURS_A_YEAR, hours_between(tag.installed_at, now) if now else 0.0)
    full_h = hours(tag.full) if tag.full else life_h
    return effective_interval_h(
        test_interval_h=min(hours(tag.partial), full_h) if tag.partial else full_h,
        coverage=coverage_of(tag, kind, is_card=is_card),
        full_test_interval_h=full_h,
        full_test_coverage=full_coverage_of(tag, is_card=is_card),
        life_h=life_h,
    )


def coverage_of(tag: TagFacts, kind: TypeFacts, *, is_card: bool) -> float:
    """What the partial test is credited with. Either test goes through the whole of a card's channel."""
    if tag.partial is None or (kind.assumes_partial_strokes and not is_card):
        return 0.0
    return 1.0 if is_card else tag.partial.coverage or 0.0


def full_coverage_of(tag: TagFacts, *, is_card: bool) -> float:
    """A full test is taken to find everything, unless its plan says otherwise."""
    return 1.0 if is_card or tag.full is None or tag.full.coverage is None else tag.full.coverage


def lacks_strokes(tag: TagFacts, kind: TypeFacts, now: datetime | None) -> bool:
    """Whether the rates assume partial strokes that are not planned or, with `now`, not done."""
    if not kind.assumes_partial_strokes:
        return False
    # A valve that is stroked fully every few months needs no partial strokes besides.
    plan = tag.partial or tag.full
    if plan is None:
        return True
    waited_h = hours_between(plan.counted_from, now) if now else 0.0
    return not has_partial_strokes(
        months=plan.interval_months,
        is_late=waited_h > months_to_hours(plan.interval_months) + _CALENDAR_SLACK_H,
    )


@lru_cache(maxsize=1000)
def _figures(
    kind: TypeFacts, lambda_du: float, interval_h: float, mttr_h: float, is_unstroked: bool
) -> Member:
    """A channel's figures. Thousands of channels share a few, so they are kept."""
    if is_unstroked:
        # The strokes were what detected those faults, and what the maker's safe failure fraction counted on.
        channel = Channel(lambda_du + kind.lambda_dd, 0.0, interval_h, mttr_h)
        return Member(channel, None, kind.element_type, kind.sil_limit)
    channel = Channel(lambda_du, kind.lambda_dd, interval_h, mttr_h)
    return Member(channel, kind.sff_percent, kind.element_type, kind.sil_limit)


def _rates(kind: TypeFacts, pool: PoolState | None) -> tuple[float, float]:
    """λDU in the design, and as operated."""
    design = (pool and pool.evidence.adopted_lambda_du) or kind.lambda_du
    if design is None:
        return math.nan, pool.as_operated if pool and pool.evidence.is_refuted else math.nan
    return design, max(design, pool.as_operated) if pool else design


def _causes_in_tests(tag: TagFacts, today: date) -> Iterator[Cause]:
    if not tag.has_proof_test:
        yield Cause("no-plan", tag.id)
    for each in tag.required:
        subject_id = each.failed_tag_id or ""
        yield Cause(each.cause, tag.id, subject_id=subject_id, code=each.procedure_id, day=each.since)
    # The full test comes first, and its pass answers for both.
    yield from (Cause("undated", tag.id, code=procedure_id) for procedure_id in tag.undated[:1])
    called = {*tag.undated, *(each.procedure_id for each in tag.required)}
    for plan in tag.plans:
        if plan.due_on < today and plan.procedure_id not in called:
            yield Cause("overdue", tag.id, subject_id=plan.id, code=plan.procedure_id, day=plan.due_on)


def _causes_in_device(
    tag: TagFacts, kind: TypeFacts, downs: tuple[Down, ...], today: date
) -> Iterator[Cause]:
    for down in downs:
        which = "force" if down.is_force else "failure"
        yield Cause(which, tag.id, channel=down.channel, subject_id=down.id, code=down.code)
    if tag.installed_on:
        ends_on = life_ends_on(tag.installed_on, kind.life_years)
        if age := cause_in_age(ends_on, today):
            yield Cause(age, tag.id, day=ends_on)


def member_state(
    tag: TagFacts,
    channel: int,
    kind: TypeFacts,
    *,
    pool_id: str,
    pool: PoolState | None,
    is_card: bool,
    mttr_h: float,
    now: datetime,
) -> MemberState:
    def with_figures(lambda_du: float, at: datetime | None) -> Member:
        interval_h = exposure_h(tag, kind, is_card=is_card, now=at)
        return _figures(kind, lambda_du, interval_h, mttr_h, not is_card and lacks_strokes(tag, kind, at))

    today = (now - timedelta(hours=12)).date()
    downs = tuple(each for each in tag.downs if each.channel in (None, channel))
    design_rate, operated_rate = _rates(kind, pool)
    is_refuted = bool(pool and pool.evidence.is_refuted)
    causes = [Cause("retired", tag.id)] if tag.is_retired else list(_causes_in_tests(tag, today))
    if not (is_card or tag.is_retired):
        causes += _causes_in_device(tag, kind, downs, today)
        causes += [Cause("no-strokes", tag.id)] if lacks_strokes(tag, kind, now) else []
    causes += [Cause("refuted", subject_id=pool_id)] if is_refuted else []
    if pool and pool.evidence.cannot_be_weighed:
        causes.append(Cause("unweighed", subject_id=pool_id))
    return MemberState(
        tag=tag,
        channel=channel,
        device_type=kind,
        pool_id=pool_id,
        evidence=pool.evidence if pool and not kind.lambda_du else None,
        design=with_figures(design_rate, None),
        operated=with_figures(operated_rate, now),
        downs=downs,
        is_down=bool(downs) or tag.is_retired,
        is_overdue=bool(tag.required) or any(plan.due_on < today for plan in tag.plans),
        is_refuted=is_refuted,
        causes=tuple(causes),
    )
