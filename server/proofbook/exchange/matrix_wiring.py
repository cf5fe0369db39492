"""A function's groups from its rows of a matrix. What the matrix does not say is taken at its worst, and noted."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from flask_babel import gettext as _

from proofbook.core.pfd import MOST_CHANNELS, Part, Vote
from proofbook.errors import BadInput
from proofbook.matrix.effects import Mark, cards_for, group_of, with_wired, without_group
from proofbook.matrix.queries import Matrix
from proofbook.plant.function_models import TripDirection
from proofbook.plant.functions import GroupDesign, shared_designs, with_group
from proofbook.plant.models import DeviceType, Tag
from proofbook.plant.sharing import as_shared, cards_of


@dataclass(frozen=True)
class Voted:
    """Tags as a cause's cell or an effect's heading names them."""

    tags: tuple[Tag, ...]
    vote: Vote | None
    trip_direction: TripDirection | None = None

    def has_tags_of(self, group: GroupDesign) -> bool:
        return set(self.tags) == set(group.tags)

    def describes(self, group: GroupDesign) -> bool:
        """A vote may count the tags, where the group counts their channels."""
        vote = self.vote or group.vote
        return (
            self.has_tags_of(group)
            and vote.channels in (len(self.tags), len(group.members))
            and vote.fault_tolerance == group.vote.fault_tolerance
            and self.trip_direction in (None, _direction_of(group))
        )


def _direction_of(group: GroupDesign) -> object:
    """A group that states none has that of its tags, if they agree."""
    own = {tag.parameters.get("trip_direction") for tag in group.tags}
    return group.trip_direction or (own.pop() if len(own) == 1 else None)


def _turned(group: GroupDesign, causes: Sequence[Voted]) -> GroupDesign:
    """A function's own sensors keep their figures and cards when only their direction changes."""
    if group.part != "sensor" or group.is_shared or any(cause.describes(group) for cause in causes):
        return group
    turned = ((cause, replace(group, trip_direction=cause.trip_direction)) for cause in causes)
    return next((each for cause, each in turned if cause.describes(each)), group)


def pooled(causes: Sequence[Voted]) -> list[Voted]:
    """Three rows of one transmitter each, beside one 2oo3, are one group."""
    groups: list[Voted] = []
    for cause in causes:
        last = groups[-1] if groups else None
        is_short = last and last.vote and sum(tag.channel_count for tag in last.tags) < last.vote.channels
        if last and is_short and cause.vote in (None, last.vote):
            first = last.trip_direction or cause.trip_direction
            groups[-1] = replace(
                last,
                tags=tuple(dict.fromkeys(last.tags + cause.tags)),
                trip_direction=first if cause.trip_direction in (None, first) else "both",
            )
        elif cause not in groups:
            groups.append(cause)
    return groups


@dataclass(frozen=True, kw_only=True)
class Wiring:
    """`plant` is the matrix as it was before the import. The cards are those that the file names."""

    plant: Matrix
    input_card: DeviceType | None
    output_card: DeviceType | None
    note: Callable[[str], None]

    def _new_group(self, voted: Voted, part: Part) -> GroupDesign:
        vote = voted.vote
        group = group_of(voted.tags, part, tolerance=vote.fault_tolerance if vote else 0)
        channels = len(group.members)
        if channels > MOST_CHANNELS:
            cause = _("A group has up to %(n)d channels, each of them once.", n=MOST_CHANNELS)
            raise BadInput(f"{group.name}: {cause}")
        if vote and (
            vote.channels not in (channels, len(voted.tags)) or not 1 <= vote.needed <= vote.channels
        ):
            cause = _(
                "The vote is %(vote)s, and the number of these tags' channels is %(n)d.",
                vote=vote,
                n=channels,
            )
            raise BadInput(f"{group.name}: {cause}")
        if vote and vote.channels != channels:
            self.note(
                _(
                    "The vote %(given)s counts the tags of %(name)s. By channel it is %(vote)s, the worst case.",
                    given=vote,
                    name=group.name,
                    vote=group.vote,
                )
            )
        elif channels > 1 and vote is None:
            self.note(
                _(
                    "No vote is given for the channels of %(name)s, so it counts as %(vote)s, the worst case.",
                    name=group.name,
                    vote=group.vote,
                )
            )
        return replace(group, trip_direction=voted.trip_direction)

    def _named_card(self, group: GroupDesign) -> DeviceType | None:
        return self.input_card if group.part == "sensor" else self.output_card

    def _new_wired(self, voted: Voted, part: Part) -> list[GroupDesign]:
        group = self._new_group(voted, part)
        usual = self.plant.input_card if part == "sensor" else self.plant.output_card
        if self._named_card(group) is None:
            self.note(
                _("Where no I/O card is named, the plant's usual one is taken: %(card)s.", card=usual.name)
                if usual
                else _(
                    "No I/O cards are named, so the PFD lacks their share. Name them here, or add them later."
                )
            )
        return [group, *cards_for(group, self._named_card(group) or usual)]

    def _effect(self, voted: Voted) -> list[GroupDesign]:
        """The plant's own where it has one, and of several the one that needs most."""
        known = [
            each
            for each in self.plant.effects
            if not each.is_new and each.group.declared_figure is None and voted.describes(each.group)
        ]
        if not known:
            return list(map(as_shared, self._new_wired(voted, "final-element")))
        effect = max(known, key=lambda each: (each.group.needed, each.group.beta or 0))
        if voted.vote is None and effect.group.vote.fault_tolerance:
            self.note(
                _(
                    "No vote is given for %(name)s, so it keeps the plant's %(vote)s.",
                    name=effect.group.name,
                    vote=effect.group.vote,
                )
            )
        wired = [effect.group, *effect.cards]
        # An earlier row may have changed them.
        now = shared_designs([each.name for each in wired if each.is_shared])
        return [now.get(each.name, each) if each.is_shared else each for each in wired]

    def with_causes(self, designs: list[GroupDesign], causes: Sequence[Voted]) -> list[GroupDesign]:
        designs = [_turned(each, causes) for each in designs]
        sensors = [each for each in designs if each.part == "sensor"]
        all_tags = tuple(dict.fromkeys(tag for each in sensors for tag in each.tags))
        # So an export names a function's several groups of sensors.
        if (
            len(causes) == 1
            and set(causes[0].tags) == set(all_tags)
            and causes[0] == Voted(causes[0].tags, None)
        ):
            return designs
        for group in (each for each in sensors if not any(cause.describes(each) for cause in causes)):
            designs = without_group(designs, group)
        for cause in (each for each in causes if each.tags and not any(map(each.describes, sensors))):
            designs = with_wired(designs, self._new_wired(cause, "sensor"))
        return designs

    def with_effects(
        self, designs: list[GroupDesign], marks: Mapping[Voted, Mark | None]
    ) -> list[GroupDesign]:
        """Final elements that no heading names stay as they are."""
        needed = [voted for voted, mark in marks.items() if mark == "needed"]
        for group in [each for each in designs if each.part == "final-element"]:
            is_headed = any(voted.has_tags_of(group) for voted in marks)
            if is_headed and not any(voted.describes(group) for voted in needed):
                designs = without_group(designs, group)
        for voted in needed:
            if not any(each.part == "final-element" and voted.describes(each) for each in designs):
                designs = with_wired(designs, self._effect(voted))
        return designs

    def with_solver(self, designs: list[GroupDesign], solver: Voted) -> list[GroupDesign]:
        old = [each for each in designs if each.part == "logic" and not each.card_type]
        if any(map(solver.describes, old)):
            return designs
        kept = [each for each in designs if not any(each is group for group in old)]
        return with_group(kept, as_shared(self._new_group(solver, "logic")))

    def with_named_cards(self, designs: list[GroupDesign]) -> list[GroupDesign]:
        """For the groups that have none."""
        for group in [each for each in designs if each.part != "logic" and not cards_of(each, designs)]:
            for card in cards_for(group, self._named_card(group)):
                designs = with_group(designs, as_shared(card) if group.is_shared else card)
        return designs
