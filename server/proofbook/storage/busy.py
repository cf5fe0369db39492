"""Telling a database that is only busy, as during a long import, from one that is broken."""

from collections.abc import Iterator
from contextlib import contextmanager

from flask_babel import gettext as _
from sqlalchemy.exc import OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeout

from proofbook.errors import Busy
from proofbook.storage.database import db

_LOCK_NOT_AVAILABLE = "55P03"


def is_busy(error: Exception) -> bool:
    """The wait for the write lock ran out, or for a connection while all of them waited for that lock."""
    cause = getattr(error, "orig", None)
    return (
        isinstance(error, PoolTimeout)
        or getattr(cause, "sqlite_errorname", "").startswith("SQLITE_BUSY")
        or getattr(cause, "sqlstate", None) == _LOCK_NOT_AVAILABLE
    )


def busy() -> Busy:
    message = _(
        "Proofbook is busy with a long change, such as an import. Nothing was saved: try again in a minute."
    )
    return Busy(message, code="busy")


@contextmanager
def refusing_when_busy() -> Iterator[None]:
    """As a refusal it shows in the form, which keeps what was typed."""
    try:
        yield
    except OperationalError as error:
        if not is_busy(error):
            raise
        db.session.rollback()
        raise busy() from error
