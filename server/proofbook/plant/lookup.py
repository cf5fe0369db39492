"""Finding things by name. Letter case never makes two names different."""

from typing import Any, TypeVar

from flask_babel import gettext as _
from sqlalchemy import func, select

from proofbook.errors import BadInput, Conflict
from proofbook.plant.models import Tag
from proofbook.storage.database import db

Named = TypeVar("Named")


def named(model: type[Named], name: str) -> Named | None:
    column: Any = vars(model)["name"]
    return db.session.scalar(select(model).where(func.lower(column) == name.lower()))


def require_free(model: type[Named], name: str, own: Named | None, *, field: str) -> None:
    if named(model, name) not in (None, own):
        raise Conflict(_("The name %(name)s is taken.", name=name), code="name-taken", field=field)


def unknown_tag(name: str, *, field: str = "tag") -> BadInput:
    return BadInput(
        _("There is no tag %(name)s in the register.", name=name), code="unknown-tag", field=field
    )


def tag_named(name: str, *, field: str = "tag") -> Tag:
    if tag := named(Tag, name):
        return tag
    raise unknown_tag(name, field=field)


def require_channel(tag: Tag, channel: int | None, *, field: str = "channel") -> None:
    if channel is not None and not 1 <= channel <= tag.channel_count:
        raise BadInput(_("%(tag)s has no channel %(n)s.", tag=tag.name, n=channel), field=field)
