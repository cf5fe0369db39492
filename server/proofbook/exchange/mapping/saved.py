"""Mappings that are saved by name, and knowing a file again by its headings."""

from collections.abc import Sequence

import msgspec
from flask_babel import gettext as _
from sqlalchemy import select

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.documents.grids import Grid
from proofbook.documents.tables import folded
from proofbook.errors import BadInput, Conflict
from proofbook.exchange.mapping.choices import LEFT_OUT, Choices
from proofbook.exchange.mapping.models import SavedMapping
from proofbook.plant.lookup import named
from proofbook.storage.database import db

# Of all the headings in the mapping and the file, the share that both must have.
_LEAST_OVERLAP = 0.7


def saved_mappings(kind: str | None = None) -> Sequence[SavedMapping]:
    chosen = select(SavedMapping).order_by(SavedMapping.name)
    return db.session.scalars(chosen.filter_by(kind=kind) if kind else chosen).all()


def choices_of(mapping: SavedMapping) -> Choices:
    return msgspec.convert(mapping.choices, Choices)


def mapping_named(name: str, kind: str) -> SavedMapping:
    mapping = named(SavedMapping, name)
    if mapping is None or mapping.kind != kind:
        known = ", ".join(each.name for each in saved_mappings(kind)) or "–"
        raise BadInput(
            _("This kind of import has no mapping “%(name)s”. It has: %(names)s.", name=name, names=known),
            code="unknown-mapping",
        )
    return mapping


def _overlap(choices: Choices, grid: Grid) -> float:
    """None at all, if the file lacks a column that the mapping reads."""
    present = {folded(heading.name) for heading in grid.headings if heading.spellings[0]}
    saved = {folded(heading) for heading in choices.columns}
    read = {folded(heading) for heading, key in choices.columns.items() if key != LEFT_OUT}
    return len(present & saved) / len(present | saved) if present and read <= present else 0


def recognised(kind: str, grid: Grid) -> SavedMapping | None:
    overlaps = {mapping: _overlap(choices_of(mapping), grid) for mapping in saved_mappings(kind)}
    fitting = [mapping for mapping, overlap in overlaps.items() if overlap >= _LEAST_OVERLAP]
    return max(fitting, key=lambda mapping: overlaps[mapping], default=None)


@trail.transaction()
def save_mapping(actor: User | None, *, name: str, kind: str, choices: Choices) -> None:
    """In place of the one that has this name."""
    name = " ".join(name.split())
    if not 0 < len(name) <= 200:
        raise BadInput(_("A mapping's name takes 1 to 200 characters."))
    stored = msgspec.json.decode(choices.as_text())
    known = named(SavedMapping, name)
    if known is None:
        trail.add(actor, SavedMapping(name=name, kind=kind, choices=stored))
    elif known.kind != kind:
        raise Conflict(_("The name %(name)s is taken.", name=name), code="name-taken")
    else:
        trail.change(actor, known, {"choices": stored})


@trail.transaction()
def remove_mapping(actor: User, mapping: SavedMapping) -> None:
    trail.log(actor, "removed", mapping)
    db.session.delete(mapping)
