"""Alembic is the only way in which the schema is created or changed."""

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


@contextmanager
def changing_schema(engine: Engine) -> Iterator[Connection]:
    """One transaction, and one process at a time."""
    with engine.begin() as connection:
        # SQLite's driver would run each CREATE by itself, and a crash would leave half a schema.
        is_sqlite = engine.dialect.name == "sqlite"
        connection.exec_driver_sql(
            "BEGIN IMMEDIATE" if is_sqlite else f"SELECT pg_advisory_xact_lock({_POSTGRESQL_LOCK})"
        )
        yield connection


def upgrade_to(connection: Connection, revision: str) -> None:
    command.upgrade(alembic_config(connection), revision)
