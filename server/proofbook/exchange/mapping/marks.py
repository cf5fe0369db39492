"""A matrix's marks that do not speak for themselves: a mill's own letters, and those that are struck through."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from flask_babel import gettext as _

from proofbook.documents.grids import Grid
from proofbook.documents.remarks import column_letters, listed
from proofbook.exchange.mapping.questions import STRUCK_ROWS, Question, about_struck_rows
from proofbook.exchange.matrix_words import WRITTEN, is_plain_mark

# What stands for a field's key in --word.
MARK = "mark"
MEANINGS = {"needed": WRITTEN["needed"], "also": WRITTEN["also"], "nothing": ""}

# A row's number and a column's place.
Place = tuple[int, int]


@dataclass(frozen=True, kw_only=True)
class ReadMarks:
    """`cells` has only plain marks once the questions are answered. `questions` includes those asked before."""

    cells: dict[str, list[str]]
    questions: list[Question]
    notes: list[str]


def question_name(text: str) -> str:
    return f"{MARK}:{' '.join(text.casefold().split())}"


def _addresses(places: Sequence[Place]) -> str:
    return listed(f"{column_letters(place)}{row}" for row, place in sorted(places))


def _marks_in(grid: Grid, places: Sequence[int]) -> dict[Place, str]:
    """In a row of only ones and zeros, a zero is no mark."""
    marks = {}
    for line in grid.lines:
        texts = {(line.number, place): str(line.cells[place]) for place in places}
        blank = "0" if set(texts.values()) <= {"0", "1"} else ""
        marks.update({place: text for place, text in texts.items() if text != blank})
    return marks


def _struck(marks: Mapping[Place, str], grid: Grid) -> list[Place]:
    """Of “H X” only a part may be struck through, so such a text is asked about as a mark of its own."""
    remarks = grid.sheet.remarks
    unstruck = {text for place, text in marks.items() if place not in remarks.struck_cells}
    return [
        place
        for place, text in marks.items()
        if place in remarks.struck_cells and (len(text) == 1 or is_plain_mark(text) or text in unstruck)
    ]


def _with_struck_asked(
    asked: Sequence[Question], struck: Sequence[Place], answers: Mapping[str, str]
) -> list[Question]:
    """One answer serves for rows and for marks."""
    texts = [each.text for each in asked if each.name == STRUCK_ROWS]
    texts.append(_("These marks are struck through: %(cells)s.", cells=_addresses(struck)))
    question = replace(about_struck_rows([], answers), text=" ".join(texts))
    return [*(each for each in asked if each.name != STRUCK_ROWS), question]


def _about_mark(text: str, places: Sequence[Place], answers: Mapping[str, str]) -> Question:
    name = question_name(text)
    return Question(
        name=name,
        text=_(
            "What does the mark “%(text)s” mean? It is in %(cells)s.", text=text, cells=_addresses(places)
        ),
        options={
            "needed": _("A trip that is needed for safety, and is in the PFD"),
            "also": _("It also acts, and is not in the PFD"),
            "nothing": _("No trip, such as an alarm only"),
        },
        remedy=" or ".join("--word " + shlex.quote(f"{MARK}:{text}={each}") for each in MEANINGS),
        answer=answers[name] if answers.get(name) in MEANINGS else None,
    )


def read_marks(
    grid: Grid, headings: Sequence[str], *, asked: Sequence[Question], answers: Mapping[str, str]
) -> ReadMarks:
    """`headings` are those of the effects' columns."""
    places = {each.name: place for place, each in enumerate(grid.headings) if each.name in headings}
    marks = _marks_in(grid, list(places.values()))
    questions = list(asked)
    notes = []
    if struck := _struck(marks, grid):
        questions = _with_struck_asked(asked, struck, answers)
        if questions[-1].answer == "skip":
            marks.update(dict.fromkeys(struck, ""))
            notes.append(_("Struck-through marks are read as removed: they are no trips."))
        else:
            notes.append(_("Struck-through marks are read like any others: they are still in force."))

    unknown: dict[str, list[Place]] = {}
    for place, text in marks.items():
        if not is_plain_mark(text):
            unknown.setdefault(question_name(text), []).append(place)
    for alike in unknown.values():
        question = _about_mark(marks[alike[0]], alike, answers)
        questions.append(question)
        marks.update(dict.fromkeys(alike, MEANINGS[question.answer or "needed"]))
    cells = {
        name: [marks.get((line.number, place), "") for line in grid.lines] for name, place in places.items()
    }
    return ReadMarks(cells=cells, questions=questions, notes=notes)
