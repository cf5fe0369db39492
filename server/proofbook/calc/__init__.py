"""Calculations from a file, with no plant: `proofbook calc`. The formats are in docs/calc.md."""

from pathlib import Path
from typing import Any

from marshmallow import Schema

from proofbook.documents.reader import parse
from proofbook.documents.text import read_text


def read_cases(path: Path, schema: type[Schema]) -> list[Any]:
    """A file holds a list of cases, or a single one."""
    document = parse(read_text(path), name=str(path))
    if not isinstance(document.content, list):
        return [document.load(schema())]
    if not document.content:
        raise document.refusal(1, "The list is empty.")
    return list(document.load(schema(many=True)))
