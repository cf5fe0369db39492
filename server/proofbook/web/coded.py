"""A cell that holds one of the codes of web/labels.py, or its name in either language."""

from collections.abc import Sequence
from functools import cached_property

from proofbook.documents.fields import Choice
from proofbook.documents.tables import folded, in_both_languages
from proofbook.web.labels import LABELS

_SYNONYMS = {
    "yes": ("true", "1", "x", "tosi"),
    "no": ("false", "0", "epätosi"),
    "pass": ("OK", "passed", "accepted", "hyväksytty", "hyv.", "kunnossa", "läpäisty"),
    "fail": (
        "NOK",
        "not OK",
        "failed",
        "not passed",
        "rejected",
        "hylätty",
        "hyl.",
        "ei OK",
        "ei hyväksytty",
        "ei kunnossa",
        "viallinen",
    ),
    "incomplete": ("not tested", "not done", "kesken", "ei testattu"),
}


class Coded(Choice):
    def __init__(self, kind: str, codes: Sequence[str] = ()) -> None:
        super().__init__(codes or tuple(LABELS[kind]))
        self.kind = kind

    @cached_property
    def _spellings(self) -> dict[str, str]:
        return {
            folded(text): code
            for code in self.choices
            for text in (code, *_SYNONYMS.get(code, ()), *in_both_languages(LABELS[self.kind][code]))
        }

    def read(self, text: str) -> str:
        # Folding would make a pass of "OK?" and a yes of "-1".
        is_doubtful = "?" in text or text.startswith(("!", "-", "≠"))
        return (None if is_doubtful else self._spellings.get(folded(text))) or super().read(text)


class YesOrNo(Coded):
    def __init__(self) -> None:
        super().__init__("setting", ("yes", "no"))
