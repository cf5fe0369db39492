from datetime import datetime

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from proofbook.records.models import Record, StoredFile
from proofbook.storage.database import UNAUDITED, Key, Model


class Certificate(Model):
    """Append-only: one for each approval. `name` is its number."""

    __tablename__ = "certificates"
    __table_args__ = (UniqueConstraint("record_id", "decision_number"),)

    id: Mapped[Key]
    serial: Mapped[int] = mapped_column(unique=True)
    name: Mapped[str] = mapped_column(unique=True)
    record_id: Mapped[str] = mapped_column(ForeignKey("records.id"))
    decision_number: Mapped[int]
    issued_at: Mapped[datetime]

    record: Mapped[Record] = relationship()
    copies: Mapped[list["SealedCopy"]] = relationship(
        back_populates="certificate", order_by="SealedCopy.language"
    )

    @property
    def state(self) -> str:
        if len(self.record.decisions) > self.decision_number:
            return "withdrawn"
        return "current" if self.record.state == "approved" else "superseded"


class SealedCopy(Model):
    """Append-only: a certificate's PDF in one language."""

    __tablename__ = "sealed_copies"
    __table_args__ = (UniqueConstraint("certificate_id", "language"),)

    id: Mapped[Key]
    certificate_id: Mapped[str] = mapped_column(ForeignKey("certificates.id"))
    language: Mapped[str]
    file_id: Mapped[str] = mapped_column(ForeignKey("stored_files.id"))

    certificate: Mapped[Certificate] = relationship(back_populates="copies")
    file: Mapped[StoredFile] = relationship()

    @property
    def name(self) -> str:
        return f"{self.certificate.name} {self.language}"


class Job(Model):
    """A protocol or a bundle, while it is being made and after. A protocol is kept for good, as a stored file."""

    __tablename__ = "jobs"

    id: Mapped[Key]
    kind: Mapped[str]
    name: Mapped[str]
    user_name: Mapped[str]
    started_at: Mapped[datetime]
    done: Mapped[int] = mapped_column(default=0, info=UNAUDITED)
    total: Mapped[int] = mapped_column(default=0, info=UNAUDITED)
    heard_at: Mapped[datetime] = mapped_column(info=UNAUDITED)
    sha256: Mapped[str | None]
    problem: Mapped[str] = mapped_column(default="")
