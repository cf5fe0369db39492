"""The database connection, and the column types that all models share."""

import sqlite3
import uuid
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Annotated, Any, TypeVar

from flask_sqlalchemy import SQLAlchemy
from sqlalchemy import (
    JSON,
    ColumnElement,
    DateTime,
    Dialect,
    Engine,
    MetaData,
    String,
    Text,
    TypeDecorator,
    event,
    literal,
    select,
)
from sqlalchemy.orm import DeclarativeBase, Session, SessionTransaction, mapped_column

LOCK_WAIT_MS = 30_000
Value = TypeVar("Value")


class UtcDateTime(TypeDecorator[datetime]):
    """SQLite drops time zones, so times go in as UTC and get their zone back on the way out."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


def new_id() -> str:
    """Random, so that a server restored from a backup never hands out an id that a tablet already knows."""
    return str(uuid.uuid4())


Key = Annotated[str, mapped_column(String(36), primary_key=True, default=new_id)]
Sha256 = Annotated[str, mapped_column(String(64))]
SECRET = {"secret": True}


class Model(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )
    type_annotation_map = {  # noqa: RUF012
        str: Text,
        datetime: UtcDateTime,
        list[str]: JSON,
        dict[str, Any]: JSON,
    }


db = SQLAlchemy(metadata=Model.metadata)


def make_durable(engine: Engine) -> None:
    """A receipt promises that the record survives a power cut."""

    @event.listens_for(engine, "connect")
    def set_up(connection: Any, _pool_entry: Any) -> None:
        if isinstance(connection, sqlite3.Connection):
            for pragma in (
                f"busy_timeout={LOCK_WAIT_MS}",
                "journal_mode=WAL",
                "synchronous=FULL",
                "foreign_keys=ON",
            ):
                connection.execute(f"PRAGMA {pragma}")
            # SQLite's own lower() leaves Ä and Ö alone.
            connection.create_function("lower", 1, lambda text: text and text.lower(), deterministic=True)


def exists(*conditions: ColumnElement[bool]) -> bool:
    return db.session.scalar(select(literal(1)).where(*conditions).limit(1)) is not None


def remembered(read: Callable[[], Value]) -> Value:
    """Calls `read` once in a transaction, for what many rows need and none of them changes."""
    known: dict[Any, Value] = db.session.info.setdefault("remembered", {})
    if read not in known:
        known[read] = read()
    return known[read]


def forget() -> None:
    db.session.info.pop("remembered", None)


@event.listens_for(Session, "after_transaction_end")
def _forget_at_the_end(session: Session, transaction: SessionTransaction) -> None:
    if transaction.parent is None:
        session.info.pop("remembered", None)
