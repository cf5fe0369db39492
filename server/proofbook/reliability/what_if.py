"""Trying other votes, devices and intervals on a function, with nothing saved."""

from collections.abc import Mapping
from dataclasses import dataclass

from proofbook.core.pfd import Vote
from proofbook.reliability.calculator import Calculator
from proofbook.reliability.facts import FunctionFacts, GroupFacts, TagFacts


@dataclass(frozen=True, kw_only=True)
class Trial:
    """For one group of devices. None leaves a thing as it is."""

    vote: Vote | None = None
    type_id: str | None = None
    partial_months: int | None = None
    full_months: int | None = None


def _varied(calculator: Calculator, tag: TagFacts, trial: Trial) -> TagFacts:
    if trial.type_id:
        tag = tag._replace(type_id=trial.type_id, pool_id=calculator.types[trial.type_id].pool_id)
    for kind, months in (("full", trial.full_months), ("partial", trial.partial_months)):
        tag = tag.with_interval(kind, months) if months else tag
    return tag


def _voted(group: GroupFacts, vote: Vote) -> GroupFacts:
    """Added channels are like the ones there are. A maker's figure was declared for the old vote."""
    members = (group.members * vote.channels)[: vote.channels]
    return group._replace(needed=vote.needed, members=members, declared_figure=None)


def tried(
    calculator: Calculator, function: FunctionFacts, trials: Mapping[int, Trial]
) -> tuple[Calculator, FunctionFacts]:
    """`trials` are by the group's position. The cards of a group's tags follow its vote."""
    tags: dict[str, TagFacts] = {}
    groups = list(function.groups)
    for position, trial in trials.items():
        group = function.groups[position]
        for tag_id, _channel in group.members:
            tags[tag_id] = _varied(calculator, tags.get(tag_id, calculator.tags[tag_id]), trial)
        if trial.type_id:
            groups[position] = group._replace(declared_figure=None)
        for n, other in enumerate(function.groups):
            if trial.vote and (n == position or (other.card_type_id and other.members == group.members)):
                groups[n] = _voted(groups[n], trial.vote)
    return calculator.with_tags(tags.values()), function._replace(groups=tuple(groups))
