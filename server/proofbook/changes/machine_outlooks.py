"""How each machinery function looks."""

import math
from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

from proofbook.core import performance_level as pl
from proofbook.core.improvement import FunctionOutlook, GroupOutlook
from proofbook.machinery.rating import figures_of, replace_by, whole_functions
from proofbook.reliability.machine_report import MachineState, machine_state, tags_of
from proofbook.reliability.picture import Picture
from proofbook.web.labels import LABELS


class Machine(NamedTuple):
    outlook: FunctionOutlook
    tag_ids: set[str]
    # For the request's page.
    shown: dict[str, Any]


def _rank(level: str | None) -> int:
    return sorted(pl.LEVELS).index(level) + 1 if level else 0


def _groups(state: MachineState, tested: set[str]) -> Iterator[GroupOutlook]:
    """Blocks too, as a cap on the MTTFd or an unfinished subsystem hides them."""
    for subsystem, result in zip(state.function.subsystems, state.rating.subsystems, strict=True):
        yield GroupOutlook(
            name=subsystem.id,
            members={(subsystem.id, subsystem.tag_id)},
            tested={(subsystem.id, subsystem.tag_id)} if subsystem.tag_id in tested else set(),
            figures={"pfh": result.pfh},
            levels={"level": _rank(result.level)},
        )
    for block in state.function.blocks:
        last_day = replace_by(block)
        yield GroupOutlook(
            name=block.id,
            members={(block.id, block.tag_id)},
            tested={(block.id, block.tag_id)} if block.tag_id in tested else set(),
            figures={
                "rate": 1 / figures_of(block).mttfd_years,
                "undetected": 1 - block.dc,
                "urgency": -last_day.toordinal() if last_day else -math.inf,
            },
        )


def _causes(state: MachineState) -> Iterator[Hashable]:
    yield from (("down", tag_id) for tag_id in state.down_tag_ids)
    yield from (("worn", block.id) for block in state.worn)


def _machine(state: MachineState, tested: set[str]) -> Machine:
    function = state.function
    tag_ids = {tag.id for tag in tags_of(function)}
    outlook = FunctionOutlook(
        is_retired=function.retired_at is not None,
        is_complete=state.rating.pfh is not None,
        has_history=not tested.isdisjoint(tag_ids),
        rank=list(LABELS["machine-standing"]).index(state.standing),
        required={"level": _rank(function.required_pl)},
        figures={"pfh": state.rating.pfh},
        levels={"level": _rank(state.rating.level)},
        causes=set(_causes(state)),
        groups=list(_groups(state, tested)),
    )
    shown = {
        "name": function.name,
        "description": function.description,
        "is_retired": outlook.is_retired,
        "required": function.required_pl,
        "level": state.rating.level,
        "pfh": state.rating.pfh,
        "standing": state.standing,
    }
    return Machine(outlook, tag_ids, shown)


def machines_of(picture: Picture, tested: set[str]) -> dict[str, Machine]:
    return {each.id: _machine(machine_state(picture, each), tested) for each in whole_functions()}
