"""Settling what each of a file's columns is: as chosen, or else as surely guessed."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from flask_babel import gettext as _

from proofbook.documents.grids import Grid, Heading, find_grid
from proofbook.documents.tables import Column, folded, lacking_message
from proofbook.exchange.importing import Exchange
from proofbook.exchange.mapping.choices import KEPT, LEFT_OUT, Choices
from proofbook.exchange.mapping.fields import RANGE, offered
from proofbook.exchange.mapping.guessing import Guess, Guesser
from proofbook.exchange.mapping.questions import Question, about_rivals, column_option
from proofbook.exchange.mapping.units import unsuitable_unit

_MOST_SAMPLES = 3


@dataclass(frozen=True)
class FileColumn:
    """`guess` is None where a person has chosen."""

    heading: Heading
    cells: list[str]
    key: str
    guess: Guess | None

    @property
    def name(self) -> str:
        return self.heading.name

    @property
    def is_field(self) -> bool:
        return self.key not in (LEFT_OUT, KEPT)

    @property
    def proposal(self) -> str | None:
        """A field that it may be, but is not read as."""
        return self.guess.key if self.guess and not self.guess.is_sure and not self.guess.rival else None

    @property
    def samples(self) -> list[str]:
        return list(dict.fromkeys(filter(None, self.cells[:500])))[:_MOST_SAMPLES]


def grid_of(exchange: Exchange, content: bytes, *, name: str, choices: Choices) -> Grid:
    guesser = Guesser(offered(exchange.columns), exchange.keeps)
    chosen = {folded(heading): key for heading, key in choices.columns.items() if key not in (LEFT_OUT, KEPT)}

    def recognise(text: str) -> str | None:
        return (
            chosen.get(folded(text)) or guesser.key_named_by(text) or (text if exchange.keeps(text) else None)
        )

    return find_grid(
        content,
        name=name,
        recognise=recognise,
        required=[
            column.key
            for column in exchange.columns
            if column.is_required and column.key not in choices.fixed
        ],
        title=choices.sheet,
        heading_row=choices.heading_row,
    )


def heading_like(text: str, grid: Grid) -> str | None:
    """The name of the heading that is spelt so, or nearly."""
    names = [heading.name for heading in grid.headings]
    return (
        text if text in names else next((name for name in names if folded(name) == folded(text) != ""), None)
    )


def columns_of(exchange: Exchange, grid: Grid, choices: Choices) -> list[FileColumn]:
    """Those that have a heading or a cell."""
    fields = offered(exchange.columns)
    decided = {
        name: key
        for text, key in choices.columns.items()
        if (name := heading_like(text, grid)) and key in (*fields, LEFT_OUT, KEPT)
    }
    guesses = Guesser(fields, exchange.keeps).guesses(grid, decided=decided)
    columns = []
    for heading in grid.headings:
        guess = guesses.get(heading.name)
        key = (
            decided[heading.name]
            if guess is None
            else guess.key
            if guess.is_sure or guess.rival
            else LEFT_OUT
        )
        if heading.spellings[0] or any(grid.cells[heading.name]):
            columns.append(FileColumn(heading, grid.cells[heading.name], key, guess))
    return columns


def flaws_of(columns: list[FileColumn], fields: Mapping[str, Column], choices: Choices) -> Iterator[Question]:
    """What must be mended in the choice of columns."""
    holders = defaultdict(list)
    for column in (column for column in columns if column.is_field):
        for key in ("range_low", "range_high") if column.key == RANGE.key else (column.key,):
            holders[key].append(column.name)
        if unit := unsuitable_unit(column.name, fields[column.key]):
            text = _(
                "“%(heading)s” is in %(unit)s, which is not the unit of “%(field)s”.",
                heading=column.name,
                unit=unit,
                field=fields[column.key].label,
            )
            yield Question(text=text, remedy=column_option(column.name, LEFT_OUT))
    rivals = {tuple(names): key for key, names in holders.items() if len(names) > 1}
    yield from (about_rivals(names, fields[key]) for names, key in rivals.items())
    lacking = [
        each for key, each in fields.items() if each.is_required and key not in (*holders, *choices.fixed)
    ]
    if lacking:
        proposed = {column.proposal: column.name for column in columns}
        remedy = " ".join(column_option(proposed.get(each.key, "HEADING"), each.key) for each in lacking)
        yield Question(text=lacking_message(lacking), remedy=remedy)
