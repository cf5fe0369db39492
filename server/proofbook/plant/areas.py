"""The areas that tags are in."""

from collections.abc import Sequence

from flask_babel import gettext as _
from sqlalchemy import select

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.errors import Conflict
from proofbook.plant.lookup import named, require_free
from proofbook.plant.models import Area, Tag
from proofbook.plant.retiring import set_retired
from proofbook.storage.database import db, exists


def area_names() -> Sequence[str]:
    return db.session.scalars(select(Area.name).order_by(Area.name)).all()


@trail.transaction()
def area_named(actor: User | None, name: str) -> Area:
    area = named(Area, name) or trail.add(actor, Area(name=name))
    set_retired(actor, area, False)
    return area


@trail.transaction()
def save_area(actor: User | None, area: Area | None, *, name: str) -> None:
    require_free(Area, name, area, field="name")
    if area:
        trail.change(actor, area, {"name": name})
    else:
        trail.add(actor, Area(name=name))


@trail.transaction()
def retire_area(actor: User | None, area: Area, is_retired: bool, *, reason: str = "") -> None:
    if is_retired and exists(Tag.area_id == area.id, Tag.retired_at.is_(None)):
        raise Conflict(_("The area still has tags in service. Move or retire them first."), code="in-use")
    set_retired(actor, area, is_retired, reason=reason)
