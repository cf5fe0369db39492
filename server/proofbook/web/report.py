"""A report as parts, written once for both its page and its PDF."""

from collections.abc import Sequence
from dataclasses import dataclass

from proofbook.documents.drawing import Drawing
from proofbook.web.labels import label, tone_of


@dataclass(frozen=True)
class Cell:
    text: str
    detail: str = ""
    href: str = ""
    tone: str = ""


def badge(code: str, kind: str, detail: str = "") -> Cell:
    tone, mark = tone_of(code)
    return Cell(f"{mark} {label(code, kind)}", detail, tone=tone)


@dataclass(frozen=True, kw_only=True)
class Part:
    """Shown in this order. Each notice is a tone and a text; a fact without a value is left out."""

    title: str = ""
    notices: Sequence[tuple[str, str]] = ()
    facts: Sequence[tuple[str, str]] = ()
    drawing: Drawing | None = None
    headings: Sequence[str] = ()
    rows: Sequence[Sequence[str | Cell]] = ()
    note: str = ""
    # A PDF has all the rows.
    most_on_screen: int = 100
