"""From a file's bytes to its text."""

import codecs
import re
import unicodedata
from pathlib import Path

from flask_babel import gettext as _

from proofbook.errors import BadInput

LARGEST_FILE_BYTES = 2_000_000
# UTF-32's marks begin like UTF-16's.
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8"),
)
# How UTF-8, another alphabet, or ä and ö in a DOS code page or Mac Roman look when read as Windows-1252.
_MISREAD = re.compile(r"Ã[¡-¿„–]|[^\x00-\x7f\s]{4}|[a-z][„Š]|[a-z]”[a-z]|[a-z][b-df-hj-np-tv-z]š\b")


def require_size(content: bytes, *, name: str, largest: int = LARGEST_FILE_BYTES) -> bytes:
    if len(content) > largest:
        raise BadInput(f"{name}: " + _("The file is larger than %(n)d MB.", n=largest // 10**6))
    return content


def read_bytes(path: Path, *, largest: int = LARGEST_FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            return require_size(file.read(largest + 1), name=str(path), largest=largest)
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}.") from error


def read_text(path: Path) -> str:
    return decode(read_bytes(path), name=str(path))


def _stated_encoding(content: bytes) -> str | None:
    for marks, encoding in _MARKS:
        if content.startswith(marks):
            return encoding
    # In UTF-16, every other byte of Latin text is zero.
    start = content[:200]
    for half, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if half.count(0) > 0.8 * len(half) > 0:
            return encoding
    return None


def decode(content: bytes, *, name: str) -> str:
    """Programs on Windows save UTF-16, UTF-8 with or without a byte-order mark, or Windows-1252."""
    stated = _stated_encoding(content)
    try:
        text = content.decode(stated or "utf-8")
    except UnicodeDecodeError:
        text = content.decode(stated or "cp1252", errors="replace")
        if doubt := re.search("\N{REPLACEMENT CHARACTER}", text) or _MISREAD.search(text):
            line = text.count("\n", 0, doubt.start()) + 1
            cause = _("This is not text in UTF-8, UTF-16 or Windows-1252. Save the file as UTF-8.")
            raise BadInput(f"{name}:{line}: {cause}", code="bad-file") from None
    plain = text.lstrip("\N{BYTE ORDER MARK}").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", plain)
