"""Alembic is the only way in which the schema is created or changed."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, Engine

from proofbook import resources
from proofbook.errors import Refusal

# Any number that every Proofbook process agrees on.
_POSTGRESQL_LOCK = 61511


def alembic_config(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(resources.MIGRATIONS).replace("%", "%%"))
    return config


def revision_of(engine: Engine) -> str | None:
    with engine.connect() as connection:
        return MigrationContext.configure(connection).get_current_revision()


def require_known(revision: str) -> None:
    if revision not in {
        script.revision for script in ScriptDirectory.from_config(alembic_config()).walk_revisions()
    }:
        raise Refusal(
            "This plant was last opened by a newer Proofbook. Upgrade the program.", code="newer-data"
        )


def latest_revision() -> str | None:
    return ScriptDirectory.from_config(alembic_config()).get_current_head()


def _broken_links(connection: Connection) -> Counter[str]:
    """How many rows of each table refer to a row that is not there."""
    return Counter(
        f"{row.table} → {row.parent}" for row in connection.exec_driver_sql("PRAGMA foreign_key_check")
    )


@contextmanager
def _changing_sqlite(connection: Connection) -> Iterator[None]:
    """Altering a table drops it for a moment, so foreign keys are checked once, at the end."""
    # This has no effect inside a transaction.
    connection.exec_driver_sql("PRAGMA foreign_keys=OFF")
    try:
        # The driver would run each CREATE by itself, and a crash would leave half a schema.
        connection.exec_driver_sql("BEGIN IMMEDIATE")
        # Damage that was there before must not lock a plant out of its upgrade.
        broken_before = _broken_links(connection)
        yield
        if broken := _broken_links(connection) - broken_before:
            raise Refusal(
                f"Rows would refer to rows that are missing: {', '.join(sorted(broken))}. Nothing was changed.",
                code="bad-database",
            )
        connection.commit()
    finally:
        connection.rollback()
        connection.exec_driver_sql("PRAGMA foreign_keys=ON")


@contextmanager
def changing_schema(engine: Engine) -> Iterator[Connection]:
    """One transaction, and one process at a time."""
    if engine.dialect.name == "sqlite":
        with engine.connect() as connection, _changing_sqlite(connection):
            yield connection
    else:
        with engine.begin() as connection:
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_POSTGRESQL_LOCK})")
            yield connection


def upgrade_to(connection: Connection, revision: str) -> None:
    command.upgrade(alembic_config(connection), revision)
