"""Writing without the write lock, to copies of tables that only one connection sees.

Both databases let a temporary table hide a real one of the same name. Each table is copied just before the first
write to it, so those that are only read, such as the records, are never copied.
"""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import Connection, event


class _Copies:
    def __init__(self, connection: Connection, conditions: Mapping[str, str]) -> None:
        self._driver: Any = connection.connection.dbapi_connection
        self._is_sqlite = connection.dialect.name == "sqlite"
        self._conditions = conditions
        self._known: set[str] = set()

    def begin(self) -> None:
        """All that is read from here on is of one moment."""
        if self._is_sqlite:
            # A copy's foreign keys would look for their rows among the copies alone.
            self._driver.execute("PRAGMA foreign_keys=OFF")
            self._driver.execute("PRAGMA temp.cache_size=-20000")
            self._driver.execute("BEGIN")
        else:
            # A prepared statement would go on naming the real table.
            self._driver.prepare_threshold = None
            self._driver.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            self._driver.execute("DEALLOCATE ALL")

    def _copy_on_sqlite(self, table: str, rows: str) -> None:
        run = self._driver.execute
        if run("SELECT 1 FROM sqlite_temp_master WHERE name = ?", [table]).fetchone():
            return
        schema = "SELECT sql FROM main.sqlite_master WHERE tbl_name = ? AND type = ? AND sql IS NOT NULL"
        (definition,) = run(schema, [table, "table"]).fetchone()
        run(definition.replace("CREATE TABLE", "CREATE TEMP TABLE", 1))
        run(f'INSERT INTO temp."{table}" SELECT * FROM main."{table}" WHERE {rows}')
        for (index,) in run(schema, [table, "index"]).fetchall():
            run(index.replace(" INDEX ", " INDEX temp.", 1))

    def _copy_on_postgresql(self, table: str, rows: str) -> None:
        run = self._driver.execute
        if run("SELECT to_regclass(%s)", [f'pg_temp."{table}"']).fetchone()[0]:
            return
        run(f'CREATE TEMP TABLE "copy_of_{table}" (LIKE "{table}" INCLUDING ALL)')
        run(f'INSERT INTO "copy_of_{table}" SELECT * FROM "{table}" WHERE {rows}')
        run(f'ALTER TABLE "copy_of_{table}" RENAME TO "{table}"')
        run(f'ANALYZE pg_temp."{table}"')

    def copy_before_writing(self, *, context: Any, **_statement: Any) -> None:
        if not (context.isinsert or context.isupdate or context.isdelete):
            return
        table = context.compiled.statement.table.name
        if table not in self._known:
            copy = self._copy_on_sqlite if self._is_sqlite else self._copy_on_postgresql
            copy(table, self._conditions.get(table, "true"))
            self._known.add(table)

    def forget(self, *_savepoint: Any) -> None:
        """Rolling back to a savepoint also drops the copies that were made since."""
        self._known.clear()


def write_to_copies(connection: Connection, *, conditions: Mapping[str, str]) -> None:
    """For a connection that has done nothing yet. It is closed, with its copies, when its transaction ends.

    `conditions` are SQL, by table, for those of which only some rows are needed.
    """
    connection.detach()
    copies = _Copies(connection, conditions)
    copies.begin()
    event.listen(connection, "before_cursor_execute", copies.copy_before_writing, named=True)
    event.listen(connection, "rollback_savepoint", copies.forget)
