"""From the register's machinery functions to their levels and their parts' replacement dates."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import joinedload

from proofbook.core import performance_level as pl
from proofbook.machinery.models import Block, MachineFunction, Subsystem
from proofbook.plant.models import Tag
from proofbook.storage.database import db


def operations_of(block: Block) -> float:
    return pl.operations_a_year(
        days=block.days_per_year or 0, hours_a_day=block.hours_per_day or 0, cycle_s=block.cycle_s or 1
    )


def figures_of(block: Block) -> pl.Block:
    if block.mttfd_years:
        return pl.Block(name=block.name, mttfd_years=block.mttfd_years, dc=block.dc)
    return pl.wearing_block(
        name=block.name, b10d=block.b10d or 0, operations_per_year=operations_of(block), dc=block.dc
    )


def _design(subsystem: Subsystem) -> pl.Subsystem:
    first, second, test = (
        [figures_of(each) for each in subsystem.blocks if each.channel == name] for name in ("1", "2", "test")
    )
    return pl.Subsystem(
        name=subsystem.name,
        declared_pfh=subsystem.declared_pfh,
        declared_pl=subsystem.declared_pl,
        category=subsystem.category or "B",
        channels=[channel for channel in (first, second) if channel],
        test_channel=test,
        tests_per_demand=subsystem.tests_per_demand or 0,
        is_well_tried=subsystem.is_well_tried,
        ccf_score=sum(pl.CCF_POINTS[each] for each in set(subsystem.ccf)),
        mttfd_cap_years=subsystem.mttfd_cap_years or pl.USUAL_CAP_YEARS,
    )


def rating_of(function: MachineFunction) -> pl.Rating:
    return pl.rate_function(list(map(_design, function.subsystems)))


def whole_functions(*conditions: ColumnElement[bool]) -> Sequence[MachineFunction]:
    subsystems = joinedload(MachineFunction.subsystems)
    loaded = (
        subsystems.joinedload(Subsystem.tag),
        subsystems.joinedload(Subsystem.blocks).joinedload(Block.tag).joinedload(Tag.devices),
    )
    return (
        db.session.scalars(
            select(MachineFunction).where(*conditions).options(*loaded).order_by(MachineFunction.name)
        )
        .unique()
        .all()
    )


def replace_by(block: Block) -> date | None:
    """For a part whose T10d is under the mission time."""
    figures, since = figures_of(block), block.tag.device.installed_on if block.tag else block.installed_on
    if not figures.wears_out or since is None:
        return None
    return since + timedelta(days=int(365 * (figures.t10d_years or 0)))


@dataclass(frozen=True)
class Replacement:
    function: MachineFunction
    block: Block
    due_on: date

    @property
    def name(self) -> str:
        return f"{self.block.tag.name if self.block.tag else self.block.name} ({self.function.name})"


def replacements_due(*, before: date) -> list[Replacement]:
    dated = (
        (function, block, replace_by(block))
        for function in whole_functions(MachineFunction.retired_at.is_(None))
        for block in function.blocks
    )
    return sorted(
        (
            Replacement(function, block, due_on)
            for function, block, due_on in dated
            if due_on and due_on < before
        ),
        key=lambda each: each.due_on,
    )
