"""The plant's risk picture at one moment: every function as designed and as operated."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, get_args

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import joinedload, selectinload

from proofbook import clock
from proofbook.core import sil
from proofbook.core.intervals import months_to_hours
from proofbook.core.pfd import Channel, Vote
from proofbook.core.verification import Declared, Group, Member, Verification, verify
from proofbook.plant.function_models import GroupMember, SafetyFunction, VotedGroup
from proofbook.plant.models import DeviceType, Tag
from proofbook.plant.schedule import is_overdue, whole_tags
from proofbook.plant.settings import current_plant
from proofbook.records.failure_models import Failure, Force
from proofbook.reliability.exposure import exposure_h
from proofbook.reliability.pools import PoolState, pool_states
from proofbook.storage.database import db
from proofbook.web.labels import label

Standing = Literal["not-protected", "unfinished", "below-target", "overdue", "on-target"]
# Worst first.
STANDINGS: tuple[Standing, ...] = get_args(Standing)
# A button can be wired straight to a contactor.
_NEEDED_PARTS = ("sensor", "final-element")
# A device with no known rate is taken to fail at once.
_UNKNOWN_RATE = 1.0


@dataclass(frozen=True, kw_only=True)
class MemberState:
    tag: Tag
    channel: int
    device_type: DeviceType
    pool: PoolState | None
    design: Member
    operated: Member
    failures: Sequence[Failure]
    forces: Sequence[Force]
    is_overdue: bool

    @property
    def is_down(self) -> bool:
        return bool(self.failures or self.forces or self.tag.retired_at)


@dataclass(frozen=True, kw_only=True)
class FunctionState:
    """`members` holds a list for each of the function's groups."""

    function: SafetyFunction
    members: Sequence[Sequence[MemberState]]
    design: Verification
    operated: Verification

    @property
    def limit(self) -> float:
        return sil.upper_limit(self.function.required_sil, self.function.mode)

    @cached_property
    def lacks(self) -> list[str]:
        """Parts and failure rates without which the figures mean nothing."""
        groups = self.function.groups
        parts = [label(part, "part") for part in _NEEDED_PARTS if all(group.part != part for group in groups)]
        unrated = (
            member.device_type
            for group, members in zip(groups, self.members, strict=True)
            if group.declared_figure is None
            for member in members
        )
        return [*parts, *dict.fromkeys(f"λDU ({kind.name})" for kind in unrated if kind.lambda_du is None)]

    @cached_property
    def standing(self) -> Standing:
        if not self.operated.is_protected:
            return "not-protected"
        if self.lacks:
            return "unfinished"
        if self.operated.achieved_sil < self.function.required_sil:
            return "below-target"
        return (
            "overdue" if any(member.is_overdue for group in self.members for member in group) else "on-target"
        )


def _designed(group: VotedGroup, members: Sequence[MemberState]) -> Group:
    declared = None
    if group.declared_figure is not None:
        months = group.declared_interval_months
        valid_for_h = (
            months_to_hours(months)
            if months
            else max(each.design.channel.test_interval_h for each in members)
        )
        declared = Declared(figure=group.declared_figure, valid_for_h=valid_for_h)
    return Group(
        name=group.name,
        part=group.part,
        vote=group.vote,
        members=tuple(member.design for member in members),
        beta=group.beta,
        beta_d=group.beta_d,
        declared=declared,
    )


def _operated(group: VotedGroup, design: Group, members: Sequence[MemberState]) -> Group:
    working = sum(not member.is_down for member in members)
    # A card is of no use without its device, but it is the device's group that has failed.
    vote = Vote(group.needed, max(working, group.needed) if group.card_type else working)
    declared = design.declared
    if declared:
        # Failures in the field raise a maker's figure as they raise the rate.
        rises = [
            each.operated.channel.lambda_du / each.design.channel.lambda_du
            for each in members
            if each.design.channel.lambda_du
        ]
        declared = replace(
            declared, figure=declared.figure * max([1.0, *rises]), is_degraded=vote != design.vote
        )
    return replace(design, vote=vote, members=tuple(member.operated for member in members), declared=declared)


class Picture:
    """Reads the plant in a fixed number of queries."""

    def __init__(self) -> None:
        self.now = clock.now()
        self.tags = db.session.scalars(select(Tag).options(*whole_tags()).order_by(Tag.name)).all()
        failures = db.session.scalars(select(Failure)).all()
        self.pools = pool_states(self.tags, failures)
        self._failures: dict[str, list[Failure]] = defaultdict(list)
        for failure in failures:
            if failure.takes_channel_down:
                self._failures[failure.tag_id].append(failure)
        self._forces: dict[str, list[Force]] = defaultdict(list)
        for force in db.session.scalars(select(Force).where(Force.cleared_at.is_(None))):
            self._forces[force.tag_id].append(force)

    def _member(self, group: VotedGroup, member: GroupMember) -> MemberState:
        tag, card = member.tag, group.card_type
        kind = card or tag.device.type
        pool = self.pools.get(card.pool_id if card else tag.device.pool_id)
        adopted = (pool.pool if pool else kind.pool).adopted_lambda_du or kind.lambda_du or _UNKNOWN_RATE

        def with_figures(lambda_du: float, interval_h: float) -> Member:
            channel = Channel(
                lambda_du=lambda_du, lambda_dd=kind.lambda_dd, test_interval_h=interval_h, mttr_h=group.mttr_h
            )
            return Member(
                channel=channel,
                sff_percent=kind.sff_percent,
                element_type=kind.element_type,
                sil_limit=kind.sil_limit,
            )

        return MemberState(
            tag=tag,
            channel=member.channel,
            device_type=kind,
            pool=pool,
            design=with_figures(adopted, exposure_h(tag, card=card)),
            operated=with_figures(
                max(adopted, pool.evidence.as_operated) if pool else adopted,
                exposure_h(tag, card=card, now=self.now),
            ),
            failures=[each for each in self._failures[tag.id] if each.channel in (None, member.channel)],
            forces=self._forces[tag.id],
            is_overdue=any(is_overdue(plan) for plan in tag.plans if plan.kind != "maintenance"),
        )

    def state_of(self, function: SafetyFunction) -> FunctionState:
        members = [[self._member(group, member) for member in group.members] for group in function.groups]
        designed = list(map(_designed, function.groups, members))
        route = current_plant().route
        return FunctionState(
            function=function,
            members=members,
            design=verify(designed, mode=function.mode, route=route),
            operated=verify(
                list(map(_operated, function.groups, designed, members)), mode=function.mode, route=route
            ),
        )

    def functions(self, *conditions: ColumnElement[bool]) -> list[FunctionState]:
        """Those in service, worst first."""
        groups = selectinload(SafetyFunction.groups)
        query = select(SafetyFunction).where(SafetyFunction.retired_at.is_(None), *conditions)
        query = query.options(
            groups.selectinload(VotedGroup.members), groups.options(joinedload(VotedGroup.card_type))
        )
        states = map(self.state_of, db.session.scalars(query))
        return sorted(states, key=lambda state: (STANDINGS.index(state.standing), state.function.name))

    def functions_served_by(self, *tag_ids: str) -> list[FunctionState]:
        serving = select(VotedGroup.function_id).join(GroupMember).where(GroupMember.tag_id.in_(tag_ids))
        return self.functions(SafetyFunction.id.in_(serving))
