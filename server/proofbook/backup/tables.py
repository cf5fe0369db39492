"""Tables as lines of JSON. The schema is read from the database, so this serves every version of it."""

import base64
from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime
from itertools import islice
from typing import Any

import msgspec
from sqlalchemy import JSON, Connection, Date, DateTime, LargeBinary, MetaData, Table, select

_AT_ONCE = 500
# JSON has no form of its own for these.
_READERS: dict[type, Callable[[str], Any]] = {
    DateTime: datetime.fromisoformat,
    Date: date.fromisoformat,
    LargeBinary: base64.b64decode,
}


def tables_of(connection: Connection) -> list[Table]:
    """Each after those that it refers to."""
    found = MetaData()
    found.reflect(connection)
    return [table for table in found.sorted_tables if table.name != "alembic_version"]


def lines_of(connection: Connection, table: Table) -> Iterator[bytes]:
    """The columns' names, and then a list of values for each row."""
    encoder = msgspec.json.Encoder()
    yield encoder.encode_lines([[str(column.name) for column in table.columns]])
    for rows in connection.execute(select(table), execution_options={"yield_per": _AT_ONCE}).partitions(
        _AT_ONCE
    ):
        yield encoder.encode_lines(map(tuple, rows))


def load(connection: Connection, table: Table, lines: Iterable[bytes]) -> None:
    rows = map(msgspec.json.decode, lines)
    columns = [table.columns[name] for name in next(rows)]
    readers = [
        next((read for kind, read in _READERS.items() if isinstance(column.type, kind)), None)
        for column in columns
    ]
    for column in columns:
        if isinstance(column.type, JSON):
            column.type.none_as_null = True
    while batch := list(islice(rows, _AT_ONCE)):
        connection.execute(
            table.insert(),
            [
                {
                    column.name: read(value) if read and value is not None else value
                    for column, read, value in zip(columns, readers, row, strict=True)
                }
                for row in batch
            ],
        )
