"""From a file's bytes to its text."""

import codecs
from pathlib import Path

from flask_babel import gettext as _

from proofbook.errors import BadInput

LARGEST_FILE_BYTES = 2_000_000


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE_BYTES + 1)
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}.") from error
    if len(content) > LARGEST_FILE_BYTES:
        raise BadInput(f"{path}: " + _("The file is larger than %(n)d MB.", n=LARGEST_FILE_BYTES // 10**6))
    return decode(content)


def decode(content: bytes) -> str:
    """Editors on Windows save UTF-16, UTF-8 with a byte-order mark, or Windows-1252."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", errors="replace")
    else:
        try:
            text = content.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = content.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")
