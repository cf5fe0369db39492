"""Guessing each column's field from its heading and its cells."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from itertools import islice

from proofbook.documents.cells import SLASHED, Day, Months, Name, Rate
from proofbook.documents.fields import Quantity, Reading
from proofbook.documents.grids import Grid, Heading
from proofbook.documents.limits import split_comparison
from proofbook.documents.tables import Column, columns_by_spelling, folded
from proofbook.documents.units import is_range
from proofbook.exchange.mapping import vocabulary
from proofbook.exchange.mapping.choices import KEPT, LEFT_OUT
from proofbook.exchange.mapping.fields import RANGE, RESULTS, value_or_none
from proofbook.exchange.mapping.units import split_unit, suits, unsuitable_unit
from proofbook.web.coded import Coded

_SAMPLE_SIZE = 100
_TAG = re.compile(r"[0-9A-Z._-]*[A-Z]{1,5}[-–_ .]?[0-9]{2,6}[0-9A-Z._-]*")
_WITH_PERIOD = re.compile(r"[0-9.,]+ ?(v|kk|y|years?|months?|vuotta|vuosi)\.?", re.IGNORECASE)
_SHORTEST_TELLING_WORD = 6


class Evidence(IntEnum):
    """For a column being a field. The strongest first."""

    OWN_NAME = 0
    USUAL = 1
    SECOND_BEST = 2
    DOUBTFUL = 3
    PART_OF_HEADING = 4
    CELLS = 5


@dataclass(frozen=True)
class Guess:
    """`key` is a field's, or LEFT_OUT or KEPT. A `rival` is the heading of a column with as good a claim."""

    key: str
    is_sure: bool
    evidence: Evidence = Evidence.OWN_NAME
    rival: str = ""


def _most(cells: Sequence[str], test: Callable[[str], object]) -> bool:
    """Half will do."""
    return sum(bool(test(cell)) for cell in cells) * 2 >= len(cells) > 0


def _is_readable(column: Column, text: str) -> bool:
    """Leniently: what the marks of a date or a number mean is settled later."""
    if isinstance(column.field, Day) and SLASHED.fullmatch(text):
        return True
    if isinstance(column.field, Reading | Quantity):
        return bool(re.match(r"[-−–+±<≤ ]*[.,]?[0-9]", split_comparison(text)[1])) and not is_range(text)
    return value_or_none(column, text) is not None


def _fits(column: Column, cells: Sequence[str]) -> bool:
    if column is RANGE:
        return _most(cells, is_range)
    if column.key == "area":
        return not _most(cells, is_range)
    if column.key == "model":
        return _most(cells, lambda cell: re.search("[0-9]", cell))
    return _most(cells, lambda cell: _is_readable(column, cell))


def _is_told_by_cells(column: Column, cells: Sequence[str]) -> bool:
    if column.key == "tag":
        return _most(cells, _TAG.fullmatch)
    if column.key == "test_interval_months":
        return _most(cells, _WITH_PERIOD.fullmatch)
    if column.key in ("kind", "vote", "range", *RESULTS):
        return _fits(column, cells) and not _most(cells, lambda cell: len(cell) < 2)
    return False


class Guesser:
    def __init__(self, fields: Mapping[str, Column], keeps: Callable[[str], bool]) -> None:
        """`keeps` says of a heading whether the import takes its column as it is."""
        self._fields = fields
        self._keeps = keeps
        self._known = {
            spelling: [(Evidence.OWN_NAME, column)]
            for spelling, column in columns_by_spelling([*fields.values()]).items()
            if column is not RANGE
        }
        for evidence, headings in (
            (Evidence.USUAL, vocabulary.USUAL),
            (Evidence.SECOND_BEST, vocabulary.SECOND_BEST),
            (Evidence.DOUBTFUL, vocabulary.DOUBTFUL),
        ):
            for key in (key for key in headings if key in fields):
                for heading in headings[key].split(","):
                    self._known.setdefault(folded(heading), []).append((evidence, fields[key]))
        self.named_by = cache(self._named_by)

    def _named_by(self, text: str) -> list[tuple[Evidence, Column]]:
        if found := self._known.get(folded(text)):
            return found
        stem, unit = split_unit(text)
        return [
            (max(evidence, Evidence.USUAL if suits(unit, column) else Evidence.DOUBTFUL), column)
            for evidence, column in self._known.get(folded(stem), ())
            if suits(unit, column) or text.endswith((")", "]"))
        ]

    def key_named_by(self, text: str) -> str | None:
        """For finding the row of headings."""
        return next(
            (column.key for evidence, column in self.named_by(text) if evidence < Evidence.DOUBTFUL), None
        )

    def _by_heading(self, heading: Heading, cells: Sequence[str]) -> Iterator[Guess]:
        for place, text in enumerate(heading.spellings):
            # Half of a heading, such as “Interval” under “Full test”, yields to a whole one.
            least = Evidence.SECOND_BEST if place else Evidence.OWN_NAME
            named = self.named_by(text)
            if any(column.key == "area" for _evidence, column in named) and _most(cells, is_range):
                # In Finnish, one word is both.
                named = [(Evidence.USUAL, RANGE)] if RANGE.key in self._fields else []
            for evidence, column in named:
                # Left out, these would give a longer interval or credit a failed test.
                is_vital = isinstance(column.field, Months) or column.key in RESULTS
                is_plain = isinstance(column.field, Name) and column is not RANGE and len(named) == 1
                is_sound = evidence is Evidence.OWN_NAME or (
                    evidence < Evidence.DOUBTFUL and (is_vital or is_plain or _fits(column, cells))
                )
                is_sure = is_sound and not unsuitable_unit(heading.name, column)
                has_own_words = isinstance(column.field, Coded) or is_plain
                if is_sure and (cells or evidence is Evidence.OWN_NAME or column.key in ("tag", *RESULTS)):
                    yield Guess(column.key, True, max(evidence, least))
                elif cells and (evidence < Evidence.DOUBTFUL or has_own_words or _fits(column, cells)):
                    yield Guess(column.key, False, Evidence.DOUBTFUL)
            if named:
                return

    def _by_hints(self, heading: Heading, cells: Sequence[str]) -> Iterator[Guess]:
        whole = folded(heading.spellings[0])
        for spelling, named in self._known.items():
            if len(spelling) >= _SHORTEST_TELLING_WORD and spelling in whole:
                for evidence, column in named:
                    is_telling = isinstance(column.field, Day | Months | Rate | Reading) or column is RANGE
                    if is_telling and evidence < Evidence.DOUBTFUL and _fits(column, cells):
                        yield Guess(column.key, False, Evidence.PART_OF_HEADING)
        for column in self._fields.values():
            if _is_told_by_cells(column, cells):
                yield Guess(column.key, False, Evidence.CELLS)

    def _candidates(self, heading: Heading, column: Sequence[str]) -> list[Guess]:
        cells = list(islice((cell for cell in column if cell.strip("-–— ")), _SAMPLE_SIZE))
        found = list(self._by_heading(heading, cells))
        if not any(guess.is_sure for guess in found) and any(map(self._keeps, heading.spellings)):
            return [Guess(KEPT, True)]
        return found or list(self._by_hints(heading, cells))

    def guesses(self, grid: Grid, *, decided: Mapping[str, str]) -> dict[str, Guess]:
        """For each column that is not `decided`. No field is given twice."""
        claims = [
            (heading.name, guess)
            for heading in grid.headings
            if heading.name not in decided
            for guess in self._candidates(heading, grid.cells[heading.name])
        ]
        holders = {key: name for name, key in decided.items()}
        guesses: dict[str, Guess] = {}
        for name, guess in sorted(claims, key=lambda claim: (not claim[1].is_sure, claim[1].evidence)):
            if name in guesses:
                continue
            holder = next((holders[key] for key in _overlapping(guess.key) if key in holders), None)
            if holder is None or guess.key == KEPT:
                holders[guess.key] = name
                guesses[name] = guess
            elif _is_rival(guess, guesses.get(holder)) and grid.cells[name] != grid.cells[holder]:
                guesses[name] = Guess(guess.key, False, guess.evidence, rival=holder)
        return {
            heading.name: guesses.get(heading.name, Guess(LEFT_OUT, True))
            for heading in grid.headings
            if heading.name not in decided
        }


def _overlapping(key: str) -> tuple[str, ...]:
    ends = ("range_low", "range_high")
    return (key, *ends) if key == RANGE.key else (key, RANGE.key) if key in ends else (key,)


def _is_rival(guess: Guess, holder: Guess | None) -> bool:
    """Of SAP's two descriptions the first will do. Between two of anything else, a person must choose."""
    is_as_good = (
        holder is not None and holder.is_sure and (holder.key, holder.evidence) == (guess.key, guess.evidence)
    )
    return guess.is_sure and is_as_good and guess.key not in ("description", "area")
