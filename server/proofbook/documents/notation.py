"""What a table shows of its own notation: its decimal mark, and its order of day and month.

A cell that could be read in two ways is read by this evidence or the user's answer, or refused. It is never guessed.
"""

import re
from collections.abc import Iterable

from flask_babel import gettext as _

from proofbook.documents.days import SLASHED, could_be_either_way
from proofbook.documents.fields import UnclearDecimalMark
from proofbook.documents.sheets import Exact

# A number among signs and a unit. One with an exponent or with spaces between its thousands is never in doubt.
_NUMBER = re.compile(
    r"(?P<before>[^0-9.,]*)(?P<digits>[0-9][0-9.,'’]*)(?P<after>(?![eE][-−+]?[0-9]|\s[0-9])[^0-9.,].*|)"
)
_EITHER = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(
    r"[1-9][0-9]{0,2}(?P<mark>[.,'’])[0-9]{3}((?P=mark)[0-9]{3})*(?P<rest>(?!(?P=mark))[.,][0-9]+)?"
)
_DASHES = re.compile("^[–‐‑]")
# Spreadsheets separate by semicolons where the comma is the decimal mark. Tabs and the rest show nothing.
_MARK_BY_SEPARATOR = {";": {","}, ",": {"."}}
# So many different numbers with one decimal mark, and none with the other, show that the other parts thousands.
_ENOUGH_TO_SETTLE = 3
_DAY_PLACES = {"day-first": {0}, "month-first": {1}}


def _unclear_mark(text: str) -> str | None:
    """The mark in a number such as 1.600, which may part either decimals or thousands."""
    found = None if isinstance(text, Exact) else _NUMBER.fullmatch(text)
    either = _EITHER.fullmatch(found["digits"]) if found else None
    return either[1] if either else None


def _shown_mark(text: str) -> str | None:
    if isinstance(text, Exact) or _unclear_mark(text):
        return None
    marks = re.findall(r"(?<!\.)[.,](?=[0-9])", text)
    return marks[-1] if marks and marks.count(marks[-1]) == 1 else None


class Notation:
    """`decimal_mark` ("." or ",") and `date_order` ("day-first" or "month-first") are the user's answers."""

    def __init__(
        self,
        *,
        numbers: Iterable[str],
        dates: Iterable[str],
        separator: str,
        decimal_mark: str | None = None,
        date_order: str | None = None,
    ) -> None:
        shown = list(filter(None, map(_shown_mark, set(numbers))))
        is_settled = len(shown) >= _ENOUGH_TO_SETTLE and len(set(shown)) == 1
        self._answered_mark = decimal_mark or (shown[0] if is_settled else None)
        self._marks = set(shown) or _MARK_BY_SEPARATOR.get(separator, set())
        pairs = [(int(found[1]), int(found[2])) for found in map(SLASHED.fullmatch, dates) if found]
        shown_places = {place for pair in pairs for place in (0, 1) if pair[place] > 12}
        self._day_places = _DAY_PLACES[date_order] if date_order else shown_places

    def doubts_number(self, text: str) -> bool:
        """A mark that is not the file's decimal mark is in doubt too, if few numbers show it: people type both."""
        mark = _unclear_mark(text)
        return bool(mark) and not self._answered_mark and self._marks != {mark}

    def takes_as_thousands(self, text: str) -> bool:
        return self._answered_mark is not None and _unclear_mark(text) not in (None, self._answered_mark)

    def doubts_day(self, text: str) -> bool:
        return could_be_either_way(text) and len(self._day_places) != 1

    def number(self, text: str) -> str:
        if isinstance(text, Exact):
            return text
        text = _DASHES.sub("-", text)
        found = _NUMBER.fullmatch(text)
        if not found:
            return text
        digits = found["digits"]
        if self.doubts_number(text):
            whole = found["before"] + re.sub("[.,]", "", digits)
            decimal = found["before"] + digits.replace(",", ".") + "0"
            raise UnclearDecimalMark(
                _("Is this %(one)s or %(other)s? Write it so.", one=whole, other=decimal)
            )
        if (mark := _unclear_mark(text)) and self._answered_mark in (None, mark):
            digits = digits.replace(",", ".")
        elif grouped := _GROUPED.fullmatch(digits):
            digits = digits.replace(grouped["mark"], "")
        return found["before"] + digits + found["after"]

    def day(self, text: str) -> str:
        found = SLASHED.fullmatch(text)
        if not found or len(self._day_places) != 1 or not could_be_either_way(text):
            return text
        day, month = (found[1], found[2]) if 0 in self._day_places else (found[2], found[1])
        return f"{day}.{month}.{found[3]}"
