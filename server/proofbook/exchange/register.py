"""The register read once, for an import that names thousands of its rows."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import select

from proofbook.accounts.models import User
from proofbook.plant.device_types import all_types
from proofbook.plant.models import DeviceType, Tag
from proofbook.plant.retiring import set_retired
from proofbook.plant.schedule import whole_tags
from proofbook.storage.database import db


def tags_by_name() -> dict[str, Tag]:
    return {
        tag.name.lower(): tag
        for tag in db.session.scalars(select(Tag).options(*whole_tags()).order_by(Tag.name))
    }


def types_by_name() -> dict[str, DeviceType]:
    return {kind.name.lower(): kind for kind in all_types()}


def yes_or_no(value: object) -> str:
    return "yes" if value else "no"


def set_retired_from(cells: Mapping[str, Any], actor: User | None, row: Any) -> None:
    if cells.get("retired"):
        set_retired(actor, row, cells["retired"] == "yes")
