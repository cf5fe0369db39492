"""Photos travel apart from their records, named by their hash."""

import hashlib
import io
from collections.abc import Sequence

from flask_babel import gettext as _
from PIL import Image
from sqlalchemy import Select, select

from proofbook.audit import trail
from proofbook.audit.trail import Actor
from proofbook.errors import BadInput
from proofbook.records.models import Record, RecordPhoto, StoredFile
from proofbook.storage.database import db
from proofbook.storage.folder import current_folder

MOST_PIXELS = 60_000_000


def _media_type(content: bytes) -> str:
    try:
        with Image.open(io.BytesIO(content), formats=("JPEG", "PNG")) as image:
            if image.width * image.height > MOST_PIXELS:
                raise Image.DecompressionBombError
            image.load()
            return Image.MIME[image.format or ""]
    except Image.DecompressionBombError as error:
        raise BadInput(_("The photo has more than %(n)d megapixels.", n=MOST_PIXELS // 10**6)) from error
    except (OSError, ValueError, SyntaxError) as error:
        raise BadInput(_("This is not a whole JPEG or PNG image."), code="bad-photo") from error


def store_photo(actor: Actor, content: bytes, *, sha256: str) -> None:
    if hashlib.sha256(content).hexdigest() != sha256:
        raise BadInput(_("The photo was damaged or cut off on its way."), code="wrong-hash")
    media_type = _media_type(content)
    # The file first: a row must never promise a file that is not there.
    current_folder().store(content)
    with trail.transaction():
        if db.session.get(StoredFile, sha256) is None:
            trail.add(actor, StoredFile(id=sha256, media_type=media_type, size=len(content)))


def _missing() -> Select[str]:
    return select(RecordPhoto.sha256).where(RecordPhoto.sha256.not_in(select(StoredFile.id))).distinct()


def missing_photos(record: Record) -> Sequence[str]:
    return db.session.scalars(_missing().where(RecordPhoto.record_id == record.id)).all()


def all_missing_photos() -> Sequence[str]:
    return db.session.scalars(_missing()).all()
