"""What counts as looking better, which one person may not bring about alone.

An outlook holds more than the pages show, because one figure can mask another: a function that is not protected
has the figure 1, whatever is done to its other groups.
"""

import math
from collections.abc import Hashable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, NamedTuple

# None is no figure at all, which is worse than any.
Figure = float | None
# By name. Lower is better for each.
Figures = Mapping[Hashable, Figure]
Gain = Literal[
    "completed",
    "retired",
    "requirement",
    "state",
    "figure",
    "level",
    "cause",
    "group-removed",
    "group",
    "channel",
    "history",
    "rate",
    "failures",
    "hours",
    "moved",
]
# The order of a sum moves its last digits.
_ROUNDING = 1e-9


@dataclass(frozen=True, kw_only=True)
class GroupOutlook:
    """One of a function's parts in series. Of `levels`, higher is better."""

    name: str
    members: Set[Hashable]
    # Those of them that have a record or a failure.
    tested: Set[Hashable] = frozenset()
    figures: Figures
    levels: Mapping[str, int] = field(default_factory=dict)
    # What its figures rest on, for when it has none.
    assumptions: Figures = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class FunctionOutlook:
    """`rank` is its state's place among the states, worst first. `causes` are what speaks against it."""

    is_retired: bool
    is_complete: bool
    has_history: bool
    rank: int
    required: Figures
    figures: Figures
    levels: Mapping[str, int]
    causes: Set[Hashable]
    groups: Sequence[GroupOutlook]
    channels: Figures = field(default_factory=dict)


class PoolOutlook(NamedTuple):
    rate: Figure
    failures: int
    # Those of tags with a record or a failure. Setting up new tags is free.
    hours: float


class PlanOutlook(NamedTuple):
    due_on: date
    counted_from: date
    interval_months: int


def as_figure(number: float | None) -> Figure:
    return None if number is None or math.isnan(number) else number


def is_lower(before: Figure, after: Figure) -> bool:
    """By more than rounding. Any figure is lower than none.

    >>> is_lower(2e-3, 1e-3), is_lower(None, 1e-3), is_lower(1e-3, None), is_lower(0.1 + 0.2, 0.3)
    (True, True, False, False)
    """
    if before is None or after is None:
        return after is not None
    return after < before and not math.isclose(before, after, rel_tol=_ROUNDING)


def _any_lower(before: Figures, after: Figures) -> bool:
    return any(is_lower(before[key], after[key]) for key in before.keys() & after.keys())


def _any_higher(before: Mapping[str, int], after: Mapping[str, int]) -> bool:
    return any(after[key] > before[key] for key in before.keys() & after.keys())


def paired_groups(
    before: Sequence[GroupOutlook], after: Sequence[GroupOutlook]
) -> list[tuple[GroupOutlook, GroupOutlook | None]]:
    """Each old group with the new one that is most like it, or with None. Groups have no lasting ids."""

    def likeness(pair: tuple[int, int]) -> tuple[bool, bool, bool, int]:
        old = before[pair[0]]
        new = after[pair[1]]
        return old == new, old.members == new.members, old.name == new.name, len(old.members & new.members)

    found: dict[int, int] = {}
    pairs = [(old, new) for old in range(len(before)) for new in range(len(after))]
    for old, new in sorted(pairs, key=likeness, reverse=True):
        if any(likeness((old, new))) and old not in found and new not in found.values():
            found[old] = new
    return [(group, after[found[n]] if n in found else None) for n, group in enumerate(before)]


def _is_better_group(old: GroupOutlook, new: GroupOutlook) -> bool:
    lacks_figure = None in new.figures.values()
    return (
        _any_lower(old.figures, new.figures)
        or _any_higher(old.levels, new.levels)
        or (lacks_figure and _any_lower(old.assumptions, new.assumptions))
    )


def _sheds_evidence(old: GroupOutlook, new: GroupOutlook) -> bool:
    """A tested member gives way to another. The figure may stand, but the old one's tests no longer count."""
    return bool(old.tested - new.members and new.members - old.members)


def function_gains(before: FunctionOutlook | None, after: FunctionOutlook) -> list[Gain]:
    """The ways in which a function looks better.

    A further group only adds to the figure, so a new function is built freely up to the step that completes it.
    """
    if before is None:
        return ["completed"] if after.is_complete else []
    pairs = paired_groups(before.groups, after.groups)
    is_back_in_set_up = before.has_history and not after.has_history
    applies: dict[Gain, bool] = {
        "completed": after.is_complete and not before.is_complete,
        "retired": after.is_retired and not before.is_retired,
        "requirement": _any_lower(before.required, after.required),
        "state": after.rank > before.rank,
        "figure": bool(before.groups) and _any_lower(before.figures, after.figures),
        "level": bool(before.groups) and _any_higher(before.levels, after.levels),
        "cause": bool(before.causes - after.causes),
        "group-removed": any(new is None for _old, new in pairs),
        "group": any(new and _is_better_group(old, new) for old, new in pairs),
        "channel": _any_lower(before.channels, after.channels),
        "history": is_back_in_set_up or any(new and _sheds_evidence(old, new) for old, new in pairs),
    }
    return [gain for gain, holds in applies.items() if holds]


def pool_gains(before: PoolOutlook, after: PoolOutlook) -> list[Gain]:
    """Fewer failures or more hours count even while the rate stands: the next failure would weigh less."""
    applies: dict[Gain, bool] = {
        "rate": is_lower(before.rate, after.rate),
        "failures": after.failures < before.failures,
        # A new failure brings its device's hours with it, and is no gain.
        "hours": is_lower(after.hours, before.hours) and after.failures <= before.failures,
    }
    return [gain for gain, holds in applies.items() if holds]


def is_postponed(before: PlanOutlook, after: PlanOutlook | None) -> bool:
    """None is a retired plan. A deferral can hold the due date still while the test after it is put off."""
    return (
        after is None
        or after.due_on > before.due_on
        or after.counted_from > before.counted_from
        or after.interval_months > before.interval_months
    )


def takes_past_limit(before: Figure, after: Figure, *, limit: float) -> bool:
    """Whether a change leaves a figure at or past its limit, and worse than it was. No figure is within no limit.

    >>> [takes_past_limit(before, 0.02, limit=0.01) for before in (0.005, 0.015, 0.02, 0.03)]
    [True, True, False, False]
    """
    return after is None or (after >= limit and is_lower(after, before))
