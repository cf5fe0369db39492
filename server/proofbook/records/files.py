"""Files in the data folder, named by their hash."""

from proofbook import clock
from proofbook.audit import trail
from proofbook.audit.trail import Actor
from proofbook.records.models import StoredFile
from proofbook.storage.database import db
from proofbook.storage.folder import current_folder


def keep(actor: Actor | None, content: bytes, *, media_type: str) -> StoredFile:
    # The file first: a row must never promise a file that is not there.
    sha256 = current_folder().store(content)
    with trail.transaction():
        known = db.session.get(StoredFile, sha256)
        return known or trail.add(
            actor, StoredFile(id=sha256, media_type=media_type, size=len(content), stored_at=clock.now())
        )
