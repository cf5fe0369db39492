"""Brings the Finnish catalogue up to date with the source, and lists what is still to translate."""

import ast
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

PACKAGE = Path(__file__).resolve().parent.parent / "server" / "proofbook"
FINNISH = PACKAGE / "translations" / "fi" / "LC_MESSAGES" / "messages.po"


# Each with how many of its first arguments are texts.
_TRANSLATORS = {"_": 1, "gettext": 1, "lazy_gettext": 1, "ngettext": 2}


def _in_python(path: Path) -> Iterator[tuple[str, ...]]:
    """Babel's own reader misses some calls inside f-strings."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in _TRANSLATORS:
            yield tuple(ast.literal_eval(each) for each in node.args[: _TRANSLATORS[node.func.id]])


def messages_in_source() -> Catalog:
    found = Catalog()
    for texts in (texts for path in sorted(PACKAGE.rglob("*.py")) for texts in _in_python(path)):
        found.add(texts if len(texts) > 1 else texts[0])
    pattern = "**/templates/**.html"
    for _file, _line, message, *_rest in extract_from_dir(
        PACKAGE, [(pattern, "jinja2.ext:babel_extract")], {pattern: {"silent": "false"}}
    ):
        found.add(message)
    return found


def read_finnish() -> Catalog:
    with FINNISH.open("rb") as file:
        return read_po(file)


def write_finnish(catalogue: Catalog) -> None:
    with FINNISH.open("wb") as file:
        write_po(file, catalogue, width=0, sort_output=True, ignore_obsolete=True)


if __name__ == "__main__":
    finnish = read_finnish()
    finnish.update(messages_in_source(), no_fuzzy_matching=True, update_creation_date=False)
    write_finnish(finnish)
    for each in finnish:
        if each.id and not (all(each.string or ()) and each.string):
            print(each.id)
