"""A safety function as a series of voted groups: its figure, and the SIL that it achieves."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from proofbook.core import sil
from proofbook.core.pfd import Channel, Part, Vote, group_pfd, group_pfh

Binding = Literal["pfd", "architecture", "device"]
Caution = Literal["beyond-equations", "beyond-declared-interval"]


class Declared(NamedTuple):
    """A maker's PFD or PFH for a whole group. It holds for test intervals up to `valid_for_h`."""

    figure: float
    valid_for_h: float
    # The figure no longer holds, as with a channel down: the group's is at least what the equations give.
    is_degraded: bool = False

    def figure_at(self, interval_h: float, *, failures_to_defeat: int) -> float:
        """figure · (T/Tdeclared)^r beyond the declared interval: no term of the equations grows faster.

        >>> Declared(figure=0.001, valid_for_h=8760).figure_at(17520, failures_to_defeat=2)
        0.004
        """
        return min(1.0, self.figure * max(1.0, interval_h / self.valid_for_h) ** failures_to_defeat)


class Member(NamedTuple):
    channel: Channel
    sff_percent: float | None = None
    element_type: str = "B"
    sil_limit: int | None = None

    @property
    def assured_sff_percent(self) -> float:
        """Where the maker states none, the detected share of dangerous failures: a lower bound."""
        if self.sff_percent is not None:
            return self.sff_percent
        lambda_d = self.channel.lambda_du + self.channel.lambda_dd
        return 100 * self.channel.lambda_dd / lambda_d if lambda_d else 0.0


class Group(NamedTuple):
    name: str
    part: Part
    vote: Vote
    members: tuple[Member, ...]
    beta: float
    beta_d: float
    declared: Declared | None = None
    # None takes annex B's view: a detected fault trips the plant in high demand, and not in low demand.
    detected_fault_trips: bool | None = None
    # A risk that the equations do not see, such as doubt on the partners of a failed channel.
    added_figure: float = 0.0

    def trips_on_detected_fault(self, mode: sil.Mode) -> bool:
        return mode == "high-demand" if self.detected_fault_trips is None else self.detected_fault_trips

    @property
    def failures_to_defeat(self) -> int:
        """r = N-M+1 of the group as built. Members that are down count, so that losing one never helps."""
        return max(self.vote.channels, len(self.members)) - self.vote.needed + 1


class GroupResult(NamedTuple):
    group: Group
    figure: float
    worst: Member
    architecture_sil: int
    device_sil: int
    cautions: tuple[Caution, ...]


class Verification(NamedTuple):
    """`figure` is a PFD in low demand and a PFH in high demand. `sil` is its band alone."""

    figure: float
    sil: int
    achieved_sil: int
    binds: Binding
    groups: tuple[GroupResult, ...]
    # It failed on a real demand, whatever its groups seem to give.
    has_failed: bool = False

    def figure_of(self, part: Part) -> float:
        return min(1.0, sum(result.figure for result in self.groups if result.group.part == part))

    @property
    def has_figure(self) -> bool:
        """The figure is NaN where a failure rate is missing."""
        return not math.isnan(self.figure)

    @property
    def is_protected(self) -> bool:
        return not self.has_failed and all(result.group.vote.fault_tolerance >= 0 for result in self.groups)


def _figure(group: Group, channel: Channel, mode: sil.Mode) -> float:
    equation = group_pfd if mode == "low-demand" else group_pfh
    computed = equation(
        group.vote,
        channel,
        beta=group.beta,
        beta_d=group.beta_d,
        detected_fault_trips=group.detected_fault_trips,
    )
    if group.declared is None or group.vote.fault_tolerance < 0:
        return computed
    declared = group.declared.figure_at(channel.test_interval_h, failures_to_defeat=group.failures_to_defeat)
    return max(declared, computed) if group.declared.is_degraded else declared


def _cautions(group: Group) -> tuple[Caution, ...]:
    channels = [member.channel for member in group.members]
    declared = group.declared
    cautions: list[Caution] = []
    if declared and any(each.test_interval_h > declared.valid_for_h for each in channels):
        cautions.append("beyond-declared-interval")
    uses_equations = declared is None or declared.is_degraded
    if uses_equations and any(each.is_beyond_equations for each in channels):
        cautions.append("beyond-equations")
    return tuple(cautions)


@lru_cache(maxsize=2000)
def _verify_unnamed(group: Group, mode: sil.Mode, route: sil.Route) -> GroupResult:
    """A plant has thousands of groups, and few that differ in more than their names."""
    # A group of unlike members takes its worst member's figures.
    worst = max(group.members, key=lambda member: _figure(group, member.channel, mode))
    return GroupResult(
        group=group,
        figure=min(1.0, _figure(group, worst.channel, mode) + group.added_figure),
        worst=worst,
        architecture_sil=min(
            sil.architecture_limit(
                fault_tolerance=group.vote.fault_tolerance,
                route=route,
                mode=mode,
                sff_percent=member.assured_sff_percent,
                element_type=member.element_type,
            )
            for member in group.members
        ),
        device_sil=min(member.sil_limit or sil.HIGHEST_SIL for member in group.members),
        cautions=_cautions(group),
    )


def verify_group(group: Group, mode: sil.Mode, route: sil.Route) -> GroupResult:
    return _verify_unnamed(group._replace(name=""), mode, route)._replace(group=group)


def verify(groups: Sequence[Group], *, mode: sil.Mode, route: sil.Route) -> Verification:
    return in_series(tuple(verify_group(group, mode, route) for group in groups), mode)


def in_series(results: tuple[GroupResult, ...], mode: sil.Mode) -> Verification:
    """The figure is the sum over the groups. The SIL is the lowest that figure, route and devices allow."""
    figure = min(1.0, sum(result.figure for result in results)) if results else 1.0
    allowed: dict[Binding, int] = {
        "pfd": sil.band(figure, mode),
        "architecture": min((result.architecture_sil for result in results), default=0),
        "device": min((result.device_sil for result in results), default=0),
    }
    binds = min(allowed, key=lambda limit: allowed[limit])
    return Verification(
        figure=figure, sil=allowed["pfd"], achieved_sil=allowed[binds], binds=binds, groups=results
    )
