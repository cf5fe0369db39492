"""Runs the migrations on the connection that proofbook.storage.migrate hands over."""

from typing import Any

from alembic import context
from alembic.ddl.sqlite import SQLiteImpl
from alembic.operations.batch import ApplyBatchImpl
from sqlalchemy import Table, text

from proofbook.storage.database import Model


class KeepingSQLite(SQLiteImpl):
    """Batch mode alters a table by copying it, dropping it and renaming the copy.

    That loses what SQLAlchemy cannot reflect: triggers, and indexes on expressions. They are made again here.
    Alembic picks this class by its `__dialect__`.
    """

    __dialect__ = "sqlite"

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.unreflected: dict[str, list[str]] = {}

    def prep_table_for_batch(self, batch_impl: ApplyBatchImpl, table: Table) -> None:
        assert self.connection is not None
        attached = self.connection.execute(
            text(
                "SELECT name, sql FROM sqlite_master "
                "WHERE tbl_name = :table AND type IN ('trigger', 'index') AND sql IS NOT NULL"
            ),
            {"table": table.name},
        )
        reflected = {index.name for index in table.indexes}
        self.unreflected[table.name] = [each.sql for each in attached if each.name not in reflected]

    def rename_table(self, old_table_name: str, new_table_name: str, schema: str | None = None) -> None:
        assert self.connection is not None
        super().rename_table(old_table_name, new_table_name, schema)
        for statement in self.unreflected.pop(new_table_name, []):
            self.connection.exec_driver_sql(statement)


context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=Model.metadata,
    render_as_batch=True,
    render_item=context.config.attributes.get("render_item"),
)
with context.begin_transaction():
    context.run_migrations()
