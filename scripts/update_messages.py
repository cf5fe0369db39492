"""Brings the Finnish catalogue up to date with the source, and lists what is still to translate."""

from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_dir
from babel.messages.pofile import read_po, write_po

PACKAGE = Path(__file__).resolve().parent.parent / "server" / "proofbook"
FINNISH = PACKAGE / "translations" / "fi" / "LC_MESSAGES" / "messages.po"


def messages_in_source() -> Catalog:
    found = Catalog()
    methods = [("**.py", "python"), ("**/templates/**.html", "jinja2.ext:babel_extract")]
    options = {"**/templates/**.html": {"silent": "false"}}
    keywords = {**DEFAULT_KEYWORDS, "lazy_gettext": None}
    for _file, _line, message, _comments, _context in extract_from_dir(PACKAGE, methods, options, keywords):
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
