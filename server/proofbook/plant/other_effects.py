"""What a function also acts on, without needing it for safety. None of it enters the PFD."""

from collections import defaultdict
from collections.abc import Sequence

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.plant.function_models import OtherEffect, SafetyFunction
from proofbook.plant.models import Tag


def _by_position(function: SafetyFunction) -> dict[int, list[Tag]]:
    effects = defaultdict(list)
    for each in sorted(function.other_effects, key=lambda each: (each.position, each.tag.name)):
        effects[each.position].append(each.tag)
    return effects


def other_effects_of(function: SafetyFunction) -> list[list[Tag]]:
    """Each effect's tags."""
    return list(_by_position(function).values())


@trail.transaction()
def set_other_effects(actor: User | None, function: SafetyFunction, effects: Sequence[Sequence[Tag]]) -> None:
    stored = {position: frozenset(tags) for position, tags in _by_position(function).items()}
    wanted = list(dict.fromkeys(map(frozenset, effects)))
    for row in [each for each in function.other_effects if stored[each.position] not in wanted]:
        trail.log(actor, "removed", row)
        function.other_effects.remove(row)
    new = [tags for tags in wanted if tags not in stored.values()]
    for position, tags in enumerate(new, max(stored, default=0) + 1):
        for tag in sorted(tags, key=lambda tag: tag.name):
            trail.add(actor, OtherEffect(function=function, position=position, tag=tag))
