"""From facts to each function's figures. Nothing here reads the database, so any fact can be varied."""

from collections import ChainMap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple, get_args

from proofbook.core import sil
from proofbook.core.field_rate import Evidence, hours_between
from proofbook.core.intervals import months_to_hours
from proofbook.core.pfd import HOURS_A_YEAR, Channel, Part, Vote, effective_interval_h
from proofbook.core.verification import (
    Declared,
    Group,
    GroupResult,
    Member,
    Verification,
    in_series,
    verify,
    verify_group,
)
from proofbook.reliability.facts import Down, FunctionFacts, GroupFacts, PlanFacts, TagFacts, TypeFacts
from proofbook.reliability.pools import PoolState

Standing = Literal["not-protected", "unfinished", "below-target", "overdue", "close-to-limit", "on-target"]
# Worst first.
STANDINGS: tuple[Standing, ...] = get_args(Standing)
MISSING_TARGET = STANDINGS[:3]
CLOSE_TO_LIMIT = 0.8
# "field" is the design with the as-operated rates.
Basis = Literal["design", "field", "operated"]
# A button can be wired straight to a contactor.
_NEEDED_PARTS: tuple[Part, ...] = ("sensor", "final-element")
# A device with no known rate is taken to fail at once.
_UNKNOWN_RATE = 1.0


def exposure_h(
    tag: TagFacts, kind: TypeFacts, *, is_card: bool = False, now: datetime | None = None
) -> float:
    """T for the tag's device, or for the I/O card that it is wired to. With `now`, as operated."""

    def hours(plan: PlanFacts) -> float:
        planned = months_to_hours(plan.interval_months)
        return max(planned, hours_between(plan.counted_from, now)) if now else planned

    if tag.full:
        full_h = hours(tag.full)
    else:
        full_h = max(kind.life_years * HOURS_A_YEAR, hours_between(tag.installed_at, now) if now else 0.0)
    if tag.partial is None:
        return full_h
    return effective_interval_h(
        test_interval_h=min(hours(tag.partial), full_h),
        coverage=coverage_of(tag, kind, is_card=is_card),
        full_test_interval_h=full_h,
    )


def coverage_of(tag: TagFacts, kind: TypeFacts, *, is_card: bool) -> float:
    """What the partial test is credited with. Either test goes through the whole of a card's channel."""
    if tag.partial is None or (kind.assumes_partial_strokes and not is_card):
        return 0.0
    return 1.0 if is_card else tag.partial.coverage or 0.0


class MemberState(NamedTuple):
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

    @property
    def channel_name(self) -> str:
        return "".join(self.tag.channels[self.channel - 1 : self.channel])


@dataclass(frozen=True, kw_only=True, slots=True)
class FunctionState:
    """`members` holds a list for each group. Without the `lacking` parts and rates, the figures mean nothing."""

    function: FunctionFacts
    members: Sequence[Sequence[MemberState]]
    design: Verification
    operated: Verification
    limit: float
    lacking_parts: Sequence[Part]
    lacking_rates: Sequence[TypeFacts]
    standing: Standing
    has_channel_down: bool


@lru_cache(maxsize=1000)
def _figures(kind: TypeFacts, lambda_du: float, interval_h: float, mttr_h: float) -> Member:
    """Thousands of channels share a few."""
    return Member(
        Channel(lambda_du, kind.lambda_dd, interval_h, mttr_h),
        kind.sff_percent,
        kind.element_type,
        kind.sil_limit,
    )


def _rise(member: MemberState, declared: Declared, basis: Basis, mode: sil.Mode) -> float:
    """Failures in the field raise a maker's figure as they raise the rate above its original one."""
    original, evidence = member.device_type.lambda_du, member.evidence
    if original:
        return max(
            1.0, (member.design if basis == "design" else member.operated).channel.lambda_du / original
        )
    # With no stated rate, that of a single channel which would give the figure.
    original = 2 * declared.figure / declared.valid_for_h if mode == "low-demand" else declared.figure
    if not (evidence and original):
        return 1.0
    rate = (
        evidence.adopted_lambda_du
        if basis == "design"
        else replace(evidence, design_lambda_du=original).as_operated
    )
    return max(1.0, (rate or 0.0) / original)


def _group(group: GroupFacts, members: Sequence[MemberState], basis: Basis, mode: sil.Mode) -> Group:
    working = sum(
        not (member.is_down if basis == "operated" else member.tag.is_retired) for member in members
    )
    # A card is of no use without its device, but it is the device's group that has failed.
    count = max(working, group.needed) if group.card_type_id else working
    declared = None
    if group.declared_figure is not None:
        months = group.declared_interval_months
        stated = Declared(
            figure=group.declared_figure,
            valid_for_h=months_to_hours(months)
            if months
            else max(each.design.channel.test_interval_h for each in members),
            is_degraded=count < len(members),
        )
        declared = stated._replace(
            figure=stated.figure * max(_rise(each, stated, basis, mode) for each in members)
        )
    if basis == "field":
        figures = tuple(
            each.operated._replace(
                channel=each.design.channel._replace(lambda_du=each.operated.channel.lambda_du)
            )
            for each in members
        )
    else:
        figures = tuple(each.design if basis == "design" else each.operated for each in members)
    return Group(
        name=group.name,
        part=group.part,
        vote=Vote(group.needed, count),
        members=figures,
        beta=group.beta,
        beta_d=group.beta_d,
        declared=declared,
    )


@dataclass(frozen=True, kw_only=True)
class Calculator:
    """`now` is the end of a day, so that a figure holds all day and errs on the safe side."""

    tags: Mapping[str, TagFacts]
    types: Mapping[str, TypeFacts]
    pools: Mapping[str, PoolState]
    route: sil.Route
    now: datetime
    _members: dict[tuple[str, int, str | None, float], MemberState] = field(
        default_factory=dict, init=False, compare=False
    )

    def with_tags(self, varied: Iterable[TagFacts]) -> "Calculator":
        return replace(self, tags=ChainMap({tag.id: tag for tag in varied}, self.tags))  # type: ignore[arg-type]

    def with_adopted(self, pool_id: str, lambda_du: float) -> "Calculator":
        evidence = replace(self.pools[pool_id].evidence, adopted_lambda_du=lambda_du)
        pool = replace(self.pools[pool_id], evidence=evidence, as_operated=evidence.as_operated)
        return replace(self, pools={**self.pools, pool_id: pool})

    def _member(self, tag_id: str, channel: int, card_type_id: str | None, mttr_h: float) -> MemberState:
        tag, is_card = self.tags[tag_id], card_type_id is not None
        kind = self.types[card_type_id or tag.type_id]
        pool_id = kind.pool_id if is_card else tag.pool_id
        pool = self.pools.get(pool_id)
        adopted = (pool and pool.evidence.adopted_lambda_du) or kind.lambda_du or _UNKNOWN_RATE

        def with_figures(lambda_du: float, now: datetime | None) -> Member:
            interval_h = exposure_h(tag, kind, is_card=is_card, now=now)
            return _figures(kind, lambda_du, interval_h, mttr_h)

        downs, today = (
            tuple(each for each in tag.downs if each.channel in (None, channel)),
            (self.now - timedelta(hours=12)).date(),
        )
        return MemberState(
            tag=tag,
            channel=channel,
            device_type=kind,
            pool_id=pool_id,
            evidence=pool.evidence if pool and not kind.lambda_du else None,
            design=with_figures(adopted, None),
            operated=with_figures(max(adopted, pool.as_operated) if pool else adopted, self.now),
            downs=downs,
            is_down=bool(downs) or tag.is_retired,
            is_overdue=any(plan.due_on < today for plan in tag.plans),
        )

    def members_of(self, group: GroupFacts) -> list[MemberState]:
        keys = [(tag_id, channel, group.card_type_id, group.mttr_h) for tag_id, channel in group.members]
        return [self._members.get(key) or self._members.setdefault(key, self._member(*key)) for key in keys]

    def verify(self, function: FunctionFacts, basis: Basis) -> Verification:
        groups = [_group(group, self.members_of(group), basis, function.mode) for group in function.groups]
        return verify(groups, mode=function.mode, route=self.route)

    def _both(
        self, group: GroupFacts, members: Sequence[MemberState], mode: sil.Mode
    ) -> tuple[GroupResult, GroupResult]:
        """Most groups are operated as they were designed."""
        design = verify_group(_group(group, members, "design", mode), mode, self.route)
        if all(each.operated == each.design and not (each.is_down or each.evidence) for each in members):
            return design, design
        return design, verify_group(_group(group, members, "operated", mode), mode, self.route)

    def state_of(self, function: FunctionFacts) -> FunctionState:
        members, limit = (
            list(map(self.members_of, function.groups)),
            sil.upper_limit(function.required_sil, function.mode),
        )
        results = [
            self._both(group, listed, function.mode)
            for group, listed in zip(function.groups, members, strict=True)
        ]
        design, operated = (
            in_series(tuple(each[side] for each in results), function.mode) for side in (0, 1)
        )
        parts = [part for part in _NEEDED_PARTS if all(group.part != part for group in function.groups)]
        rates = {
            member.device_type.id: member.device_type
            for group, listed in zip(function.groups, members, strict=True)
            if group.declared_figure is None
            for member in listed
            if member.device_type.lambda_du is None
        }
        applies: dict[Standing, object] = {
            "not-protected": not operated.is_protected,
            "unfinished": parts or rates,
            "below-target": operated.achieved_sil < function.required_sil,
            "overdue": any(member.is_overdue for listed in members for member in listed),
            "close-to-limit": function.required_sil and operated.figure >= CLOSE_TO_LIMIT * limit,
        }
        return FunctionState(
            function=function,
            members=members,
            design=design,
            operated=operated,
            limit=limit,
            lacking_parts=parts,
            lacking_rates=list(rates.values()),
            standing=next((standing for standing, holds in applies.items() if holds), "on-target"),
            has_channel_down=any(member.is_down for listed in members for member in listed),
        )
