"""Built-in versions that are newer than a plant's, and taking them all up with one approval."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal

from flask_babel import gettext as _
from sqlalchemy import select

from proofbook import clock
from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.errors import Conflict
from proofbook.procedures.files import ProcedureFile, built_in_procedures
from proofbook.procedures.library import new_version
from proofbook.procedures.models import ProcedureVersion
from proofbook.procedures.stricter import stricter_rules
from proofbook.storage.database import db, forget


@dataclass(frozen=True, kw_only=True)
class NewerBuiltIn:
    """The plant's own work holds it back: an engineer then merges the two in a draft."""

    file: ProcedureFile
    in_use: ProcedureVersion
    held_by: Literal["own-version", "draft"] | None

    @property
    def stricter(self) -> list[str]:
        return stricter_rules(self.in_use.definition, self.file.definition)


def _newer_than(versions: Sequence[ProcedureVersion], file: ProcedureFile) -> NewerBuiltIn | None:
    """`versions` are the plant's of this id, oldest first. With no built-in one, they only share its name."""
    shipped = [each.version for each in versions if each.is_built_in]
    if not shipped or max(shipped) >= file.definition["version"]:
        return None
    in_use = [each for each in versions if each.approved_at][-1]
    if not in_use.is_built_in:
        own = NewerBuiltIn(file=file, in_use=in_use, held_by="own-version")
        return own if own.stricter else None
    has_draft = any(each.approved_at is None for each in versions)
    return NewerBuiltIn(file=file, in_use=in_use, held_by="draft" if has_draft else None)


def newer_built_ins() -> list[NewerBuiltIn]:
    versions = defaultdict(list)
    for each in db.session.scalars(select(ProcedureVersion).order_by(ProcedureVersion.version)):
        versions[each.procedure_id].append(each)
    found = (_newer_than(versions[file.definition["id"]], file) for file in built_in_procedures())
    return [each for each in found if each]


def ready_to_take_up() -> list[NewerBuiltIn]:
    return [each for each in newer_built_ins() if not each.held_by]


def names_by_rule(newer: Sequence[NewerBuiltIn]) -> dict[str, list[str]]:
    """Each stricter rule, with the ids of the procedures that get it."""
    names = defaultdict(list)
    for each in newer:
        for rule in each.stricter:
            names[rule].append(each.in_use.procedure_id)
    return dict(names)


@trail.transaction()
def take_up(actor: User, *, hashes_seen: Collection[str]) -> list[ProcedureVersion]:
    """All that are ready, or none. `hashes_seen` are those of the versions that the supervisor was shown."""
    actor.require("supervisor")
    ready = ready_to_take_up()
    if not ready or set(hashes_seen) != {each.file.sha256 for each in ready}:
        raise Conflict(_("The list has changed since you opened it. Look at it again."), code="changed")
    taken = []
    for each in ready:
        version = new_version(each.file)
        version.approver_id = actor.id
        version.approved_at = clock.now()
        trail.log(
            actor,
            "approved",
            version,
            before={"sha256": each.in_use.sha256},
            after={"sha256": version.sha256},
        )
        taken.append(version)
    forget()
    return taken
