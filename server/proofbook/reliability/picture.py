"""The plant's risk picture today: every function as designed and as operated.

A process keeps its latest picture, and brings it up to date from the audit chain, which names every change.
"""

import threading
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property
from typing import Any, TypeVar

from flask import current_app

from proofbook.audit import trail
from proofbook.audit.changes import Changes, changes_since, current_cursor
from proofbook.plant.settings import current_plant, start_of, today
from proofbook.reliability.calculator import STANDINGS, Calculator, FunctionState
from proofbook.reliability.facts import Down, read_functions, read_tags, read_types, reported_downs
from proofbook.reliability.failed_demands import open_failed_demands
from proofbook.reliability.pools import PoolState, pool_states
from proofbook.storage.database import MOST_NAMED

_PLANT_WIDE = {"plant", "device_types", "procedure_versions"}
_MOST_KEPT = 8
Result = TypeVar("Result")
_one_at_a_time = threading.Lock()


@dataclass(frozen=True)
class Picture:
    """`states` has retired functions too."""

    calculator: Calculator
    states: Mapping[str, FunctionState]

    @property
    def pools(self) -> Mapping[str, PoolState]:
        return self.calculator.pools

    @cached_property
    def functions(self) -> list[FunctionState]:
        """Those in service, worst first."""
        in_service = (state for state in self.states.values() if not state.function.retired_at)
        return sorted(
            in_service,
            key=lambda state: (
                STANDINGS.index(state.standing),
                not state.has_channel_down,
                state.function.name,
            ),
        )

    @cached_property
    def reported(self) -> dict[str, tuple[Down, ...]]:
        """By tag: the forces and failures of unsigned work that it counts."""
        tags = (tag for tag in self.calculator.tags.values() if tag.downs)
        return {tag.id: tuple(each for each in tag.downs if not each.id) for tag in tags}

    @cached_property
    def _places(self) -> dict[str, set[int]]:
        places = defaultdict(set)
        for n, state in enumerate(self.functions):
            for tag_id in state.function.tag_ids:
                places[tag_id].add(n)
        return places

    @cached_property
    def _worked_out(self) -> dict[Hashable, Any]:
        return {}

    def once(self, key: Hashable, work_out: Callable[[], Result]) -> Result:
        """Keeps the latest few of what is slow to work out from this picture."""
        known = self._worked_out
        result: Result = known.get(key) or work_out()
        if len(known) >= _MOST_KEPT:
            known.clear()
        known[key] = result
        return result

    def served_by(self, *tag_ids: str) -> list[FunctionState]:
        return [
            self.functions[n] for n in sorted({n for each in tag_ids for n in self._places.get(each, ())})
        ]

    def served_by_pool(self, pool_id: str) -> list[FunctionState]:
        tags = self.calculator.tags
        return self.served_by(
            *(each.tag_id for each in self.pools[pool_id].services if tags[each.tag_id].pool_id == pool_id)
        )


def read_picture() -> Picture:
    # In this order, each finds all that the one before it names.
    functions, tags, types = read_functions(None), read_tags(None), read_types()
    now = start_of(today() + timedelta(days=1))
    calculator = Calculator(
        tags=tags,
        types=types,
        pools=pool_states(tags, types),
        route=current_plant().route,
        now=now,
        failed_demands=open_failed_demands(),
    )
    return Picture(calculator, {key: calculator.state_of(function) for key, function in functions.items()})


def _rates(pool: PoolState | None) -> object:
    return pool and (
        pool.as_operated,
        pool.evidence.adopted_lambda_du,
        pool.evidence.is_refuted,
        pool.evidence.cannot_be_weighed,
        pool.has_unrated_types and pool.evidence,
    )


def _updated(old: Picture, changes: Changes) -> Picture:
    functions = read_functions(changes.function_ids) if changes.function_ids else {}
    tag_ids = changes.tag_ids.union(*(function.tag_ids for function in functions.values()))
    tags, types = {**old.calculator.tags, **read_tags(tag_ids)}, read_types()
    calculator = replace(
        old.calculator,
        tags=tags,
        types=types,
        pools=pool_states(tags, types),
        failed_demands=open_failed_demands(),
    )
    moved = {
        key
        for key in {*old.pools, *calculator.pools}
        if _rates(old.pools.get(key)) != _rates(calculator.pools.get(key))
    }
    touched = {key for key in tag_ids if tags[key] != old.calculator.tags.get(key)}
    for key, state in old.states.items():
        has_other_demands = calculator.failed_demands.get(key) != old.calculator.failed_demands.get(key)
        if has_other_demands or any(
            member.tag.id in touched or member.pool_id in moved
            for members in state.members
            for member in members
        ):
            functions.setdefault(key, state.function)
    return Picture(
        calculator, {**old.states, **{key: calculator.state_of(each) for key, each in functions.items()}}
    )


def _reported_otherwise(picture: Picture) -> set[str]:
    """The tags whose unsigned work has other forces or failures than it had."""
    now = reported_downs()
    return {key for key in {*now, *picture.reported} if now.get(key, ()) != picture.reported.get(key, ())}


def _from(kept: list[tuple[str, Picture]]) -> Picture | None:
    end_of_day = start_of(today() + timedelta(days=1))
    for cursor, picture in kept:
        changes = changes_since(cursor) if picture.calculator.now == end_of_day else None
        if (
            changes
            and _PLANT_WIDE.isdisjoint(changes.kinds)
            and len(changes.tag_ids) + 16 * len(changes.function_ids) < MOST_NAMED
        ):
            changes = replace(changes, tag_ids=changes.tag_ids | _reported_otherwise(picture))
            is_same = not (changes.tag_ids or changes.function_ids or changes.kinds & {"pools", "demands"})
            return picture if is_same else _updated(picture, changes)
    return None


def _rehearsed_picture() -> Picture:
    """It may start from the process's pictures, but never joins or displaces them."""
    own = trail.kept_for_rehearsal()
    cursor = current_cursor()
    picture = _from(own.get("pictures") or list(current_app.extensions.get("pictures", []))) or read_picture()
    own["pictures"] = [(cursor, picture)]
    return picture


def current_picture() -> Picture:
    if trail.is_rehearsing():
        return _rehearsed_picture()
    with _one_at_a_time:
        # The one before is kept too, as the latest may come from a transaction that others cannot see.
        kept: list[tuple[str, Picture]] = current_app.extensions.get("pictures", [])
        cursor = current_cursor()
        picture = _from(kept)
        if picture is None:
            # A new one shares nothing with these, and would double the memory.
            kept.clear()
            picture = read_picture()
        current_app.extensions["pictures"] = [
            (cursor, picture),
            *(each for each in kept if each[0] != cursor),
        ][:2]
        return picture
