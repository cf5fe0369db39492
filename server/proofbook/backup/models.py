from datetime import datetime, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Mapped

from proofbook import clock
from proofbook.storage.database import Key, Model, Sha256, db

OLD_AFTER = timedelta(days=7)


class Backup(Model):
    """One that was finished. It holds all that had been stored before `taken_at`."""

    __tablename__ = "backups"

    id: Mapped[Key]
    name: Mapped[str]
    taken_at: Mapped[datetime]
    head_number: Mapped[int]
    head_hash: Mapped[Sha256]


def last_backup() -> Backup | None:
    return db.session.scalar(select(Backup).order_by(Backup.taken_at.desc()).limit(1))


def is_backup_old() -> bool:
    last = last_backup()
    return last is None or last.taken_at < clock.now() - OLD_AFTER
