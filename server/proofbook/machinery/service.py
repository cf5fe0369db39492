"""Making and changing machinery functions."""

from collections.abc import Mapping, Sequence
from typing import Any

from flask_babel import gettext as _
from sqlalchemy import select

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.errors import BadInput
from proofbook.machinery.models import Block, MachineFunction, Subsystem
from proofbook.machinery.rating import figures_of
from proofbook.plant.lookup import require_free
from proofbook.plant.models import Tag
from proofbook.plant.settings import require_past
from proofbook.storage.database import db

_WEAR = ("b10d", "days_per_year", "hours_per_day", "cycle_s")


def served_by(tag: Tag) -> Sequence[MachineFunction]:
    has_tag = (
        select(Subsystem.function_id)
        .outerjoin(Block)
        .where((Subsystem.tag_id == tag.id) | (Block.tag_id == tag.id))
    )
    return db.session.scalars(
        select(MachineFunction).where(MachineFunction.id.in_(has_tag), MachineFunction.retired_at.is_(None))
    ).all()


@trail.transaction()
def save_function(
    actor: User | None, function: MachineFunction | None, values: Mapping[str, Any]
) -> MachineFunction:
    require_free(MachineFunction, values["name"], function, field="name")
    if function is None:
        return trail.add(actor, MachineFunction(**values))
    trail.change(actor, function, dict(values))
    return function


def _next_position(rows: Sequence[Subsystem | Block]) -> int:
    return max((row.position for row in rows), default=0) + 1


@trail.transaction()
def save_subsystem(
    actor: User | None, function: MachineFunction, subsystem: Subsystem | None, values: Mapping[str, Any]
) -> Subsystem:
    is_declared = values.get("declared_pfh") is not None
    if is_declared == bool(values.get("category")):
        raise BadInput(_("Give either a category or a declared PFH."), field="category")
    if values.get("declared_pl") and not is_declared:
        raise BadInput(_("This goes with a declared PFH."), field="declared_pl")
    if is_declared and subsystem and subsystem.blocks:
        raise BadInput(_("A declared subsystem has no blocks. Remove them first."), field="declared_pfh")
    if subsystem is None:
        return trail.add(
            actor,
            Subsystem(position=_next_position(function.subsystems), function=function, blocks=[], **values),
        )
    trail.change(actor, subsystem, dict(values))
    return subsystem


@trail.transaction()
def save_block(
    actor: User | None, subsystem: Subsystem, block: Block | None, values: Mapping[str, Any]
) -> None:
    if subsystem.declared_pfh is not None:
        raise BadInput(_("A declared subsystem has no blocks. Remove them first."))
    for key in _WEAR:
        if bool(values.get(key)) == bool(values.get("mttfd_years")):
            raise BadInput(
                _("Give either an MTTFd, or a B10d with the days, hours and cycle of its use."), field=key
            )
    if values.get("installed_on"):
        require_past(values["installed_on"], field="installed_on")
    if block is None:
        block = trail.add(
            actor, Block(position=_next_position(subsystem.blocks), subsystem=subsystem, **values)
        )
    else:
        trail.change(actor, block, dict(values))
    if figures_of(block).wears_out and not (block.tag or block.installed_on):
        raise BadInput(
            _("This part wears out within 20 years. Give its tag or the day it was fitted."),
            field="installed_on",
        )


@trail.transaction()
def remove(actor: User, row: Subsystem | Block, *, reason: str) -> None:
    for each in [*row.blocks, row] if isinstance(row, Subsystem) else [row]:
        trail.log(actor, "removed", each, reason=reason)
    db.session.delete(row)
