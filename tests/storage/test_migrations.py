from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import text

from proofbook.storage.database import Model, db


def test_migrations_give_the_schema_of_the_models(mill):
    assert compare_metadata(MigrationContext.configure(db.session.connection()), Model.metadata) == []


def test_database_is_durable(mill):
    if db.engine.dialect.name == "postgresql":
        assert db.session.scalar(text("SHOW synchronous_commit")) == "on"
        return
    settings = [
        db.session.scalar(text(f"PRAGMA {name}")) for name in ("journal_mode", "synchronous", "foreign_keys")
    ]
    assert settings == ["wal", 2, 1]
