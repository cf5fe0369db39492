"""Drafts a migration from the difference between the models and the migrations so far."""

import sys
from typing import Any, Literal

from alembic import command
from sqlalchemy import create_engine

import proofbook.app  # noqa: F401  Importing the app registers every model.
from proofbook import resources
from proofbook.storage.database import UtcDateTime
from proofbook.storage.migrate import alembic_config


def render_item(kind: str, item: Any, _context: Any) -> str | Literal[False]:
    """A migration must not import the models, which will change."""
    return "sa.DateTime()" if kind == "type" and isinstance(item, UtcDateTime) else False


with create_engine("sqlite://").begin() as connection:
    config = alembic_config(connection)
    config.attributes["render_item"] = render_item
    command.upgrade(config, "head")
    number = len(list((resources.MIGRATIONS / "versions").glob("*.py"))) + 1
    command.revision(config, message=sys.argv[1], autogenerate=True, rev_id=f"{number:04}")
