"""An import of the register, as an act for the gate."""

from flask_babel import lazy_gettext

from proofbook.accounts.models import User
from proofbook.changes.acts import Act
from proofbook.exchange import KINDS
from proofbook.exchange.importing import Outcome, import_table


def _import(actor: User | None, *, kind: str, name: str, content: bytes, seen: str | None = None) -> Outcome:
    return import_table(KINDS[kind](actor), content, name=name, seen=seen)


IMPORT = Act("import", lazy_gettext("Import"), _import)
