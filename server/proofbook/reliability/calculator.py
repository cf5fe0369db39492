"""From facts to each function's figures. Nothing here reads the database, so any fact can be varied."""

import math
from collections import ChainMap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from proofbook.core import sil
from proofbook.core.function_state import (
    CAUSES,
    CLOSE_TO_LIMIT,
    MISSING_TARGET,
    STANDINGS,
    Cause,
    Standing,
    causes_in_figures,
    standing_of,
)
from proofbook.core.pfd import Part
from proofbook.core.verification import GroupResult, Verification
from proofbook.reliability.facts import FunctionFacts, GroupFacts, TagFacts, TypeFacts
from proofbook.reliability.groups import Basis, group_result, summed
from proofbook.reliability.members import MemberState, coverage_of, exposure_h, member_state
from proofbook.reliability.pools import PoolState

__all__ = [
    "CLOSE_TO_LIMIT",
    "MISSING_TARGET",
    "STANDINGS",
    "Basis",
    "Calculator",
    "FunctionState",
    "MemberState",
    "Standing",
    "coverage_of",
    "exposure_h",
]

# A button can be wired straight to a contactor.
_NEEDED_PARTS: tuple[Part, ...] = ("sensor", "final-element")


@dataclass(frozen=True, kw_only=True, slots=True)
class FunctionState:
    """`members` holds a list for each group, and `causes` are worst first.

    Without the `lacking` parts the figures mean nothing, and without the rates they are NaN.
    """

    function: FunctionFacts
    members: Sequence[Sequence[MemberState]]
    design: Verification
    operated: Verification
    limit: float
    lacking_parts: Sequence[Part]
    lacking_rates: Sequence[TypeFacts]
    standing: Standing
    has_channel_down: bool
    causes: Sequence[Cause] = ()


def _causes_in_members(function: FunctionFacts, members: Sequence[Sequence[MemberState]]) -> Iterable[Cause]:
    """Each once, in the first group of devices that has it. A card is tested through its tag."""
    found: dict[Cause, Cause] = {}
    for n in sorted(range(len(members)), key=lambda n: function.groups[n].card_type_id is not None):
        for cause in (cause for member in members[n] for cause in member.causes):
            found.setdefault(cause, cause._replace(group=n))
    return found.values()


def _lacking_rates(members: Sequence[Sequence[MemberState]], *sides: Verification) -> list[Cause]:
    unrated = {
        member.device_type.id: Cause("no-rate", group=n, subject_id=member.device_type.id)
        for side in sides
        for n, result in enumerate(side.groups)
        if math.isnan(result.figure)
        for member in members[n]
        if member.device_type.lambda_du is None
    }
    return list(unrated.values())


@dataclass(frozen=True, kw_only=True)
class Calculator:
    """`now` is the end of a day, so that a figure holds all day and errs on the safe side."""

    tags: Mapping[str, TagFacts]
    types: Mapping[str, TypeFacts]
    pools: Mapping[str, PoolState]
    route: sil.Route
    now: datetime
    # By function: the real demands that it failed on, and that nothing has answered.
    failed_demands: Mapping[str, tuple[Cause, ...]] = field(default_factory=dict)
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
        tag = self.tags[tag_id]
        kind = self.types[card_type_id or tag.type_id]
        pool_id = kind.pool_id if card_type_id else tag.pool_id
        return member_state(
            tag,
            channel,
            kind,
            pool_id=pool_id,
            pool=self.pools.get(pool_id),
            is_card=card_type_id is not None,
            mttr_h=mttr_h,
            now=self.now,
        )

    def members_of(self, group: GroupFacts) -> list[MemberState]:
        keys = [(tag_id, channel, group.card_type_id, group.mttr_h) for tag_id, channel in group.members]
        return [self._members.get(key) or self._members.setdefault(key, self._member(*key)) for key in keys]

    def _summed(self, function: FunctionFacts, results: Iterable[GroupResult], basis: Basis) -> Verification:
        has_failed = basis == "operated" and function.id in self.failed_demands
        return summed(tuple(results), function.mode, has_failed=has_failed)

    def verify(self, function: FunctionFacts, basis: Basis) -> Verification:
        results = (
            group_result(function, group, self.members_of(group), basis, self.route)
            for group in function.groups
        )
        return self._summed(function, results, basis)

    def _both(
        self, function: FunctionFacts, members: Sequence[Sequence[MemberState]]
    ) -> tuple[Verification, Verification]:
        """The design and the as-operated figures. Most groups are operated as they were designed."""
        design = []
        operated = []
        for group, listed in zip(function.groups, members, strict=True):
            design.append(group_result(function, group, listed, "design", self.route))
            is_same = all(each.is_as_designed for each in listed)
            operated.append(
                design[-1] if is_same else group_result(function, group, listed, "operated", self.route)
            )
        return self._summed(function, design, "design"), self._summed(function, operated, "operated")

    def state_of(self, function: FunctionFacts) -> FunctionState:
        members = list(map(self.members_of, function.groups))
        limit = sil.upper_limit(function.required_sil, function.mode)
        design, operated = self._both(function, members)
        parts = [part for part in _NEEDED_PARTS if all(group.part != part for group in function.groups)]
        unrated = _lacking_rates(members, design, operated)
        causes = [
            *self.failed_demands.get(function.id, ()),
            *(Cause("no-part", code=part) for part in parts),
            *unrated,
            *causes_in_figures(operated, required_sil=function.required_sil, limit=limit),
            *_causes_in_members(function, members),
        ]
        return FunctionState(
            function=function,
            members=members,
            design=design,
            operated=operated,
            limit=limit,
            lacking_parts=parts,
            lacking_rates=[self.types[each.subject_id] for each in unrated],
            standing=standing_of(causes),
            has_channel_down=any(member.is_down for listed in members for member in listed),
            causes=sorted(causes, key=lambda cause: STANDINGS.index(CAUSES[cause.kind])),
        )
