"""The fields that a column can be given to: an import's own, and two that the mapping turns into those."""

from collections.abc import Sequence

from flask_babel import lazy_gettext
from marshmallow import ValidationError

from proofbook.documents.cells import Name
from proofbook.documents.tables import Column
from proofbook.web.coded import Coded

RANGE = Column("range", lazy_gettext("Range in one cell"), Name())
LAST_RESULT = Column("last_result", lazy_gettext("Result of the last test"), Coded("verdict"))
RESULTS = ("result", LAST_RESULT.key)
# The days that move a due date.
TEST_DAYS = ("tested_on", "last_tested", "full_last_tested")


def offered(columns: Sequence[Column]) -> dict[str, Column]:
    """By their keys, in the order in which a person is offered them."""
    fields = {}
    for column in columns:
        if column.key == "range_low":
            fields[RANGE.key] = RANGE
        fields[column.key] = column
        if column.key == "last_tested":
            fields[LAST_RESULT.key] = LAST_RESULT
    return fields


def value_or_none(column: Column, text: str) -> object:
    try:
        return column.field.read(text) if text else None
    except ValidationError:
        return None
