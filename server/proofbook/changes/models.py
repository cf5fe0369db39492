from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from proofbook.reliability.models import Proposal


class ChangeRequest(Proposal):
    """An act that was held back. `study` is its effect. It is "raised" while it has no proposer."""

    __tablename__ = "change_requests"

    act: Mapped[str]
    arguments: Mapped[dict[str, Any]]
    # An import's.
    file_id: Mapped[str | None] = mapped_column(ForeignKey("stored_files.id"))
