"""One voted group's figure from its members, and a function's from its groups."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from proofbook.core import partners, sil
from proofbook.core.intervals import months_to_hours
from proofbook.core.pfd import Vote
from proofbook.core.verification import (
    Declared,
    Group,
    GroupResult,
    Member,
    Verification,
    in_series,
    verify_group,
)
from proofbook.reliability.facts import FunctionFacts, GroupFacts
from proofbook.reliability.members import MemberState

# "field" is the design with the as-operated rates.
Basis = Literal["design", "field", "operated"]


def _figures_of(member: MemberState, basis: Basis) -> Member:
    if basis != "field":
        return member.design if basis == "design" else member.operated
    channel = member.operated.channel._replace(test_interval_h=member.design.channel.test_interval_h)
    return member.operated._replace(channel=channel)


def _rise(member: MemberState, declared: Declared, basis: Basis, mode: sil.Mode) -> float:
    """Failures in the field raise a maker's figure as they raise the rate above its original one."""
    original = member.device_type.lambda_du
    if original:
        return max(1.0, _figures_of(member, basis).channel.lambda_du / original)
    # With no stated rate, that of a single channel which would give the figure.
    original = 2 * declared.figure / declared.valid_for_h if mode == "low-demand" else declared.figure
    if not (member.evidence and original):
        return 1.0
    weighed = replace(member.evidence, design_lambda_du=original)
    rate = weighed.adopted_lambda_du if basis == "design" else weighed.as_operated
    return max(1.0, (rate or 0.0) / original)


def _has_lost_its_rate(member: MemberState, basis: Basis) -> bool:
    """In the design, that is so once a review has adopted the field's rate."""
    has_adopted = member.design.channel.lambda_du > (member.device_type.lambda_du or 0.0)
    return member.is_refuted and (basis != "design" or has_adopted)


def _declared(
    group: GroupFacts, members: Sequence[MemberState], working: int, basis: Basis, mode: sil.Mode
) -> Declared | None:
    """A maker's figure yields to the equations when a channel is down, or the field has refuted the rate."""
    if group.declared_figure is None:
        return None
    months = group.declared_interval_months
    stated = Declared(
        figure=group.declared_figure,
        valid_for_h=months_to_hours(months)
        if months
        else max(each.design.channel.test_interval_h for each in members),
        is_degraded=working < len(members) or any(_has_lost_its_rate(each, basis) for each in members),
    )
    return stated._replace(figure=stated.figure * max(_rise(each, stated, basis, mode) for each in members))


def _exposure_to_partners(members: Sequence[MemberState]) -> float:
    """The most that any member shares with another's hidden failure. Going down lifts no doubt: only a pass does."""
    shares = (
        required.exposure
        for member in members
        for required in member.tag.required
        for other in members
        if other is not member
        and other.tag.id == required.failed_tag_id
        and required.failed_channel in (None, other.channel)
    )
    return max(shares, default=0.0)


def _group(function: FunctionFacts, group: GroupFacts, members: Sequence[MemberState], basis: Basis) -> Group:
    working = sum(not (each.is_down if basis == "operated" else each.tag.is_retired) for each in members)
    # A card is of no use without its device, but it is the device's group that has failed.
    working = max(working, group.needed) if group.card_type_id else working
    has_partners = basis == "operated" and not group.card_type_id and group.needed < len(members)
    exposure = _exposure_to_partners(members) if has_partners else 0.0
    return Group(
        name=group.name,
        part=group.part,
        vote=Vote(group.needed, working),
        members=tuple(_figures_of(each, basis) for each in members),
        beta=group.beta,
        beta_d=group.beta_d,
        declared=_declared(group, members, working, basis, function.mode),
        detected_fault_trips=group.detected_fault_trips,
        added_figure=exposure
        and partners.doubt(
            beta=group.beta, exposure=exposure, mode=function.mode, demands_per_year=function.demands_per_year
        ),
    )


def group_result(
    function: FunctionFacts, facts: GroupFacts, members: Sequence[MemberState], basis: Basis, route: sil.Route
) -> GroupResult:
    """Where the equations need a rate that is missing, the figure is NaN."""
    group = _group(function, facts, members, basis)
    unrated = [each for each in group.members if math.isnan(each.channel.lambda_du)]
    if not unrated:
        return verify_group(group, function.mode, route)
    stand_ins = tuple(
        each._replace(channel=each.channel._replace(lambda_du=0.0, lambda_dd=0.0))
        if each in unrated
        else each
        for each in group.members
    )
    result = verify_group(group._replace(members=stand_ins), function.mode, route)._replace(group=group)
    needs_no_rate = group.vote.fault_tolerance < 0 or (group.declared and not group.declared.is_degraded)
    return result._replace(figure=result.figure if needs_no_rate else math.nan, worst=unrated[0])


def summed(results: tuple[GroupResult, ...], mode: sil.Mode, *, has_failed: bool) -> Verification:
    """A function that cannot act fails for certain, whether or not its rates are known."""
    total = in_series(results, mode)._replace(has_failed=has_failed)
    if not total.is_protected:
        return total._replace(figure=1.0, sil=0, achieved_sil=0, binds="pfd")
    if any(math.isnan(each.figure) for each in results):
        return total._replace(figure=math.nan, sil=0, achieved_sil=0, binds="pfd")
    return total
