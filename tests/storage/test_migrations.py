import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import text

from proofbook.errors import Refusal
from proofbook.installation import open_plant
from proofbook.storage.database import Model, db


def test_migrations_give_the_schema_of_the_models(mill):
    assert compare_metadata(MigrationContext.configure(db.session.connection()), Model.metadata) == []


def test_database_is_durable(mill):
    settings = [
        db.session.scalar(text(f"PRAGMA {name}")) for name in ("journal_mode", "synchronous", "foreign_keys")
    ]
    assert settings == ["wal", 2, 1]


def test_older_program_refuses_a_newer_database(mill):
    db.session.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    db.session.commit()
    with pytest.raises(Refusal, match="newer Proofbook"):
        open_plant(mill.folder)
