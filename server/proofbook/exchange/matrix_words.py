"""The tags, votes and marks in a matrix's cells and headings, as mills write them."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from proofbook.core.pfd import Vote
from proofbook.documents.tables import folded
from proofbook.matrix.effects import Mark
from proofbook.plant.lookup import TagNames
from proofbook.plant.models import Tag

WRITTEN: dict[Mark, str] = {"needed": "X", "also": "also"}
_PLAIN_MARKS = ("x", "1", "×", "●", "•", "✓", "✔", "■")
_ALSO = ("also", "also acts", "myös")
_BLANKS = ("", "-", "–", "—", "n/a", "no", "ei")
_VOTE = re.compile(r"(?<![\w-])([0-9]{1,2}) ?oo ?([0-9]{1,2})(?!\w)", re.IGNORECASE)
_LIKE_A_TAG = re.compile(
    r"[0-9]*[A-Z]{1,6}[-‐-―_. ]?[0-9]{3,}\S*|[0-9]*[A-Z]{1,6}[-‐-―_][0-9]\S*|[0-9]+[-_][A-Z]{1,6}[-_]?[0-9]\S*"
)
_ENDING = re.compile(r"[A-Z]|[0-9]+[A-Z]?")
_DASHES = "-‐‑‒–—−"
_SPAN_MARK = re.compile(rf"[{_DASHES}…]|\.\.+")
_CONJUNCTION = re.compile(r"\s+(?:ja|sekä|tai|and|or)\s+", re.IGNORECASE)
_UNIT = re.compile(r"m?s|sek|min|V|VAC|VDC|kW|%|m?bar|[kM]?Pa|mm|°C|kpl|pcs")
_SHORTEST_LONE_ENDING = 3
_MOST_WORDS_IN_A_NAME = 4


class Named(NamedTuple):
    """`unknown` are words that look like tags, and are not in the register."""

    tags: list[Tag]
    unknown: list[str]
    vote: Vote | None


def mark_in(text: str) -> Mark | None:
    """Whatever is not known to mean less is needed for safety, which gives the higher PFD."""
    word = text.strip().lower()
    return None if word in _BLANKS else "also" if word in _ALSO else "needed"


def is_plain_mark(text: str) -> bool:
    return text.strip().lower() in (*_PLAIN_MARKS, *_ALSO, *_BLANKS)


def looks_marked(cells: Sequence[str]) -> bool:
    """Whether a column holds marks. One of revision letters or of row numbers does not."""
    marks = {cell.strip().lower() for cell in cells if mark_in(cell)}
    own = marks - {*_PLAIN_MARKS, *_ALSO, "s", "t"}
    return bool(marks) and (not own or ("x" in marks and all(len(mark) == 1 for mark in own)))


def _form_of(name: str) -> str:
    """Where a name has its digits and its letters.

    >>> _form_of("52XV-410b")
    '00AA-000A'
    """
    return re.sub("[0-9]", "0", re.sub("[A-Z]", "A", name.upper()))


def _stem_of(name: str) -> str:
    return re.sub("[0-9]+[A-Z]?$", "", name.upper())


class TagFinder:
    """Finds names among other words, whatever their dashes and spaces."""

    def __init__(self, tags: Iterable[Tag]) -> None:
        self._exact: dict[str, Tag] = {}
        self._loose: dict[str, list[Tag]] = {}
        for tag in tags:
            self._exact[tag.name.lower()] = tag
            self._loose.setdefault(folded(tag.name), []).append(tag)
        self._names = TagNames(self._exact)

    def _whole(self, name: str) -> Tag | None:
        return self._exact.get(self._names.key_of(name.strip()))

    def _one(self, name: str) -> Tag | None:
        alike = self._loose.get(folded(name), []) if re.search("[0-9]", name) else []
        return self._whole(name) or (alike[0] if len(alike) == 1 else None)

    def _lettered(self, stem: str) -> list[Tag]:
        """PT-101 stands for PT-101A, PT-101B and PT-101C, where it is no tag itself."""
        if not stem[-1].isdigit():
            return []
        return [tag for letter in "ABCDEFGH" if (tag := self._one(stem + letter))]

    def _at_start(self, words: Sequence[str]) -> tuple[list[Tag], int]:
        """The tags that the first words name, and how many words that takes."""
        for count in range(min(_MOST_WORDS_IN_A_NAME, len(words)), 0, -1):
            # A dash after a name is no part of it.
            if folded(words[count - 1]) and (tag := self._one(" ".join(words[:count]))):
                return [tag], count
        if span := re.fullmatch(r"(.*[0-9])([A-G])(?:[-–…]|\.\.+)([B-H])", words[0]):
            spanned = [self._one(span[1] + chr(code)) for code in range(ord(span[2]), ord(span[3]) + 1)]
            return list(filter(None, spanned)) if all(spanned) else [], 1
        return self._lettered(words[0]), 1

    def _shortened(self, last: Tag, word: str, *, is_listed: bool, is_next: bool) -> str | None:
        """The whole name that a word stands for after `last`, as in PT-101A/B and “XV-1520, -21”.

        Outside a list, a number or a letter may mean anything, so it must have the form of the last tag's
        own ending, and give a tag that exists.
        """
        ending = word.lstrip(_DASHES).rstrip(".")
        if not _ENDING.fullmatch(ending):
            return None
        name = last.name[: -len(ending)] + ending
        if is_listed or (is_next and word[0] in _DASHES):
            return name
        has_same_form = _form_of(name) == _form_of(last.name)
        is_telling = len(ending) >= _SHORTEST_LONE_ENDING or (is_next and ending.isalpha())
        return name if has_same_form and is_telling and self._one(name) else None

    def _between(self, first: Tag, last: Tag) -> list[Tag]:
        """The tags that “XV-410 … XV-412” takes in besides its ends."""
        if _stem_of(first.name) != _stem_of(last.name):
            return []
        ends = (first.name.lower(), last.name.lower())
        names = sorted(name for name in self._exact if ends[0] < name < ends[1])
        return [self._exact[name] for name in names if _form_of(name) == _form_of(first.name)]

    def _in_words(self, text: str, found: Named) -> None:
        # Each word with what stands before it.
        pairs = re.findall(r"([\s,/+&():]*)([^\s,/+&():]+)", _CONJUNCTION.sub(", ", text))
        words = [word for _before, word in pairs]
        place = 0
        after_tag = False
        is_span = False
        while place < len(words):
            before, word = pairs[place]
            if after_tag and _SPAN_MARK.fullmatch(word):
                is_span = True
                place += 1
                continue
            tags, count = self._at_start(words[place:])
            is_quantity = _UNIT.fullmatch(" ".join(words[place + 1 : place + 2]))
            is_listed = after_tag and before.strip() in (",", "/", "+", "&")
            may_be_short = found.tags and not tags and not is_quantity
            if may_be_short and (
                name := self._shortened(found.tags[-1], word, is_listed=is_listed, is_next=after_tag)
            ):
                tags = list(filter(None, [self._one(name)]))
                found.unknown.extend([] if tags else [name])
            elif not tags and (like := _LIKE_A_TAG.match(" ".join(words[place : place + 2]))):
                found.unknown.append(like[0])
            if is_span and tags:
                found.tags.extend(self._between(found.tags[-1], tags[0]))
            found.tags.extend(tags)
            after_tag = bool(tags)
            is_span = False
            place += count

    def named_in(self, text: str) -> Named:
        if tag := self._whole(text):
            return Named([tag], [], None)
        vote = _VOTE.search(text)
        found = Named([], [], Vote(int(vote[1]), int(vote[2])) if vote else None)
        for part in _VOTE.sub(";", text).split(";"):
            if tag := self._whole(part):
                found.tags.append(tag)
            else:
                self._in_words(part, found)
        return found._replace(tags=list(dict.fromkeys(found.tags)))
