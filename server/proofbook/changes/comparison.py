"""The plant before and after an act: what looks better, and whether that takes a second person."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from proofbook.audit.models import Entry
from proofbook.changes import outlooks
from proofbook.changes.snapshot import Snapshot
from proofbook.core.improvement import Gain, function_gains, is_lower, is_postponed, pool_gains
from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.functions import described
from proofbook.reliability import limits
from proofbook.reliability.facts import TagFacts
from proofbook.storage.database import db


@dataclass(frozen=True, kw_only=True)
class Difference:
    """In one function, pool or plan. `shown` is JSON, and `has_history` is of the tags that it concerns."""

    is_better: bool
    has_history: bool
    shown: dict[str, Any]


def _is_put_off(before: TagFacts, after: TagFacts) -> bool:
    """Of the tests that enter the PFD. A later last test puts the next one off too, but raises no figure."""
    return any(
        old and (new is None or new.interval_months > old.interval_months)
        for old, new in ((before.full, after.full), (before.partial, after.partial))
    )


@dataclass(frozen=True)
class Comparison:
    """Ask it before the act is rolled back. `entries` are the act's audit entries."""

    before: Snapshot
    after: Snapshot
    entries: Sequence[Entry]

    def _have_history(self, tag_ids: set[str]) -> bool:
        return not (self.before.tested.isdisjoint(tag_ids) and self.after.tested.isdisjoint(tag_ids))

    def _touched_functions(self) -> Iterator[str]:
        for key, new in self.after.picture.states.items():
            old = self.before.picture.states.get(key)
            is_same = old is new or old == new
            if not is_same or self.before.beside_picture(key) != self.after.beside_picture(key):
                yield key

    @cached_property
    def functions(self) -> dict[str, Difference]:
        touched = list(self._touched_functions())
        old_outlooks = outlooks.FunctionOutlooks(self.before, touched)
        new_outlooks = outlooks.FunctionOutlooks(self.after, touched)
        found = {}
        for key in touched:
            old = old_outlooks.of(key)
            new = new_outlooks.of(key)
            if new is None or old == new:
                continue
            gains = function_gains(old, new)
            shown = {
                "gains": gains,
                "before": old and outlooks.shown_of(self.before.picture.states[key]),
                "after": outlooks.shown_of(self.after.picture.states[key]),
            }
            has_history = new.has_history or bool(old and old.has_history)
            found[key] = Difference(is_better=bool(gains), has_history=has_history, shown=shown)
        return found

    @cached_property
    def machines(self) -> dict[str, Difference]:
        found = {}
        for key, new in self.after.machines.items():
            old = self.before.machines.get(key)
            if old is None or old.outlook != new.outlook:
                gains = function_gains(old.outlook if old else None, new.outlook)
                found[key] = Difference(
                    is_better=bool(gains),
                    has_history=self._have_history(new.tag_ids | (old.tag_ids if old else set())),
                    shown={"gains": gains, "before": old and old.shown, "after": new.shown},
                )
        return found

    @cached_property
    def _left_for_lower_rate(self) -> set[str]:
        """The pools that a tag has left for one with a lower rate."""
        old_pools = self.before.picture.pools
        new_pools = self.after.picture.pools
        new_tags = self.after.picture.calculator.tags
        moves = {
            (tag.pool_id, new_tags[key].pool_id) for key, tag in self.before.picture.calculator.tags.items()
        }
        return {
            old
            for old, new in moves
            if old != new and is_lower(outlooks.rate_of(old_pools[old]), outlooks.rate_of(new_pools[new]))
        }

    @cached_property
    def pools(self) -> dict[str, Difference]:
        found = {}
        for key, pool in {**self.before.picture.pools, **self.after.picture.pools}.items():
            old = outlooks.pool_outlook(self.before, key)
            new = outlooks.pool_outlook(self.after, key)
            states = [side.picture.pools.get(key) for side in (self.before, self.after)]
            # A pool that had no devices has nothing to improve on. Its tags' old pools have.
            gains: list[Gain] = pool_gains(old, new) if states[0] else []
            # A tag that only moves concerns no other, and is among those touched.
            concerned = {each.tag_id for state in states if state and gains for each in state.services}
            if key in self._left_for_lower_rate:
                gains.append("moved")
            if gains or old != new:
                before, after = (
                    state and {**outlook._asdict(), "hours": state.evidence.hours}
                    for state, outlook in zip(states, (old, new), strict=True)
                )
                found[key] = Difference(
                    is_better=bool(gains),
                    has_history=self._have_history(concerned),
                    shown={"name": pool.name, "gains": gains, "before": before, "after": after},
                )
        return found

    @cached_property
    def plans(self) -> dict[str, Difference]:
        found = {}
        for key, old in self.before.plans.items():
            new = self.after.plans.get(key)
            if old != new:
                is_later = is_postponed(outlooks.plan_outlook(old), new and outlooks.plan_outlook(new))
                shown = {
                    "tag_id": old.tag_id,
                    "tag": self.after.picture.calculator.tags[old.tag_id].name,
                    "procedure_id": old.procedure_id,
                    "kind": old.kind,
                    "before": old.due_on.isoformat(),
                    "after": new and new.due_on.isoformat(),
                    "is_postponed": is_later,
                }
                found[key] = Difference(
                    is_better=is_later, has_history=self._have_history({old.tag_id}), shown=shown
                )
        return found

    @property
    def takes_two(self) -> bool:
        """Something looks better, and a tag concerned has a record or a failure."""
        kinds = (self.functions, self.machines, self.pools, self.plans)
        better = [each for kind in kinds for each in kind.values() if each.is_better]
        touched = {entry.tag_id for entry in self.entries if entry.tag_id}
        return bool(better) and (any(each.has_history for each in better) or self._have_history(touched))

    def require_within_limits(self) -> None:
        """Retiring a tag is not stopped: the channel is lost, and its functions say so."""
        old_tags = self.before.picture.calculator.tags
        new_tags = self.after.picture.calculator.tags
        put_off = [
            key
            for key, tag in old_tags.items()
            if not new_tags[key].is_retired and _is_put_off(tag, new_tags[key])
        ]
        served = self.after.picture.served_by(*put_off)
        limits.require_figures(served)
        known = self.before.picture.states
        old_states = [known[state.function.id] for state in served if state.function.id in known]
        old_peaks = limits.Peaks(self.before.picture.calculator, limits.tags_of(old_states))
        new_peaks = limits.Peaks(self.after.picture.calculator, limits.tags_of(served))
        names = []
        for state in served:
            after = new_peaks.of(state.function)
            old = known.get(state.function.id)
            if old and limits.is_taken_past_limit(state, old_peaks.of(old.function), after):
                names.append(state.function.name)
        if names:
            raise limits.past_limit(names)

    def groups_of_completed(self) -> dict[str, list[str]]:
        """By name. Whoever approves the last group answers for the earlier ones too."""
        completed = (key for key, each in self.functions.items() if "completed" in each.shown["gains"])
        functions = (db.session.get_one(SafetyFunction, key) for key in completed)
        return {function.name: list(described(function.groups).values()) for function in functions}
