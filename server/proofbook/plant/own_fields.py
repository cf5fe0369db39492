"""The mill's own fields on a tag, such as its location in the maintenance system. They bear on no test or figure."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import func, select

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.plant.models import Tag
from proofbook.storage.database import db

# An export begins their headings with it, so that none is taken for one of Proofbook's columns.
HEADING_PREFIX = "own:"


def is_own_heading(heading: str) -> bool:
    return heading.lower().startswith(HEADING_PREFIX) and bool(heading[len(HEADING_PREFIX) :].strip())


def name_in(heading: str) -> str:
    return " ".join((heading[len(HEADING_PREFIX) :] if is_own_heading(heading) else heading).split())


def merged(old: Mapping[str, str] | None, given: Mapping[str, str]) -> dict[str, str] | None:
    """A blank text clears its field, and one that `given` lacks is kept. Letter case makes no second field."""
    fields = dict(old or {})
    spellings = {name.lower(): name for name in fields}
    for name, text in given.items():
        fields[spellings.setdefault(name.lower(), name)] = text
    return {name: text for name, text in fields.items() if text} or None


@trail.transaction()
def set_own_fields(actor: User | None, tag: Tag, given: Mapping[str, str]) -> None:
    trail.change(actor, tag, {"own_fields": merged(tag.own_fields, given)})


def names_in_use() -> list[str]:
    stored = db.session.scalars(select(Tag.own_fields).where(Tag.own_fields.is_not(None)))
    return sorted({name for fields in stored for name in fields or ()})


def searched_text() -> Any:
    """For a query of tags: the values alone, as a field's name would match every tag."""
    each = func.json_each if db.engine.dialect.name == "sqlite" else func.json_each_text
    fields = each(Tag.own_fields).table_valued("value")
    return select(func.aggregate_strings(fields.c.value, " ")).scalar_subquery()
