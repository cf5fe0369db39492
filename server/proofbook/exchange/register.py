"""Reading the register for an import or an export of thousands of rows."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from sqlalchemy import select

from proofbook.accounts.models import User
from proofbook.plant.device_types import all_types
from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.models import DeviceType, Tag
from proofbook.plant.retiring import set_retired
from proofbook.plant.schedule import whole_tags
from proofbook.storage.database import db

Named = TypeVar("Named", Tag, SafetyFunction)
_AT_ONCE = 100


def tags_by_name() -> dict[str, Tag]:
    return {
        tag.name.lower(): tag
        for tag in db.session.scalars(select(Tag).options(*whole_tags()).order_by(Tag.name))
    }


def in_name_order(model: type[Named], *loading: Any) -> Iterator[Named]:
    """A few at a time, so that an export never holds a whole large register."""
    ids = db.session.scalars(select(model.id).order_by(model.name)).all()
    for start in range(0, len(ids), _AT_ONCE):
        chosen = select(model).where(model.id.in_(ids[start : start + _AT_ONCE]))
        yield from db.session.scalars(chosen.options(*loading).order_by(model.name)).all()


def types_by_name() -> dict[str, DeviceType]:
    return {kind.name.lower(): kind for kind in all_types()}


def yes_or_no(value: object) -> str:
    return "yes" if value else "no"


def set_retired_from(cells: Mapping[str, Any], actor: User | None, row: Any) -> None:
    if cells.get("retired"):
        set_retired(actor, row, cells["retired"] == "yes")
