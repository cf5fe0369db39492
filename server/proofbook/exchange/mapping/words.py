"""The mill's own words for kinds, results, areas and models. Each is translated once, however many rows have it."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from proofbook.documents.tables import Column, folded, in_both_languages
from proofbook.exchange.mapping.choices import NEW_TYPE, Choices
from proofbook.exchange.mapping.fields import RESULTS, value_or_none
from proofbook.exchange.mapping.vocabulary import KIND_HINTS, MOTOR_WORDS
from proofbook.plant.areas import area_names
from proofbook.plant.models import DeviceType
from proofbook.web.coded import Coded
from proofbook.web.labels import LABELS

MOST_WORDS = 150
# Mills write these in words too, as “every outage”. A person may put such a text as a value.
WORDED_VALUES = ("trip_value", "error_limit", "test_interval_months", "full_interval_months")
_MOST_SUGGESTIONS = 3
_ALIKE = 0.75

# The cells of each field, by its key.
Texts = dict[str, list[str]]


@dataclass(frozen=True)
class Word:
    """`suggestions` are what it may stand for, the likeliest first."""

    text: str
    rows: int
    suggestions: Sequence[str] = ()


def _likeness(one: str, other: str) -> float:
    one = folded(one)
    other = folded(other)
    shorter, longer = sorted((one, other), key=len)
    is_within = (len(shorter) > 2 and longer.startswith(shorter)) or (len(shorter) > 5 and shorter in longer)
    return max(SequenceMatcher(None, one, other).ratio(), _ALIKE if is_within else 0)


def _likeliest(likeness: Mapping[str, float]) -> list[str]:
    alike = [name for name in likeness if likeness[name] >= _ALIKE]
    return sorted(alike, key=lambda name: -likeness[name])[:_MOST_SUGGESTIONS]


def _counted(cells: Iterable[str]) -> dict[str, int]:
    """By the first spelling of each: letter case makes no other word."""
    spellings: dict[str, str] = {}
    return Counter(spellings.setdefault(cell.casefold(), str(cell)) for cell in cells if cell)


def translated(cells: Sequence[str], words: Mapping[str, str]) -> list[str]:
    meanings = {" ".join(word.casefold().split()): meaning for word, meaning in words.items()}
    return [meanings.get(" ".join(cell.casefold().split())) or cell for cell in cells]


def _likeness_of_words(one: str, other: str) -> float:
    """Sharing an ending such as “transmitter” is not enough."""
    stems = (re.sub("(?<=...)(lähetin|transmitter)$", "", word.casefold()) for word in (one, other))
    return min(_likeness(one, other), _likeness(*stems))


def unknown_words(column: Column, cells: Sequence[str]) -> list[Word]:
    field = column.field
    if not isinstance(field, Coded):
        return []
    unknown = [(text, rows) for text, rows in _counted(cells).items() if value_or_none(column, text) is None]
    # “Ei hyväksytty” looks much like a pass.
    codes = () if column.key in RESULTS else field.choices
    names = {code: in_both_languages(LABELS[field.kind][code]) for code in codes} if unknown else {}
    words = []
    for text, rows in unknown[:MOST_WORDS]:
        alike = _likeliest(
            {code: max(_likeness_of_words(text, each) for each in names[code]) for code in names}
        )
        hinted = [code for code in _hinted_kinds(text) if code in names]
        if folded(text) in MOTOR_WORDS and "contactor" in names:
            alike = ["contactor", "drive"]
        words.append(Word(text, rows, alike or hinted))
    return words


def as_words(cells: Iterable[str]) -> list[Word]:
    return [Word(text, rows) for text, rows in _counted(cells).items()][:MOST_WORDS]


def _hinted_kinds(text: str) -> list[str]:
    return [
        kind
        for kind, hints in KIND_HINTS.items()
        if any(folded(hint) in folded(text) for hint in hints.split(","))
    ]


def new_areas(cells: Sequence[str]) -> list[Word]:
    known = area_names()
    lowered = {name.lower() for name in known}
    new = [(text, rows) for text, rows in _counted(cells).items() if text.lower() not in lowered]
    return [
        Word(text, rows, _likeliest({name: _likeness(text, name) for name in known}))
        for text, rows in new[:MOST_WORDS]
    ]


def _makes_and_models(texts: Texts) -> list[tuple[str, str]]:
    makes = texts.get("manufacturer") or [""] * len(texts["model"])
    return list(zip(makes, texts["model"], strict=True))


def _type_name(make: str, model: str) -> str:
    return " ".join(f"{make} {model}".split()) if model else ""


def _types_by_spelling(types: Sequence[DeviceType]) -> dict[str, DeviceType]:
    """A model names a type by itself, if only one maker has it."""
    makers = Counter(kind.model.casefold() for kind in types)
    by_model = {kind.model.casefold(): kind for kind in types if makers[kind.model.casefold()] == 1}
    return by_model | {kind.name.casefold(): kind for kind in types}


def _likeness_of_type(make: str, model: str, kind: DeviceType) -> float:
    if make and _likeness(make, kind.manufacturer) < _ALIKE:
        return _ALIKE if folded(model) == folded(kind.model) else 0
    # A type may stand for several models, as “PMP71/PMP72HT/PMP75” does.
    names = (kind.name, kind.model, *kind.model.split("/"), kind.model.split()[0])
    return max(_likeness(model, name) for name in names[bool(make) :])


def unknown_models(texts: Texts, types: Sequence[DeviceType]) -> list[Word]:
    known = _types_by_spelling(types)
    parts = {_type_name(*pair): pair for pair in _makes_and_models(texts)}
    counted = _counted(_type_name(*pair) for pair in _makes_and_models(texts))
    unknown = [name for name in counted if name.casefold() not in known]
    return [
        Word(
            name,
            counted[name],
            _likeliest({kind.name: _likeness_of_type(*parts[name], kind) for kind in types}),
        )
        for name in unknown[:MOST_WORDS]
    ]


def with_types(texts: Texts, choices: Choices, types: Sequence[DeviceType]) -> Texts:
    """The makes, models and kinds, once each word for a model is put as the type that it stands for."""
    known = _types_by_spelling(types)
    pairs = _makes_and_models(texts)
    names = [_type_name(*pair) for pair in pairs]
    meant = translated(names, choices.words.get("model", {}))
    new_kinds = {name.casefold(): kind for name, kind in choices.words.get(NEW_TYPE, {}).items()}
    makes = []
    models = []
    for (make, model), name, meaning in zip(pairs, names, meant, strict=True):
        kind = known.get(meaning.casefold())
        makes.append(kind.manufacturer if kind else make)
        models.append(kind.model if kind else model if meaning == name else meaning)
    changed = {"model": models, **({"manufacturer": makes} if any(makes) else {})}
    if new_kinds:
        given = texts.get("kind") or [""] * len(names)
        changed["kind"] = [
            new_kinds.get(name.casefold()) or kind for name, kind in zip(names, given, strict=True)
        ]
    return changed
