"""Voted groups that functions share. Each function keeps a row of its own, and the rows are kept the same."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count
from typing import Any

from flask_babel import gettext as _
from sqlalchemy import select
from sqlalchemy.orm import selectinload

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.core.sil import Mode
from proofbook.errors import BadInput, Conflict
from proofbook.plant.function_models import GroupMember, OtherEffect, SafetyFunction, VotedGroup
from proofbook.plant.functions import (
    GroupDesign,
    completed,
    designs_of,
    other_mode,
    save_function,
    set_groups,
    shared_designs,
    sharers_of,
    with_group,
)
from proofbook.plant.group_cells import name_for
from proofbook.plant.other_effects import other_effects_of, set_other_effects
from proofbook.storage.database import db


@dataclass(frozen=True)
class Alike:
    """Groups that are the same but for their names, each with its function."""

    key: str
    uses: list[tuple[SafetyFunction, GroupDesign]]

    @property
    def design(self) -> GroupDesign:
        """A shared one if there is one, and of those the one with the commonest name."""
        designs = [design for _function, design in self.uses]
        names = Counter(design.name for design in designs)
        return max(designs, key=lambda design: (design.is_shared, names[design.name]))

    @property
    def functions(self) -> list[SafetyFunction]:
        return list(dict.fromkeys(function for function, _design in self.uses))

    @property
    def is_joined(self) -> bool:
        name = self.design.name
        return all(design.is_shared and design.name == name for _function, design in self.uses)


def with_groups() -> list[Any]:
    """For loading functions whole."""
    return [
        selectinload(SafetyFunction.groups).selectinload(VotedGroup.members).joinedload(GroupMember.tag),
        selectinload(SafetyFunction.other_effects).joinedload(OtherEffect.tag),
    ]


def functions_in_use() -> Sequence[SafetyFunction]:
    query = select(SafetyFunction).where(SafetyFunction.retired_at.is_(None)).options(*with_groups())
    return db.session.scalars(query.order_by(SafetyFunction.name)).all()


def likeness(design: GroupDesign, mode: Mode) -> str:
    """A key that is equal for groups which are the same but for their names."""
    facts = {
        **vars(completed(design)),
        "name": None,
        "is_shared": None,
        "members": sorted((tag.id, channel) for tag, channel in design.members),
        "card_type": design.card_type and design.card_type.id,
        # A declared figure is a PFD in one mode and a PFH in the other.
        "mode": design.declared_figure is not None and mode,
    }
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def alike_groups() -> list[Alike]:
    """Every group of the functions in use, by name."""
    uses = defaultdict(list)
    for function in functions_in_use():
        for design in designs_of(function):
            uses[likeness(design, function.mode)].append((function, design))
    return sorted((Alike(key, each) for key, each in uses.items()), key=lambda alike: alike.design.name)


def disagreeing_groups() -> list[str]:
    """The names of shared groups whose rows differ. There are none, unless the database has been altered."""
    keys = defaultdict(set)
    for function in db.session.scalars(select(SafetyFunction).options(*with_groups())):
        for design in (each for each in designs_of(function) if each.is_shared):
            keys[design.name].add(likeness(design, function.mode))
    return sorted(name for name, found in keys.items() if len(found) > 1)


def cards_of(design: GroupDesign, designs: Sequence[GroupDesign]) -> list[GroupDesign]:
    """Those of `designs` that are this group's I/O cards. Cards go with the smallest group that has their channels."""

    def owner(card: GroupDesign) -> GroupDesign:
        wired = (
            each
            for each in (design, *designs)
            if not each.card_type and set(card.members) <= set(each.members)
        )
        return min(wired, key=lambda each: (len(each.members), each.needed != card.needed))

    members = set() if design.card_type else set(design.members)
    return [
        each
        for each in designs
        if each.card_type and members.issuperset(each.members) and owner(each) is design
    ]


def as_shared(design: GroupDesign) -> GroupDesign:
    """Under its own name, or with a number after it where another shared group has that."""
    names = chain([design.name], (f"{design.name[:190]} ({n})" for n in count(2)))
    candidates = (completed(replace(design, name=name, is_shared=True)) for name in names)
    return next(each for each in candidates if shared_designs([each.name]).get(each.name, each) == each)


def changed_meanwhile() -> Conflict:
    return Conflict(_("The groups have changed since you opened the page. Look at it again."), code="changed")


def _alike_with(key: str, known: Sequence[Alike]) -> Alike:
    for alike in known:
        if alike.key == key:
            return alike
    raise changed_meanwhile()


def _join(actor: User | None, alike: Alike) -> GroupDesign:
    shared = as_shared(alike.design)
    for function in alike.functions:
        joined = [
            shared if likeness(each, function.mode) == alike.key else each for each in designs_of(function)
        ]
        set_groups(actor, function, joined)
    return shared


@trail.transaction()
def join_groups(actor: User | None, *, keys: Collection[str]) -> None:
    """Makes one shared group of each set of groups that are the same. No figure changes."""
    known = alike_groups()
    for key in keys:
        _join(actor, _alike_with(key, known))


@trail.transaction()
def use_group(actor: User | None, *, function: SafetyFunction, key: str) -> None:
    """Adds another function's group with its cards, and shares them with all that have the same."""
    known = alike_groups()
    chosen = _alike_with(key, known)
    if function in chosen.functions:
        raise BadInput(_("The function has this group already."), field="key")
    origin = chosen.functions[0]
    cards = [
        _alike_with(likeness(card, origin.mode), known)
        for card in cards_of(chosen.design, designs_of(origin))
    ]
    for alike in (each for each in (chosen, *cards) if function not in each.functions):
        if likeness(alike.design, function.mode) != alike.key:
            raise other_mode(alike.design)
        set_groups(actor, function, with_group(designs_of(function), _join(actor, alike)))


def _following_card(card: GroupDesign, new: GroupDesign, sharers: Sequence[SafetyFunction]) -> GroupDesign:
    name = (
        name_for(new.tags, card.card_type) if card.name == name_for(card.tags, card.card_type) else card.name
    )
    followed = replace(card, name=name, members=new.members, needed=new.needed)
    if card.is_shared and name == card.name and set(sharers_of(name)) <= set(sharers):
        return followed
    # Under a free name: a function that has these cards without the group keeps them as they are.
    return as_shared(followed) if card.is_shared else followed


def _follow_in_other_effects(actor: User | None, old: GroupDesign, new: GroupDesign) -> None:
    if old.part == "final-element" and set(old.tags) != set(new.tags):
        for function in functions_in_use():
            effects = other_effects_of(function)
            set_other_effects(
                actor, function, [new.tags if set(tags) == set(old.tags) else tags for tags in effects]
            )


@trail.transaction()
def rewrite_shared(actor: User | None, old: GroupDesign, new: GroupDesign) -> None:
    """In every function that shares it. Cards with its channels and its vote follow both."""
    new = replace(new, is_shared=True)
    if new.name != old.name and shared_designs([new.name]):
        raise BadInput(_("The name %(name)s is taken.", name=new.name), field="group")
    is_rewired = (set(old.members), old.needed) != (set(new.members), new.needed)
    sharers = sharers_of(old.name)
    for function in sharers:
        designs = designs_of(function)
        cards = [each for each in cards_of(old, designs) if is_rewired and each.vote == old.vote]
        rewritten = [new if each.is_shared and each.name == old.name else each for each in designs]
        set_groups(
            actor,
            function,
            [_following_card(each, new, sharers) if each in cards else each for each in rewritten],
        )
    _follow_in_other_effects(actor, old, new)


@trail.transaction()
def copy_function(
    actor: User | None, *, original: SafetyFunction, cells: Mapping[str, Any]
) -> SafetyFunction:
    """With the original's groups and effects, and without its risk assessment and its demands."""
    function = save_function(actor, None, cells)
    designs = designs_of(original)
    for design in designs:
        if design.declared_figure is not None and function.mode != original.mode:
            raise other_mode(design)
    set_groups(actor, function, designs)
    set_other_effects(actor, function, other_effects_of(original))
    return function
