from typing import Any

from sqlalchemy.orm import Mapped, mapped_column

from proofbook.storage.database import Key, Model


class SavedMapping(Model):
    """How to read one layout of spreadsheet. It is recognised by the headings in its choices."""

    __tablename__ = "mappings"

    id: Mapped[Key]
    name: Mapped[str] = mapped_column(unique=True)
    # Of import, such as "instruments".
    kind: Mapped[str]
    choices: Mapped[dict[str, Any]]
