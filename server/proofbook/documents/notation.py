"""What a table shows of its own notation: its decimal mark, and its order of day and month.

A cell that could be read in two ways is read by this evidence, or refused. It is never guessed.
"""

import re
from collections.abc import Iterable

from flask_babel import gettext as _
from marshmallow import ValidationError

from proofbook.documents.cells import SLASHED
from proofbook.documents.sheets import Exact

_EITHER = re.compile(r"[-−+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(
    r"[-−+]?[1-9][0-9]{0,2}(?P<mark>[.,'’])[0-9]{3}((?P=mark)[0-9]{3})*(?P<rest>(?!(?P=mark))[.,][0-9]+)?"
)
_DASHES = re.compile("^[–‐‑]")


class Notation:
    def __init__(self, *, numbers: Iterable[str], dates: Iterable[str], separator: str) -> None:
        typed = (text for text in numbers if not isinstance(text, Exact) and not _EITHER.fullmatch(text))
        self._marks = {
            marks[-1]
            for text in typed
            if (marks := re.findall(r"[.,](?=[0-9])", text)) and marks.count(marks[-1]) == 1
        }
        # Spreadsheets separate by semicolons where the comma is the decimal mark.
        self._marks = self._marks or {"," if separator == ";" else "."}
        pairs = [(int(found[1]), int(found[2])) for found in map(SLASHED.fullmatch, dates) if found]
        self._day_places = {place for pair in pairs for place in (0, 1) if pair[place] > 12}

    def number(self, text: str) -> str:
        if isinstance(text, Exact):
            return text
        text = _DASHES.sub("-", text)
        if either := _EITHER.fullmatch(text):
            if self._marks != {either[1]}:
                readings = {"one": re.sub("[.,]", "", text), "other": text.replace(",", ".") + "0"}
                raise ValidationError(_("Is this %(one)s or %(other)s? Write it so.", **readings))
        elif grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped["mark"], "")
        return text.replace(",", ".") if either else text

    def day(self, text: str) -> str:
        found = SLASHED.fullmatch(text)
        if not found or len(self._day_places) != 1:
            return text
        day, month = (found[1], found[2]) if 0 in self._day_places else (found[2], found[1])
        return f"{day}.{month}.{found[3]}"
