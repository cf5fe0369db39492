"""Finding things by name. Letter case never makes two names different, nor do lookalike dashes in a tag's."""

import re
from collections.abc import Iterable
from typing import Any, TypeVar

from flask_babel import gettext as _
from sqlalchemy import func, select

from proofbook.errors import BadInput, Conflict
from proofbook.plant.models import Tag
from proofbook.storage.database import db

Named = TypeVar("Named")


_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff]")
_DASH = re.compile(" ?[-\xad\u2010-\u2015\u2043\u2212\ufe58\ufe63\uff0d] ?")


def tag_key(name: str) -> str:
    """The same for names that look the same.

    >>> tag_key("PT – 101")
    'pt-101'
    """
    return _DASH.sub("-", " ".join(_INVISIBLE.sub("", name).lower().split()))


class TagNames:
    """Matches a name as written to a register's. One that holds two lookalikes keeps both, each by its own spelling."""

    def __init__(self, names: Iterable[str]) -> None:
        self._known = {name.lower() for name in names}
        self._by_key = {tag_key(name): name for name in sorted(self._known, reverse=True)}

    def key_of(self, name: str) -> str:
        """The register's name in lower case, or the `tag_key` of a name that it lacks."""
        if name.lower() in self._known:
            return name.lower()
        key = tag_key(name)
        return key if key in self._known else self._by_key.get(key, key)


def named(model: type[Named], name: str) -> Named | None:
    column: Any = vars(model)["name"]
    found = db.session.scalar(select(model).where(func.lower(column) == name.lower()))
    if found is None and model is Tag:
        key = TagNames(db.session.scalars(select(Tag.name))).key_of(name)
        return db.session.scalar(select(model).where(func.lower(column) == key))
    return found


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
