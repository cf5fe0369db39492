"""How safety functions, pools and plans look in a snapshot."""

import math
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from datetime import timedelta
from typing import Any

from proofbook.changes.queries import PlanRow
from proofbook.changes.snapshot import Snapshot
from proofbook.core import sil
from proofbook.core.improvement import (
    Figure,
    FunctionOutlook,
    GroupOutlook,
    PlanOutlook,
    PoolOutlook,
    as_figure,
)
from proofbook.core.verification import Verification
from proofbook.plant.settings import local_day
from proofbook.reliability.calculator import STANDINGS, FunctionState
from proofbook.reliability.limits import tags_of, with_all_up
from proofbook.reliability.pools import PoolState

# A change may gain nothing today, and much once tests are missed: a declared figure that holds for decades.
_NEGLECT = timedelta(days=3650)
# These also go when things get worse, as "close to the limit" does past it. What they follow from is compared.
_PASSING_CAUSES = {
    "too-few-channels",
    "no-part",
    "over-limit",
    "close-to-limit",
    "architecture",
    "device-limit",
    "life-ending",
    "refuted",
}


def _channels(state: FunctionState) -> Iterator[tuple[Hashable, Figure]]:
    """A group takes its worst member's figures, which hides what is done to the others."""
    for group, members in zip(state.function.groups, state.members, strict=True):
        for member in members:
            key = (member.tag.id, group.card_type_id)
            has_rate = member.device_type.lambda_du is not None
            yield (*key, "life"), -member.device_type.life_years
            for basis, figures in (("design", member.design), ("operated", member.operated)):
                yield (*key, basis, "rate"), as_figure(figures.channel.lambda_du) if has_rate else None
                yield (*key, basis, "interval"), figures.channel.test_interval_h


def _causes(snapshot: Snapshot, state: FunctionState) -> Iterator[Hashable]:
    for cause in state.causes:
        if cause.kind not in _PASSING_CAUSES:
            yield cause.kind, cause.tag_id
    for member in (each for members in state.members for each in members):
        yield from (("down", member.tag.id, member.channel, down.id) for down in member.downs)
        if member.is_overdue:
            yield "overdue", member.tag.id
    yield from (("demand", each) for each in snapshot.failed_demands.get(state.function.id, ()))
    if state.function.id in snapshot.too_many_demands:
        yield "too-many-demands"


class FunctionOutlooks:
    """For the few functions that an act has touched: each takes two more calculations."""

    def __init__(self, snapshot: Snapshot, function_ids: Iterable[str]) -> None:
        states = snapshot.picture.states
        tag_ids = tags_of(states[key] for key in function_ids if key in states)
        self._snapshot = snapshot
        self._all_up = with_all_up(snapshot.picture.calculator, tag_ids)
        self._neglected = replace(self._all_up, now=self._all_up.now + _NEGLECT)

    def of(self, function_id: str) -> FunctionOutlook | None:
        state = self._snapshot.picture.states.get(function_id)
        if state is None:
            return None
        function = state.function
        results = {
            "design": state.design,
            "operated": state.operated,
            "all-up": self._all_up.verify(function, "operated"),
            "neglected": self._neglected.verify(function, "operated"),
        }
        return FunctionOutlook(
            is_retired=function.retired_at is not None,
            is_complete=not state.lacking_parts,
            has_history=function_id in self._snapshot.failed_demands
            or not self._snapshot.tested.isdisjoint(function.tag_ids),
            rank=STANDINGS.index(state.standing),
            required={
                "sil": function.required_sil,
                **(
                    {"graph": graph}
                    if (graph := self._snapshot.graph_sils.get(function_id)) is not None
                    else {}
                ),
            },
            figures={
                basis: None if state.lacking_rates else _share(results[basis].figure, function.mode)
                for basis in ("design", "operated")
            },
            levels={"sil": state.operated.achieved_sil},
            causes=set(_causes(self._snapshot, state)),
            groups=[_group(state, n, results, self._snapshot.tested) for n in range(len(function.groups))],
            channels=dict(_channels(state)),
        )


def _share(figure: float, mode: sil.Mode) -> Figure:
    """Of SIL 1's limit, so that a PFD can be compared with a PFH. Certain failure is the same in both."""
    return math.inf if figure >= 1 else as_figure(figure / sil.upper_limit(1, mode))


def _group(
    state: FunctionState, position: int, results: dict[str, Verification], tested: set[str]
) -> GroupOutlook:
    group = state.function.groups[position]
    design = state.design.groups[position]
    lacks_rate = group.declared_figure is None and any(
        member.device_type in state.lacking_rates for member in state.members[position]
    )
    return GroupOutlook(
        name=group.name,
        members={(*member, group.card_type_id) for member in group.members},
        tested={
            (tag_id, channel, group.card_type_id) for tag_id, channel in group.members if tag_id in tested
        },
        figures={
            basis: None if lacks_rate else _share(result.groups[position].figure, state.function.mode)
            for basis, result in results.items()
        },
        levels={
            "tolerance": design.group.vote.fault_tolerance,
            "architecture": design.architecture_sil,
            "device": design.device_sil,
        },
        assumptions={"beta": group.beta, "beta_d": group.beta_d, "mttr_h": group.mttr_h},
    )


def shown_of(state: FunctionState) -> dict[str, Any]:
    """For the request's page."""
    function = state.function
    has_figures = function.groups and not state.lacking_rates
    return {
        "name": function.name,
        "description": function.description,
        "is_retired": function.retired_at is not None,
        "required": function.required_sil,
        "mode": function.mode,
        "design": as_figure(state.design.figure) if has_figures else None,
        "operated": as_figure(state.operated.figure) if has_figures else None,
        "standing": state.standing,
    }


def rate_of(pool: PoolState) -> Figure:
    return as_figure(pool.as_operated) or None


def pool_outlook(snapshot: Snapshot, pool_id: str) -> PoolOutlook:
    pool = snapshot.picture.pools.get(pool_id)
    if pool is None:
        return PoolOutlook(rate=None, failures=0, hours=0.0)
    return PoolOutlook(
        rate=rate_of(pool),
        failures=pool.evidence.failures,
        hours=math.fsum(each.hours for each in pool.services if each.tag_id in snapshot.tested),
    )


def plan_outlook(plan: PlanRow) -> PlanOutlook:
    return PlanOutlook(
        due_on=plan.due_on, counted_from=local_day(plan.counted_from), interval_months=plan.interval_months
    )
