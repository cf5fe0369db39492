"""An effect is a group of final elements with its output cards: one column of the matrix."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from proofbook.core.pfd import Part
from proofbook.plant.functions import GroupDesign, with_group
from proofbook.plant.group_cells import name_for
from proofbook.plant.models import DeviceType, Tag
from proofbook.plant.sharing import cards_of

# Needed for safety, and so in the PFD; or only also acts.
Mark = Literal["needed", "also"]
SYMBOLS: dict[Mark | None, str] = {"needed": "●", "also": "○", None: ""}


@dataclass(frozen=True, kw_only=True)
class Effect:
    """`is_new` is for one that no function needs yet, so that its group is only a proposal."""

    key: str
    group: GroupDesign
    cards: Sequence[GroupDesign] = ()
    is_new: bool = False

    @cached_property
    def tags(self) -> frozenset[Tag]:
        return frozenset(self.group.tags)

    @property
    def title(self) -> str:
        return f"{self.group.vote} {self.group.name}" if len(self.group.members) > 1 else self.group.name

    @property
    def description(self) -> str:
        return ", ".join(dict.fromkeys(tag.description for tag in self.group.tags if tag.description))


def group_of(tags: Sequence[Tag], part: Part, *, tolerance: int = 0) -> GroupDesign:
    """Of all their channels. Unless `tolerance` lets some fail, all are needed: no vote gives a higher PFD."""
    members = [(tag, n + 1) for tag in tags for n in range(tag.channel_count)]
    return GroupDesign(name=name_for(tags), part=part, needed=len(members) - tolerance, members=members)


def cards_for(group: GroupDesign, card: DeviceType | None) -> list[GroupDesign]:
    if card is None:
        return []
    name = name_for(group.tags, card)
    return [GroupDesign(name=name, part="logic", needed=group.needed, members=group.members, card_type=card)]


def usual_card(designs: Sequence[GroupDesign], kind: str) -> DeviceType | None:
    """The commonest type of input-card or output-card among these groups."""
    cards = Counter(each.card_type for each in designs if each.card_type and each.card_type.kind == kind)
    return max(cards, key=lambda card: (cards[card], card.name), default=None)


def without_group(designs: Sequence[GroupDesign], group: GroupDesign) -> list[GroupDesign]:
    """And without its cards."""
    gone = [group, *cards_of(group, designs)]
    return [each for each in designs if each not in gone]


def with_wired(designs: Sequence[GroupDesign], wired: Sequence[GroupDesign]) -> list[GroupDesign]:
    """`wired` are a group and then its cards. Input cards go after the sensors, and output cards before their group."""
    group, *cards = wired
    added = with_group(designs, group)
    position = next(n for n, each in enumerate(added) if each is group) + (group.part == "sensor")
    return [*added[:position], *(card for card in cards if card not in designs), *added[position:]]


def new_effect(tags: Sequence[Tag], card: DeviceType | None, *, tolerance: int = 0) -> Effect:
    """No function holds its group, so its key says all that it is."""
    ordered = sorted(tags, key=lambda tag: tag.name)
    group = group_of(ordered, "final-element", tolerance=tolerance)
    key = "+".join([str(tolerance), *(tag.id for tag in ordered)])
    return Effect(key=key, group=group, cards=cards_for(group, card), is_new=True)
