from datetime import datetime

from sqlalchemy import JSON, ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from proofbook.core.evaluate.shapes import Procedure
from proofbook.storage.database import Key, Model, Sha256


class ProcedureVersion(Model):
    """Never changes once it is approved. One without an author came with the program."""

    __tablename__ = "procedure_versions"
    __table_args__ = (UniqueConstraint("procedure_id", "version"),)

    id: Mapped[Key]
    procedure_id: Mapped[str]
    version: Mapped[int]
    sha256: Mapped[Sha256] = mapped_column(unique=True)
    source: Mapped[str]
    definition: Mapped[Procedure] = mapped_column(JSON)
    # Everyone who edited the draft.
    author_ids: Mapped[list[str]]
    created_at: Mapped[datetime]
    approver_id: Mapped[str | None] = mapped_column(ForeignKey("users.id"))
    approved_at: Mapped[datetime | None]

    @property
    def name(self) -> str:
        return f"{self.procedure_id} v{self.version}"

    @property
    def is_built_in(self) -> bool:
        return not self.author_ids
