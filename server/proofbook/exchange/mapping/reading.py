"""Reading a mill's file into an import's table, by a person's choices and the guesses that are sure."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from flask_babel import gettext as _
from marshmallow import ValidationError

from proofbook.core.evaluate.shapes import PASSING
from proofbook.documents.cells import Day, Months, Rate
from proofbook.documents.dittos import without_dittos
from proofbook.documents.grids import Grid
from proofbook.documents.notation import Notation
from proofbook.documents.remarks import listed
from proofbook.documents.sheets import Unreadable
from proofbook.documents.tables import (
    BLANKS,
    Cells,
    Column,
    Row,
    Table,
    cells_where,
    empty_table,
    fill_table,
    is_number,
    notation_of,
)
from proofbook.exchange.importing import Exchange
from proofbook.exchange.mapping import questions, words
from proofbook.exchange.mapping.choices import KEPT, LEFT_OUT, NEW_TYPE, Choices
from proofbook.exchange.mapping.columns import FileColumn, columns_of, flaws_of, grid_of
from proofbook.exchange.mapping.fields import LAST_RESULT, RANGE, RESULTS, TEST_DAYS, offered, value_or_none
from proofbook.exchange.mapping.marks import read_marks
from proofbook.exchange.mapping.questions import Question, Unanswered
from proofbook.exchange.mapping.texts import filled, with_range_split, with_unit
from proofbook.exchange.mapping.units import IN_TAG_UNIT, is_in_fit, measure_in, period_in
from proofbook.exchange.mapping.words import Texts, Word
from proofbook.plant.device_types import all_types

_MARKS = {"point": ".", "comma": ","}


@dataclass(kw_only=True)
class MappedFile:
    grid: Grid
    choices: Choices
    fields: dict[str, Column]
    columns: list[FileColumn]
    # Answered or not.
    questions: list[Question]
    # The mill's words that need a meaning or may have one, by the fields' keys.
    words: dict[str, list[Word]] = field(default_factory=dict)
    # While a question is open, this is good only for finding the other problems.
    draft: Table

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if question.answer is None]

    @property
    def fixable(self) -> list[Column]:
        """The fields that one value for all rows could fill."""
        given = self.draft.headings.keys() - self.choices.fixed.keys()
        never = (RANGE.key, "tag", "function", "serial", "cause_tags", "members")
        return [column for key, column in self.fields.items() if key not in (*given, *never)]

    @property
    def has_values_to_rewrite(self) -> bool:
        return any(fault.key in words.WORDED_VALUES for fault in self.draft.faults)

    @property
    def table(self) -> Table:
        if self.open_questions:
            raise Unanswered(self.draft.name, self.open_questions)
        return self.draft

    @property
    def settled(self) -> Choices:
        """The choices, with each column as it is read: reading by these guesses nothing."""
        asked = {each.name: each.answer for each in self.questions if each.answer}
        sheet = self.grid.sheet.title if len(self.grid.titles) > 1 else ""
        return replace(
            self.choices, sheet=sheet, columns={each.name: each.key for each in self.columns}, answers=asked
        )


def _with_results_chosen(choices: Choices) -> Choices:
    """The answer that a column does hold the results is a choice of its field."""
    prefix = f"{questions.VERDICTS}:"
    chosen = {
        name.removeprefix(prefix): key
        for name, key in choices.answers.items()
        if name.startswith(prefix) and key in RESULTS
    }
    return choices.overlaid(Choices(columns=chosen))


def _without_struck_rows(grid: Grid, choices: Choices) -> tuple[Grid, list[Question]]:
    struck = grid.sheet.remarks.struck_rows
    rows = [line.number for line in grid.lines if line.number in struck]
    if not rows:
        return grid, []
    question = questions.about_struck_rows(rows, choices.answers)
    if question.answer == "skip":
        grid = replace(grid, lines=[line for line in grid.lines if line.number not in struck])
    return grid, [question]


def _add_fixed(file: MappedFile, texts: Texts) -> None:
    for key, text in file.choices.fixed.items():
        if key not in file.fields or key == RANGE.key:
            continue
        column = file.fields[key]
        try:
            column.field.read(text)
        except ValidationError as error:
            cause = " ".join(map(str, error.messages))
            file.questions.append(Question(text=f"{column.label}: {cause}", remedy=f"--set {key}=VALUE"))
            continue
        texts[key] = filled(texts.get(key) or [""] * len(file.grid.lines), text)
        file.draft.notes.append(
            _("Rows with no value of their own get %(field)s: %(value)s.", field=column.label, value=text)
        )


def _add_units(file: MappedFile, texts: Texts) -> None:
    for key, heading in file.draft.headings.items():
        kind = file.fields[key].field
        if isinstance(kind, Rate) and is_in_fit(heading):
            texts[key] = with_unit(texts[key], "FIT")
        elif key in IN_TAG_UNIT and (unit := measure_in(heading)):
            texts[key] = with_unit(texts[key], unit)
        elif isinstance(kind, Months):
            period = period_in(heading)
            if not period and (asked := questions.about_interval(heading, texts[key], file.choices.answers)):
                file.questions.append(asked)
                period = asked.answer
            if period not in (None, "months"):
                texts[key] = with_unit(texts[key], str(period))


def _rewritten(file: MappedFile, written: Texts) -> Texts:
    """Before the headings' units are added, which hold for what a person types too."""
    texts = dict(written)
    for key in (key for key in words.WORDED_VALUES if key in texts and key in file.choices.words):
        meant = words.translated(texts[key], file.choices.words[key])
        file.draft.notes += [
            _("“%(text)s” is read as “%(meaning)s”.", text=cell, meaning=meaning)
            for cell, meaning in dict(zip(texts[key], meant, strict=True)).items()
            if meaning != cell
        ]
        texts[key] = meant
    return texts


def _offer_rewriting(file: MappedFile, *, written: Texts, meant: Texts) -> None:
    """For the values that were refused, and for those that have been rewritten already."""
    refused = {(fault.row, fault.key) for fault in file.draft.faults}
    for key in (key for key in words.WORDED_VALUES if key in written):
        rows = zip(file.grid.lines, written[key], meant[key], strict=True)
        cells = [cell for line, cell, meaning in rows if (line.number, key) in refused or meaning != cell]
        if found := words.as_words(cell for cell in cells if not isinstance(cell, Unreadable)):
            file.words[key] = found


def _translate(file: MappedFile, texts: Texts) -> None:
    for key in texts.keys() - {"model", *words.WORDED_VALUES}:
        if unknown := words.unknown_words(file.fields[key], texts[key]):
            file.words[key] = unknown
        if key == "area":
            file.words[key] = words.new_areas(texts[key])
        if key in file.choices.words:
            texts[key] = words.translated(texts[key], file.choices.words[key])
    # Where the model is required, the rows are the device types themselves.
    if "model" in texts and not file.fields["model"].is_required:
        types = all_types()
        file.words["model"] = words.unknown_models(texts, types)
        texts.update(words.with_types(texts, file.choices, types))
        decided = {*file.choices.words.get("model", ()), *file.choices.words.get(NEW_TYPE, ())}
        file.draft.notes += [
            _("“%(text)s” is not known.", text=word.text)
            + " "
            + _("Did you mean %(word)s?", word=" / ".join(word.suggestions))
            for word in file.words["model"]
            if word.suggestions and word.text not in decided
        ]


def _ask_about_results(file: MappedFile, texts: Texts) -> None:
    result = next((file.fields[key] for key in RESULTS if key in file.fields), None)
    days = zip(*(texts[key] for key in TEST_DAYS if key in texts), strict=True)
    tested = [
        place
        for place, cells in enumerate(days)
        if any(cell.strip("-–—0.") and cell.lower() not in BLANKS for cell in cells)
    ]
    if result is None or not tested:
        return
    for column in (column for column in file.columns if not column.is_field):
        cells = [column.cells[place] for place in tested]
        is_headed_so = column.proposal == result.key
        is_exported = column.key == KEPT and column.guess
        if is_exported:
            continue
        faulty = [place for place in tested if questions.tells_of_a_fault(column.name, column.cells[place])]
        if questions.hides_bad_news(cells, is_headed_so=is_headed_so) or (faulty and result.key not in texts):
            file.questions.append(questions.about_verdicts(column.name, result, file.choices.answers))
        elif passed := [
            place for place in faulty if value_or_none(result, texts[result.key][place]) in PASSING
        ]:
            file.draft.notes.append(
                _(
                    "These rows count as passes, though “%(heading)s” tells of a fault: %(rows)s. "
                    "Log it under Failures.",
                    heading=column.name,
                    rows=listed(file.grid.lines[place].number for place in passed),
                )
            )
    if blank := {place for place in tested if result.key in texts and not texts[result.key][place]}:
        rows = [file.grid.lines[place].number for place in sorted(blank)]
        asked = questions.about_blank_results(file.draft.headings[result.key], rows, file.choices.answers)
        file.questions.append(asked)
        meant = "pass" if asked.answer == "pass" else "incomplete"
        texts[result.key] = [
            meant if place in blank else cell for place, cell in enumerate(texts[result.key])
        ]


def _notation(file: MappedFile, cells: Cells) -> Notation:
    """An open question has its first answer meanwhile, so that its cells are not reported one by one."""
    separator = file.grid.sheet.separator
    unaided = notation_of(cells, separator)
    answers = {}
    numbers = dict.fromkeys(cells_where(cells, is_number))
    if example := next(filter(unaided.doubts_number, numbers), None):
        file.questions.append(asked := questions.about_decimal_mark(example, file.choices.answers))
        answers["decimal_mark"] = _MARKS[asked.answer or "point"]
    elif example := next(filter(unaided.takes_as_thousands, numbers), None):
        # The user knows better than the file's other numbers.
        answered = _MARKS.get(questions.about_decimal_mark(example, file.choices.answers).answer or "")
        if answered:
            answers["decimal_mark"] = answered
        else:
            file.draft.notes.append(
                _(
                    "The file's other numbers show its decimal mark, so %(text)s is read as %(number)s.",
                    text=example,
                    number=unaided.number(example),
                )
            )
    days = dict.fromkeys(cells_where(cells, lambda column: isinstance(column.field, Day)))
    if example := next(filter(unaided.doubts_day, days), None):
        file.questions.append(asked := questions.about_date_order(example, file.choices.answers))
        answers["date_order"] = asked.answer or "day-first"
    return notation_of(cells, separator, **answers) if answers else unaided


def _without_unearned_days(table: Table) -> None:
    """The day of a test that did not pass moves no due date."""
    rows = []
    unearned = []
    for row in table.rows:
        values = {key: value for key, value in row.values.items() if key != LAST_RESULT.key}
        if row.values.get(LAST_RESULT.key) == "fail":
            values["failed_on"] = max(filter(None, map(values.get, TEST_DAYS)), default=None)
        if row.values.get(LAST_RESULT.key) in ("fail", "incomplete"):
            values |= {key: None for key in TEST_DAYS if key in values}
            unearned.append(row.number)
        rows.append(Row(row.number, values, row.others))
    table.rows = rows
    if unearned:
        table.notes.append(
            _(
                "The last test did not pass on these rows, so its day is not taken: %(rows)s.",
                rows=listed(unearned),
            )
        )


def _kept(exchange: Exchange, columns: list[FileColumn]) -> Mapping[str, list[str]]:
    """Of two rows of headings, the import may know only one."""
    kept: dict[str, list[str]] = {}
    for column in (column for column in columns if column.key == KEPT):
        name = next(filter(exchange.keeps, column.heading.spellings), column.name)
        kept[column.name if name in kept else name] = column.cells
    return kept


def _with_marks_read(file: MappedFile) -> list[FileColumn]:
    effects = [column.name for column in file.columns if column.key == KEPT]
    marks = read_marks(file.grid, effects, asked=file.questions, answers=file.choices.answers)
    file.questions = marks.questions
    file.draft.notes += marks.notes
    return [replace(column, cells=marks.cells.get(column.name, column.cells)) for column in file.columns]


def _doubts_on_left_out(exchange: Exchange, columns: list[FileColumn]) -> Iterator[questions.Question]:
    """Leaving one out by choice answers it."""
    for column in (column for column in columns if column.key == LEFT_OUT and column.guess):
        if text := exchange.doubt_on_leaving_out(column.name, column.cells):
            yield questions.Question(text=text, remedy=questions.column_option(column.name, LEFT_OUT))


def _remarks(file: MappedFile) -> Iterator[str]:
    for question in file.questions:
        if question.answer and question.answer != "months":
            yield f"{question.text} → {question.options[question.answer]}"


def read_mapped(
    exchange: Exchange, content: bytes, *, name: str, choices: Choices, grid: Grid | None = None
) -> MappedFile:
    """`grid` spares reading the content again."""
    choices = _with_results_chosen(choices)
    as_written = grid or grid_of(exchange, content, name=name, choices=choices)
    # First, since a ditto mark may repeat a row that is left out.
    spelled_out = without_dittos(as_written)
    grid, asked = _without_struck_rows(spelled_out, choices)
    fields = offered(exchange.columns)
    columns = columns_of(exchange, grid, choices)
    headings = {column.key: column.name for column in reversed(columns) if column.is_field}
    left_out = [column.name for column in columns if column.key == LEFT_OUT]
    flaws = [*flaws_of(columns, fields, choices), *_doubts_on_left_out(exchange, columns)]
    table = empty_table(grid, name=name, headings=headings, left_out=left_out)
    if spelled_out.lines != as_written.lines:
        table.notes.append(_("A ditto mark is read as the cell above it."))
    file = MappedFile(
        grid=grid, choices=choices, fields=fields, columns=columns, questions=[*flaws, *asked], draft=table
    )

    written = {key: grid.cells[heading] for key, heading in reversed(headings.items())}
    meant = _rewritten(file, written)
    texts = dict(meant)
    _add_units(file, texts)
    _add_fixed(file, texts)
    _translate(file, texts)
    _ask_about_results(file, texts)
    if exchange.keeps_marks:
        columns = _with_marks_read(file)
    has_units = "unit" in texts
    if RANGE.key in headings:
        texts = with_range_split(texts, heading_unit=measure_in(headings[RANGE.key]))
        table.headings = dict.fromkeys(("range_low", "range_high", "unit"), headings[RANGE.key]) | headings
    cells = {fields[key]: texts[key] for key in texts}
    notation = _notation(file, cells)
    if all(key in texts for key, column in fields.items() if column.is_required):
        fill_table(table, grid, cells, kept=_kept(exchange, columns), notation=notation)
    _offer_rewriting(file, written=written, meant=meant)
    if "unit" in texts and not has_units:
        # A range that names no unit does not take away the tag's own.
        for row in (row for row in table.rows if row.values["unit"] is None):
            del row.values["unit"]
    if LAST_RESULT.key in texts:
        _without_unearned_days(table)
    table.notes += _remarks(file)
    return file
