"""Adding safety functions."""

from collections.abc import Sequence
from dataclasses import dataclass

from flask_babel import gettext as _

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.core.pfd import DEFAULT_BETAS, DEFAULT_MTTR_H, Part
from proofbook.core.sil import Mode
from proofbook.errors import BadInput
from proofbook.plant.function_models import GroupMember, SafetyFunction, VotedGroup
from proofbook.plant.models import DeviceType, Tag


@dataclass(frozen=True, kw_only=True)
class GroupDesign:
    name: str
    part: Part
    needed: int
    members: Sequence[tuple[Tag, int]]
    card_type: DeviceType | None = None
    beta: float | None = None
    beta_d: float | None = None
    mttr_h: float = DEFAULT_MTTR_H
    declared_figure: float | None = None
    declared_interval_months: int | None = None


def _group(position: int, design: GroupDesign) -> VotedGroup:
    if not 1 <= design.needed <= len(design.members):
        raise BadInput(f"{design.name}: " + _("The vote needs more channels than the group has."))
    beta, beta_d = DEFAULT_BETAS[design.part]
    return VotedGroup(
        position=position,
        name=design.name,
        part=design.part,
        needed=design.needed,
        beta=beta if design.beta is None else design.beta,
        beta_d=beta_d if design.beta_d is None else design.beta_d,
        mttr_h=design.mttr_h,
        card_type=design.card_type,
        declared_figure=design.declared_figure,
        declared_interval_months=design.declared_interval_months,
        members=[
            GroupMember(position=n, tag=tag, channel=channel)
            for n, (tag, channel) in enumerate(design.members)
        ],
    )


@trail.transaction()
def add_function(
    actor: User | None,
    *,
    name: str,
    description: str,
    required_sil: int,
    groups: Sequence[GroupDesign],
    mode: Mode = "low-demand",
) -> SafetyFunction:
    function = SafetyFunction(name=name, description=description, required_sil=required_sil, mode=mode)
    function.groups = [_group(position, design) for position, design in enumerate(groups)]
    return trail.add(actor, function)
