"""The procedure versions that a plant has."""

from collections import Counter
from collections.abc import Sequence

from flask_babel import gettext as _
from sqlalchemy import select

from proofbook import clock
from proofbook.audit import trail
from proofbook.core.evaluate.shapes import Procedure
from proofbook.documents.fields import nearest_hint
from proofbook.errors import BadInput
from proofbook.procedures.files import ProcedureFile, built_in_procedures
from proofbook.procedures.models import ProcedureVersion
from proofbook.storage.database import db, forget, remembered
from proofbook.web.formats import in_language

IS_APPROVED = ProcedureVersion.approved_at.is_not(None)


def approved_versions() -> Sequence[ProcedureVersion]:
    """Those that came with the program first, and older before newer."""
    versions = db.session.scalars(select(ProcedureVersion).where(IS_APPROVED))
    return sorted(versions, key=lambda each: (not each.is_built_in, each.procedure_id, each.version))


def _by_hash() -> dict[str, ProcedureVersion]:
    return {each.sha256: each for each in remembered(approved_versions)}


def _latest() -> dict[str, ProcedureVersion]:
    return {each.procedure_id: each for each in remembered(approved_versions)}


def version_with_hash(sha256: str) -> ProcedureVersion | None:
    return remembered(_by_hash).get(sha256)


def is_current(version: ProcedureVersion) -> bool:
    return current_versions()[version.procedure_id] is version


def current_versions() -> dict[str, ProcedureVersion]:
    return remembered(_latest)


def _current_procedures() -> dict[str, Procedure]:
    latest = current_versions()
    return {
        each.procedure_id: each.definition
        for each in remembered(approved_versions)
        if latest[each.procedure_id] is each
    }


def current_procedures() -> dict[str, Procedure]:
    return remembered(_current_procedures)


def procedure_named(procedure_id: str, *, field: str = "procedure") -> Procedure:
    procedures = current_procedures()
    if procedure_id not in procedures:
        cause = _("“%(text)s” is not an approved procedure.", text=procedure_id)
        raise BadInput(f"{cause} {nearest_hint(procedure_id, list(procedures))}", field=field)
    return procedures[procedure_id]


def procedure_title(procedure_id: str) -> str:
    procedure = current_procedures().get(procedure_id)
    return in_language(procedure["title"]) if procedure else procedure_id


def procedure_options() -> list[tuple[str, str]]:
    """A copy that has kept its original's title is told apart by its id."""
    titles = {key: procedure_title(key) for key in current_procedures()}
    uses = Counter(titles.values())
    return sorted(
        ((key, f"{title} ({key})" if uses[title] > 1 else title) for key, title in titles.items()),
        key=lambda option: option[1],
    )


def new_version(file: ProcedureFile) -> ProcedureVersion:
    version = ProcedureVersion(**file.columns, author_ids=[], created_at=clock.now())
    db.session.add(version)
    db.session.flush()
    return version


@trail.transaction()
def install(file: ProcedureFile) -> ProcedureVersion:
    version = new_version(file)
    version.approved_at = clock.now()
    trail.log(None, "created", version, after={"sha256": version.sha256})
    forget()
    return version


@trail.transaction()
def install_built_ins() -> None:
    """Only those that the plant has no version of: an upgrade never alters a procedure in use."""
    known = set(db.session.scalars(select(ProcedureVersion.procedure_id)))
    for file in built_in_procedures():
        if file.definition["id"] not in known:
            install(file)
