"""What the register's forms do, as acts for the gate."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from flask_babel import gettext, lazy_gettext

from proofbook.accounts.models import User
from proofbook.changes.acts import Act
from proofbook.errors import Conflict
from proofbook.machinery import service as machinery
from proofbook.plant import register, risk, sharing
from proofbook.plant.areas import retire_area
from proofbook.plant.device_types import save_device_type
from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.functions import (
    GroupDesign,
    designs_of,
    edit_groups,
    save_function,
    set_groups,
    with_group,
)
from proofbook.plant.group_cells import design_from
from proofbook.plant.lookup import named
from proofbook.plant.models import Area, DeviceType, Plan, Tag
from proofbook.plant.plans import PlanDesign
from proofbook.plant.retiring import set_retired
from proofbook.plant.settings import update_plant
from proofbook.records.replanning import edit_tag, save_plan
from proofbook.reliability.pools import move_to_pool
from proofbook.web.access import EDITORS


def _save_plan(
    actor: User, *, tag: Tag, plan: Plan | None, design: Mapping[str, Any] | None, reason: str
) -> None:
    save_plan(actor, tag, plan, PlanDesign(**design) if design else None, reason=reason)


def _position(function: SafetyFunction, group_id: str) -> int:
    """Any change makes a function's groups anew, so a stale form cannot hit the wrong one."""
    for position, group in enumerate(function.groups):
        if group.id == group_id:
            return position
    raise Conflict(gettext("The function has changed since you opened it. Look at it again."), code="changed")


def _save_group(
    actor: User,
    *,
    function: SafetyFunction,
    group_id: str | None,
    cells: Mapping[str, Any],
    card: DeviceType | None,
) -> None:
    design = design_from(cells, find_tag=lambda name: named(Tag, name), card=card)
    designs = designs_of(function)
    if not group_id:
        set_groups(actor, function, with_group(designs, design))
        return
    position = _position(function, group_id)
    if designs[position].is_shared:
        sharing.rewrite_shared(actor, designs[position], design)
    else:
        designs[position] = design
        set_groups(actor, function, designs)


def _move_group(actor: User, *, function: SafetyFunction, group_id: str, to: str) -> None:
    def move(designs: list[GroupDesign]) -> None:
        position = _position(function, group_id)
        design = designs.pop(position)
        if to == "apart":
            designs.insert(position, replace(design, is_shared=False))
        if to == "earlier":
            designs.insert(max(0, position - 1), design)

    edit_groups(actor, function, move)


def _set_retired(actor: User, *, row: Any, is_retired: bool, reason: str) -> None:
    if isinstance(row, Area):
        retire_area(actor, row, is_retired, reason=reason)
    else:
        set_retired(actor, row, is_retired, reason=reason)


ADD_TAG = Act("add-tag", lazy_gettext("New tag"), edit_tag)
EDIT_TAG = Act("edit-tag", lazy_gettext("Tag"), edit_tag, takes_reason=True)
REPLACE_DEVICE = Act(
    "replace-device",
    lazy_gettext("Replace the device"),
    register.replace_device,
    roles=(*EDITORS, "supervisor"),
    takes_reason=True,
)
SAVE_PLAN = Act("save-plan", lazy_gettext("Test plan"), _save_plan, takes_reason=True)
SAVE_DEVICE_TYPE = Act("save-device-type", lazy_gettext("Device type"), save_device_type)
MOVE_TO_POOL = Act(
    "move-to-pool", lazy_gettext("Move tags to a pool"), move_to_pool, roles=("engineer",), takes_reason=True
)
SAVE_FUNCTION = Act("save-function", lazy_gettext("Safety function"), save_function)
SAVE_GROUP = Act("save-group", lazy_gettext("Group"), _save_group)
MOVE_GROUP = Act("move-group", lazy_gettext("Removing a group"), _move_group)
COPY_FUNCTION = Act("copy-function", lazy_gettext("Copy of a safety function"), sharing.copy_function)
USE_GROUP = Act("use-group", lazy_gettext("Shared group"), sharing.use_group)
JOIN_GROUPS = Act("join-groups", lazy_gettext("Joining groups"), sharing.join_groups)
ASSESS = Act("assess-risk", lazy_gettext("Risk assessment"), risk.assess, roles=("engineer",))
CALIBRATE = Act(
    "calibrate-risk-graph",
    lazy_gettext("Risk graph calibration"),
    risk.calibrate,
    roles=("engineer",),
    takes_reason=True,
)
EDIT_PLANT = Act("edit-plant", lazy_gettext("Plant"), update_plant)
RETIRE = Act("retire", lazy_gettext("Retiring, or putting back in use"), _set_retired, takes_reason=True)
SAVE_MACHINE_FUNCTION = Act(
    "save-machine-function", lazy_gettext("Machinery function"), machinery.save_function
)
SAVE_SUBSYSTEM = Act("save-subsystem", lazy_gettext("Subsystem"), machinery.save_subsystem)
SAVE_BLOCK = Act("save-block", lazy_gettext("Block"), machinery.save_block)
REMOVE_MACHINE_PART = Act(
    "remove-machine-part",
    lazy_gettext("Removing a subsystem or a block"),
    machinery.remove,
    takes_reason=True,
)

ACTS: tuple[Act[Any], ...] = (
    ADD_TAG,
    EDIT_TAG,
    REPLACE_DEVICE,
    SAVE_PLAN,
    SAVE_DEVICE_TYPE,
    MOVE_TO_POOL,
    SAVE_FUNCTION,
    SAVE_GROUP,
    MOVE_GROUP,
    COPY_FUNCTION,
    USE_GROUP,
    JOIN_GROUPS,
    ASSESS,
    CALIBRATE,
    EDIT_PLANT,
    RETIRE,
    SAVE_MACHINE_FUNCTION,
    SAVE_SUBSYSTEM,
    SAVE_BLOCK,
    REMOVE_MACHINE_PART,
)
