"""The cause-and-effect matrix as a sealed PDF. A wide one is several tables, each with the causes that it marks."""

import math
from collections.abc import Iterator, Sequence

from flask_babel import gettext as _
from reportlab.lib import colors
from reportlab.platypus import Flowable, PageBreak

from proofbook.certificates.sealed_pdf import sealed_pdf
from proofbook.certificates.text_block import REGULAR
from proofbook.certificates.typesetting import (
    INK,
    MUTED,
    RULE,
    SHADE,
    WIDTH,
    clipped,
    facts_table,
    heading,
    small,
    table,
    text,
)
from proofbook.matrix.effects import SYMBOLS, Effect
from proofbook.matrix.queries import Matrix
from proofbook.plant.settings import today
from proofbook.web.formats import day, sil_name

MOST_COLUMNS = 20
_COLUMN_WIDTH = 17
_HEADING_HEIGHT = 135


class _Upright(Flowable):
    """An effect's heading, read from below."""

    def __init__(self, number: int, effect: Effect) -> None:
        super().__init__()
        self.lines = ((f"{number}  {effect.title}", INK), (effect.description, MUTED))
        self.width = _COLUMN_WIDTH - 5
        self.height = _HEADING_HEIGHT

    def draw(self) -> None:
        self.canv.rotate(90)
        self.canv.setFont(REGULAR, 6.5)
        for n, (words, colour) in enumerate(self.lines):
            self.canv.setFillColor(colour)
            self.canv.drawString(0, -4.5 - 7 * n, clipped(words, _HEADING_HEIGHT, 6.5))


def _band(matrix: Matrix, effects: Sequence[Effect], *, first_number: int) -> Flowable:
    is_whole = len(effects) == len(matrix.effects)
    headings = [small(_("Cause")), *(_Upright(n, effect) for n, effect in enumerate(effects, first_number))]
    rows = [
        [
            [
                text(f"{row.function.name} · {sil_name(row.function.required_sil)}", size=7, bold=True),
                *([text(row.function.description, size=7)] if row.function.description else []),
                small(row.cause),
            ],
            *(SYMBOLS[row.marks.get(effect.key)] for effect in effects),
        ]
        for row in matrix.rows
        if is_whole or any(effect.key in row.marks for effect in effects)
    ]
    style = [
        ("GRID", (0, 0), (-1, -1), 0.3, RULE),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("ROWBACKGROUNDS", (0, 1), (-1, -1), [colors.white, SHADE]),
        *(
            [("ALIGN", (1, 1), (-1, -1), "CENTER"), ("VALIGN", (1, 1), (-1, -1), "MIDDLE")]
            if effects and rows
            else []
        ),
    ]
    widths = [WIDTH - _COLUMN_WIDTH * len(effects), *[_COLUMN_WIDTH] * len(effects)]
    return table([headings, *rows], widths, style=style)


def _effect_words(effect: Effect) -> str:
    """In full, since a heading may have been cut short."""
    tags = (f"{tag.name} {tag.description}".strip() for tag in effect.group.tags)
    return "\n".join([effect.title, "; ".join(tags)])


def _story(matrix: Matrix, title: str) -> Iterator[Flowable]:
    yield text(title, size=18, bold=True)
    yield text(f"{_('As of')} {day(today())}")
    bands = max(1, math.ceil(len(matrix.effects) / MOST_COLUMNS))
    columns = math.ceil(len(matrix.effects) / bands)
    for start in (n * columns for n in range(bands)):
        if start:
            yield PageBreak()
        yield text(
            f"{SYMBOLS['needed']} {_('Needed for safety, and in the PFD')}.  {SYMBOLS['also']} {_('Also acts')}."
        )
        yield _band(matrix, matrix.effects[start : start + columns], first_number=start + 1)
    if matrix.effects:
        yield from heading(_("Effects"))
        yield facts_table(
            [(str(n), _effect_words(each)) for n, each in enumerate(matrix.effects, 1)], shares=(1, 20)
        )


def matrix_pdf(matrix: Matrix) -> bytes:
    title = _("Cause-and-effect matrix")
    return sealed_pdf(_story(matrix, title), title=title, footer=title)
