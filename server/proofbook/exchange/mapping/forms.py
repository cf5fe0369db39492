"""The mapping page's form. Its fields follow the file, so each is named for what it is about: column:Positio."""

from collections.abc import Mapping
from dataclasses import replace

from proofbook.exchange.importing import Exchange
from proofbook.exchange.mapping.choices import NEW_TYPE, Choices
from proofbook.exchange.mapping.reading import MappedFile
from proofbook.exchange.mapping.saved import choices_of, mapping_named
from proofbook.exchange.mapping.uploads import Upload
from proofbook.exchange.mapping.words import WORDED_VALUES
from proofbook.web.forms import tidy

# What a mill's list often lacks. The other fields are a click away.
OFTEN_FIXED = (
    "area",
    "kind",
    "test_interval_months",
    "in_service_since",
    "ma_tolerance",
    "alarm_low_ma",
    "alarm_high_ma",
    "required_sil",
    "logic_solver",
    "input_card",
    "output_card",
    "source",
)


def _posted(form: Mapping[str, str], prefix: str) -> dict[str, str]:
    return {
        name.removeprefix(f"{prefix}:"): tidy(form[name]) for name in form if name.startswith(f"{prefix}:")
    }


def _words_in(form: Mapping[str, str]) -> dict[str, dict[str, str]]:
    """A blank meaning says that the word was seen, and left as it is."""
    words: dict[str, dict[str, str]] = {}
    for name, meaning in _posted(form, "word").items():
        key, _colon, word = name.partition(":")
        words.setdefault(key, {})[word] = meaning
    for model, chosen in _posted(form, "model").items():
        way, _colon, meaning = chosen.partition(":")
        words.setdefault("model", {})[model] = meaning if way == "type" else ""
        words.setdefault(NEW_TYPE, {})[model] = meaning if way == "kind" else ""
    return words


def as_edited(upload: Upload, form: Mapping[str, str]) -> Upload:
    before = upload.choices
    fixed = before.fixed | _posted(form, "fixed")
    choices = replace(
        before.overlaid(Choices(words=_words_in(form), answers=_posted(form, "answer"))),
        columns=before.columns | _posted(form, "column"),
        fixed={key: text for key, text in fixed.items() if text},
    )
    return replace(upload, choices=choices)


def as_restarted(upload: Upload, form: Mapping[str, str], *, kind: str) -> Upload:
    """On another sheet, from another row of headings, or by another saved mapping."""
    name = tidy(form.get("start_from"))
    row = tidy(form.get("heading_row"))
    start = choices_of(mapping_named(name, kind)) if name else Choices()
    heading_row = int(row) if row.isdecimal() and len(row) < 6 else None
    return replace(
        upload, choices=replace(start, sheet=form.get("sheet", ""), heading_row=heading_row), saved_as=name
    )


def needs_a_person(file: MappedFile) -> bool:
    """Whether there is something to ask, or a word that has not been shown."""
    # A new area or model needs no meaning, if the file says what kind of device it is.
    optional = {"area", "model"} if "kind" in {*file.draft.headings, *file.choices.fixed} else {"area"}
    is_word_new = any(
        word.text not in file.choices.words.get(key, ())
        for key, words in file.words.items()
        if key not in (*optional, *WORDED_VALUES)
        for word in words
    )
    return bool(file.open_questions) or is_word_new or any(column.proposal for column in file.columns)


def with_proposals(exchange: Exchange, upload: Upload, file: MappedFile) -> MappedFile:
    """The file as it would be read if each proposal were taken, so that their words are asked for at once."""
    proposals = {column.name: column.proposal for column in file.columns if column.proposal}
    if not proposals:
        return file
    choices = replace(file.choices, columns=file.settled.columns | proposals)
    return replace(upload, choices=choices).read(exchange)
