"""Migrations on a filled plant: the backup of format 1. A new migration is covered with no change here."""

import hashlib
import json
import shutil
import textwrap
import zipfile
from collections import Counter

import pytest
from alembic.script import ScriptDirectory
from sqlalchemy import inspect, text
from sqlalchemy.exc import IntegrityError

from proofbook import resources
from proofbook.backup import tables
from proofbook.backup.restoring import restore
from proofbook.errors import Refusal
from proofbook.storage import migrate
from proofbook.storage.database import engine_for
from proofbook.storage.folder import DataFolder
from tests.support import databases, format_1

BACKUP = format_1.FOLDER / "plant.zip"
APPEND_ONLY = ("audit_entries", "submissions", "decisions", "certificates", "sealed_copies")
PARTIAL_INDEXES = {"ix_records_pending": "'pending'", "ix_records_sent_back": "'sent-back'"}


@pytest.fixture
def data(tmp_path, monkeypatch):
    """Restored and not yet opened, so its schema is that of format 1."""
    folder = tmp_path / "plant"
    for name, value in databases.environment_for(folder).items():
        monkeypatch.setenv(name, value)
    restore(BACKUP, DataFolder(folder))
    return folder


@pytest.fixture
def engine(data):
    engine = engine_for(DataFolder(data))
    yield engine
    engine.dispose()


@pytest.fixture
def add_migration(tmp_path, monkeypatch):
    """Puts a throwaway migration after the real ones."""

    def add(body):
        latest = migrate.latest_revision()
        copy = shutil.copytree(resources.MIGRATIONS, tmp_path / "migrations")
        (copy / "versions" / "9999.py").write_text(
            f"import sqlalchemy as sa\nfrom alembic import op\nrevision = '9999'\ndown_revision = '{latest}'\n"
            f"def upgrade():\n{textwrap.indent(textwrap.dedent(body), '    ')}"
        )
        monkeypatch.setattr(resources, "MIGRATIONS", copy)

    return add


def upgrade(engine, revision="head"):
    with migrate.changing_schema(engine) as connection:
        migrate.upgrade_to(connection, revision)


def counted(rows, columns):
    return Counter(
        json.dumps([row.get(name, "no such column") for name in columns], sort_keys=True) for row in rows
    )


def tables_with_losses(engine):
    """Those that lack a row or a value of the backup. Rows and columns may have been added."""
    with zipfile.ZipFile(BACKUP) as archive:
        names = [
            name[len("tables/") : -len(".jsonl")] for name in archive.namelist() if name.startswith("tables/")
        ]
    found = {}
    with engine.connect() as connection:
        for table in tables.tables_of(connection):
            columns, *rows = map(json.loads, b"".join(tables.lines_of(connection, table)).splitlines())
            found[table.name] = [dict(zip(columns, row, strict=True)) for row in rows]
    assert len(names) > 40
    return [
        name
        for name in names
        if (stored := format_1.backed_up(name))
        and counted(stored, stored[0]) - counted(found.get(name, []), stored[0])
    ]


def foreign_keys(engine):
    return {
        (table, tuple(key["constrained_columns"]), key["referred_table"])
        for (_schema, table), keys in inspect(engine).get_multi_foreign_keys().items()
        for key in keys
    }


def refusal_of(engine, statement):
    with engine.connect() as connection, pytest.raises(IntegrityError) as refused:
        connection.execute(text(statement))
    return str(refused.value.orig).lower()


def index_definitions(engine):
    is_sqlite = engine.dialect.name == "sqlite"
    query = (
        "SELECT name, sql FROM sqlite_master" if is_sqlite else "SELECT indexname, indexdef FROM pg_indexes"
    )
    with engine.connect() as connection:
        return dict(connection.execute(text(query)).all())


def assert_whole(engine, keys_before):
    assert tables_with_losses(engine) == []
    assert foreign_keys(engine) >= keys_before
    assert "foreign key" in refusal_of(engine, "UPDATE tags SET area_id = 'nowhere'")
    if engine.dialect.name == "sqlite":
        with engine.connect() as connection:
            assert connection.execute(text("PRAGMA foreign_key_check")).all() == []
    for table in APPEND_ONLY:
        column = inspect(engine).get_columns(table)[0]["name"]
        for statement in (f"UPDATE {table} SET {column} = {column}", f"DELETE FROM {table}"):
            assert f"{table} is append-only" in refusal_of(engine, statement)
    definitions = index_definitions(engine)
    for name, state in PARTIAL_INDEXES.items():
        assert state in definitions[name].partition(" WHERE ")[2]


def revisions_after_format_1():
    scripts = ScriptDirectory.from_config(migrate.alembic_config())
    return sorted(each.revision for each in scripts.iterate_revisions("head", "0002"))


@pytest.mark.parametrize("revision", ["0002", *revisions_after_format_1()])
def test_migration_loses_nothing_of_format_1(engine, revision):
    keys_before = foreign_keys(engine)
    upgrade(engine, revision)
    assert migrate.revision_of(engine) == revision
    assert_whole(engine, keys_before)


def test_filled_parents_and_evidence_can_be_altered(engine, data, add_migration, proofbook):
    add_migration(
        f"""
        for table in ("tags", "records", *{APPEND_ONLY}):
            with op.batch_alter_table(table) as batch:
                batch.add_column(sa.Column("later", sa.Text()))
            with op.batch_alter_table(table) as batch:
                batch.drop_column("later")
        """
    )
    keys_before = foreign_keys(engine)
    upgrade(engine)
    assert migrate.revision_of(engine) == "9999"
    assert_whole(engine, keys_before)
    assert proofbook("verify", "--data", data, "--against", BACKUP).exit_code == 0


@pytest.mark.filterwarnings("ignore:Skipped unsupported reflection")
def test_alteration_keeps_an_index_on_an_expression_and_drops_only_what_it_is_told_to(engine, add_migration):
    add_migration(
        """
        op.execute("CREATE UNIQUE INDEX ix_lower_id ON records (lower(id))")
        with op.batch_alter_table("records") as batch:
            batch.alter_column("state", existing_type=sa.Text(), nullable=True)
            batch.drop_index("ix_records_pending")
        """
    )
    upgrade(engine)
    definitions = index_definitions(engine)
    assert "lower(" in definitions["ix_lower_id"]
    assert "ix_records_pending" not in definitions


@pytest.mark.parametrize(
    ("last_step", "error"),
    [("raise RuntimeError", RuntimeError), ("op.execute('DELETE FROM areas')", (Refusal, IntegrityError))],
)
def test_migration_that_fails_or_orphans_rows_changes_nothing(engine, add_migration, last_step, error):
    add_migration(
        f"""
        with op.batch_alter_table("audit_entries") as batch:
            batch.drop_column("reason")
        {last_step}
        """
    )
    keys_before = foreign_keys(engine)
    with pytest.raises(error):
        upgrade(engine)
    assert migrate.revision_of(engine) == "0002"
    assert_whole(engine, keys_before)


@pytest.mark.skipif(bool(databases.CLUSTER), reason="PostgreSQL's foreign keys are never off")
def test_link_that_was_broken_before_does_not_stop_an_upgrade(engine, add_migration):
    with engine.connect() as connection:
        connection.exec_driver_sql("PRAGMA foreign_keys=OFF")
        connection.exec_driver_sql("DELETE FROM areas")
        connection.commit()
    add_migration("pass")
    upgrade(engine)
    assert migrate.revision_of(engine) == "9999"


def test_backup_with_orphaned_rows_is_not_restored(proofbook, tmp_path):
    with zipfile.ZipFile(BACKUP) as old, zipfile.ZipFile(tmp_path / "bad.zip", "w") as bad:
        members = {name: old.read(name) for name in old.namelist()}
        no_areas = members["tables/areas.jsonl"].splitlines(keepends=True)[0]
        manifest = json.loads(members["manifest.json"])
        manifest["sha256"]["tables/areas.jsonl"] = hashlib.sha256(no_areas).hexdigest()
        members |= {"tables/areas.jsonl": no_areas, "manifest.json": json.dumps(manifest)}
        for name, content in members.items():
            bad.writestr(name, content)
    result = proofbook("restore", tmp_path / "bad.zip", "--data", tmp_path / "new")
    assert result.exit_code == 1
    assert "areas" in result.stderr
    assert list((tmp_path / "new").iterdir()) == []
