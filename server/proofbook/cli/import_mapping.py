"""The import command's options for reading a mill's own file, and what it tells of that reading."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from proofbook.exchange.importing import Exchange
    from proofbook.exchange.mapping.choices import Choices
    from proofbook.exchange.mapping.reading import MappedFile

_ANSWERS = {
    "interval-unit": (("months", "years"), "For intervals that name no unit."),
    "decimal-mark": (("point", "comma"), "For numbers such as 1.600, where the file does not show it."),
    "date-order": (
        ("day-first", "month-first"),
        "For dates such as 03/04/2024, where the file does not show it.",
    ),
    "blank-result": (("no-credit", "pass"), "What a test with a blank result counts as."),
    "struck-rows": (
        ("skip", "import"),
        "For rows and a matrix's marks that are struck through. They are skipped if this is not given.",
    ),
}
_OPTIONS = [
    click.option("--mapping", metavar="NAME", help="Read the file by this saved mapping."),
    click.option("--save-mapping", metavar="NAME", help="Save how the file was read, under this name."),
    click.option("--sheet", default="", metavar="TITLE", help="Read this sheet of the workbook."),
    click.option(
        "--heading-row", type=click.IntRange(min=1), help="The number of the row that has the headings."
    ),
    click.option(
        "--column",
        "columns",
        multiple=True,
        metavar="HEADING=FIELD",
        help="Read a column as this field. 'own' keeps it as the mill's own field, and 'ignore' leaves it out.",
    ),
    click.option(
        "--set", "fixed", multiple=True, metavar="FIELD=VALUE", help="A value for what the file lacks."
    ),
    click.option(
        "--word", "words", multiple=True, metavar="FIELD:WORD=MEANING", help="What a word stands for."
    ),
    *(
        click.option(f"--{name}", type=click.Choice(answers), help=text)
        for name, (answers, text) in _ANSWERS.items()
    ),
]


def mapping_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


@dataclass(frozen=True, kw_only=True)
class MappingOptions:
    mapping: str | None = None
    save_mapping: str | None = None
    sheet: str = ""
    heading_row: int | None = None
    columns: Sequence[str] = ()
    fixed: Sequence[str] = ()
    words: Sequence[str] = ()
    interval_unit: str | None = None
    decimal_mark: str | None = None
    date_order: str | None = None
    blank_result: str | None = None
    struck_rows: str | None = None


def _pair(text: str, option: str, *, mark: str = "=", at_last: bool = True) -> tuple[str, str]:
    before, found, after = text.rpartition(mark) if at_last else text.partition(mark)
    if not (found and before.strip() and after.strip()):
        raise click.BadParameter(f"“{text}” needs something on each side of {mark}.", param_hint=option)
    return before.strip(), after.strip()


def _known(word: str, known: Sequence[str], option: str) -> str:
    from proofbook.documents.fields import nearest_hint

    if word not in known:
        raise click.BadParameter(f"“{word}” is not known. {nearest_hint(word, known)}", param_hint=option)
    return word


def _given(options: MappingOptions, exchange: "Exchange") -> "Choices":
    from proofbook.exchange.mapping.choices import KEPT, LEFT_OUT, NEW_TYPE, Choices
    from proofbook.exchange.mapping.fields import offered
    from proofbook.exchange.mapping.marks import MARK, MEANINGS, question_name

    keys = list(offered(exchange.columns))
    uses = [*keys, LEFT_OUT, *([KEPT] if exchange.kept_as else [])]
    columns = [_pair(text, "--column") for text in options.columns]
    fixed = [_pair(text, "--set", at_last=False) for text in options.fixed]
    words: dict[str, dict[str, str]] = {}
    translatable = [*keys, NEW_TYPE, *([MARK] if exchange.keeps_marks else [])]
    for text in options.words:
        key, translation = _pair(text, "--word", mark=":", at_last=False)
        word, meaning = _pair(translation, "--word")
        words.setdefault(_known(key, translatable, "--word"), {})[word] = meaning
    answers: dict[str, Any] = {name: getattr(options, name.replace("-", "_")) for name in _ANSWERS}
    for mark, meaning in words.pop(MARK, {}).items():
        answers[question_name(mark)] = _known(meaning, list(MEANINGS), "--word")
    return Choices(
        sheet=options.sheet,
        heading_row=options.heading_row,
        columns={heading: _known(key, uses, "--column") for heading, key in columns},
        fixed={_known(key, keys, "--set"): text for key, text in fixed},
        words=words,
        answers={name: answer for name, answer in answers.items() if answer},
    )


def read_by_options(
    exchange: "Exchange", content: bytes, *, kind: str, name: str, options: MappingOptions
) -> "MappedFile":
    from proofbook.exchange.mapping import saved
    from proofbook.exchange.mapping.choices import Choices
    from proofbook.exchange.mapping.columns import grid_of, heading_like
    from proofbook.exchange.mapping.questions import VERDICTS
    from proofbook.exchange.mapping.reading import read_mapped

    start = saved.choices_of(saved.mapping_named(options.mapping, kind)) if options.mapping else Choices()
    given = _given(options, exchange)
    grid = grid_of(exchange, content, name=name, choices=start.overlaid(given))
    headings = [heading.name for heading in grid.headings]
    columns = {
        heading_like(text, grid) or _known(text, headings, "--column"): key
        for text, key in given.columns.items()
    }
    # Naming a column says that it is no other field, the result included.
    not_results = {f"{VERDICTS}:{heading}": "ignore" for heading in columns}
    choices = start.overlaid(replace(given, columns=columns, answers=given.answers | not_results))
    file = read_mapped(exchange, content, name=name, choices=choices, grid=grid)
    if not options.mapping and (fitting := saved.recognised(kind, grid)):
        click.echo(f"Note: The saved mapping “{fitting.name}” fits this file. --mapping would use it.")
    return file


def tell_of_columns(file: "MappedFile") -> None:
    """All that was guessed, and what could not be."""
    from proofbook.exchange.mapping.questions import column_option

    for column in file.columns:
        if column.guess and column.is_field and column.name != column.key and not column.guess.rival:
            click.echo(f"Column “{column.name}” is read as {column.key}.")
        elif column.proposal:
            option = column_option(column.name, column.proposal)
            click.echo(
                f"Column “{column.name}” may be {column.proposal}, and is left out. {option} reads it so."
            )
    for key, words in file.words.items():
        for word in words:
            is_new_type = key == "model" and word.text in file.choices.words.get("new-type", ())
            if key != "area" and word.text not in file.choices.words.get(key, ()) and not is_new_type:
                meaning = word.suggestions[0] if word.suggestions else "MEANING"
                if word.suggestions or key != "model":
                    click.echo(
                        f"“{word.text}” is not a known {key}. --word '{key}:{word.text}={meaning}' translates it."
                    )
