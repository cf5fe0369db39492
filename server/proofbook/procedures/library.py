"""The procedure versions that a plant has."""

from collections.abc import Sequence

from sqlalchemy import select

from proofbook import clock
from proofbook.audit import trail
from proofbook.procedures.files import ProcedureFile, built_in_procedures
from proofbook.procedures.models import ProcedureVersion
from proofbook.storage.database import db

IS_APPROVED = ProcedureVersion.approved_at.is_not(None)


def approved_versions() -> Sequence[ProcedureVersion]:
    query = select(ProcedureVersion).where(IS_APPROVED)
    return db.session.scalars(query.order_by(ProcedureVersion.procedure_id, ProcedureVersion.version)).all()


def version_with_hash(sha256: str) -> ProcedureVersion | None:
    return db.session.scalar(select(ProcedureVersion).where(ProcedureVersion.sha256 == sha256, IS_APPROVED))


def is_current(version: ProcedureVersion) -> bool:
    is_later = (ProcedureVersion.procedure_id == version.procedure_id) & (
        ProcedureVersion.version > version.version
    )
    return db.session.scalar(select(ProcedureVersion.id).where(is_later, IS_APPROVED)) is None


def current_versions() -> dict[str, ProcedureVersion]:
    return {version.procedure_id: version for version in approved_versions()}


@trail.transaction()
def install(file: ProcedureFile) -> ProcedureVersion:
    version = ProcedureVersion(
        procedure_id=file.definition["id"],
        version=file.definition["version"],
        sha256=file.sha256,
        source=file.source,
        definition=file.definition,
        created_at=clock.now(),
        approved_at=clock.now(),
    )
    db.session.add(version)
    db.session.flush()
    trail.log(None, "created", version, after={"sha256": version.sha256})
    return version


@trail.transaction()
def install_built_ins() -> None:
    """Only those that the plant has no version of: an upgrade never alters a procedure in use."""
    known = set(db.session.scalars(select(ProcedureVersion.procedure_id)))
    for file in built_in_procedures():
        if file.definition["id"] not in known:
            install(file)
