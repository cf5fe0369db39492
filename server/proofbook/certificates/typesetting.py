"""The page, type and tables that all of Proofbook's PDFs share."""

import io
import re
from collections.abc import Sequence
from functools import cache
from typing import Any
from xml.sax.saxutils import escape

import segno
from flask_babel import gettext as _
from reportlab.lib import colors
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, CondPageBreak, Flowable, Frame, PageTemplate, Paragraph, Table

from proofbook import resources
from proofbook.plant.settings import current_plant
from proofbook.web.formats import language

MARGIN = 16 * mm
WIDTH = A4[0] - 2 * MARGIN

INK, MUTED, RULE, SHADE = (colors.HexColor(each) for each in ("#14202b", "#4d5c6a", "#b9c3cc", "#eef2f5"))
GOOD, DOUBT, BAD = (colors.HexColor(each) for each in ("#11632f", "#7d5000", "#a8171c"))
REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"


@cache
def load_fonts() -> frozenset[int]:
    """Registers the fonts, and gives the characters that both have."""
    fonts: list[Any] = [TTFont(name, resources.FONTS / f"{name}.ttf") for name in (REGULAR, BOLD)]
    for font in fonts:
        pdfmetrics.registerFont(font)
    return frozenset(fonts[0].face.charToGlyph).intersection(fonts[1].face.charToGlyph)


def printable(words: str) -> str:
    """A character that the font lacks is shown by its number, and not dropped."""
    glyphs = load_fonts()
    return re.sub(
        r"[^\n -~]",
        lambda found: found[0] if ord(found[0]) in glyphs else f"[U+{ord(found[0]):04X}]",
        words.replace("\t", " "),
    )


@cache
def _style(size: float, is_bold: bool, colour: colors.Color, is_right: bool) -> ParagraphStyle:
    font = BOLD if is_bold else REGULAR
    return ParagraphStyle(
        "text",
        fontName=font,
        fontSize=size,
        leading=size * 1.3,
        textColor=colour,
        alignment=TA_RIGHT if is_right else TA_LEFT,
    )


def text(
    words: str, *, size: float = 8.5, bold: bool = False, colour: colors.Color = INK, right: bool = False
) -> Paragraph:
    """Always text, never ReportLab's markup."""
    return Paragraph(escape(printable(words)).replace("\n", "<br/>"), _style(size, bold, colour, right))


def small(words: str, *, right: bool = False) -> Paragraph:
    return text(words, size=7, colour=MUTED, right=right)


class QrCode(Flowable):
    """Needs white around it."""

    def __init__(self, content: str, side: float) -> None:
        super().__init__()
        self.rows = segno.make_qr(content, error="m").matrix
        self.width = self.height = side

    def draw(self) -> None:
        unit, path = self.width / len(self.rows), self.canv.beginPath()
        for y, row in enumerate(self.rows):
            for run in re.finditer(b"\x01+", bytes(row)):
                path.rect(run.start() * unit, self.height - (y + 1) * unit, len(run[0]) * unit, unit)
        self.canv.drawPath(path, stroke=0, fill=1)


def heading(words: str, *, size: float = 11) -> list[Flowable]:
    title = text(words, size=size, bold=True)
    title.spaceBefore, title.spaceAfter = size, 3
    return [CondPageBreak(30 * mm), title]


def table(
    rows: Sequence[Sequence[Any]], shares: Sequence[float], *, headed: bool = True, style: Sequence[Any] = ()
) -> Table:
    """`shares` divide the page's width between the columns. A row too tall for a page is split."""
    commands: list[Any] = [
        ("FONTNAME", (0, 0), (-1, -1), REGULAR),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("LINEBELOW", (0, 0), (-1, -1), 0.3, RULE),
        *((f"{side}PADDING", (0, 0), (-1, -1), 2.5) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")),
        *([("BACKGROUND", (0, 0), (-1, 0), SHADE)] if headed else []),
        *style,
    ]
    widths = [WIDTH * share / sum(shares) for share in shares]
    return Table(
        [list(row) for row in rows],
        widths,
        repeatRows=int(headed),
        splitInRow=1,
        style=commands,
        spaceAfter=4,
    )


def facts_table(facts: Sequence[tuple[str, str]]) -> Table:
    return table([[text(name, colour=MUTED), text(value)] for name, value in facts], (1, 4), headed=False)


def _clipped(words: str, width: float, size: float) -> str:
    shown = printable(words).replace("\n", " ")[:200]
    while pdfmetrics.stringWidth(shown, REGULAR, size) > width:
        shown = shown[:-2] + "…"
    return shown


def build(story: Sequence[Flowable], *, title: str, footer: str) -> bytes:
    """Every page names the plant and the document, and says how many pages there are."""
    plant, output = current_plant(), io.BytesIO()
    header = _clipped(plant.name, WIDTH / 2, 7.5)

    def decorate(canvas: Canvas, document: BaseDocTemplate) -> None:
        canvas.saveState()
        canvas.setFont(REGULAR, 7.5)
        canvas.setFillColor(MUTED)
        canvas.drawString(MARGIN, A4[1] - 11 * mm, header)
        canvas.drawString(MARGIN, 10 * mm, _clipped(footer, WIDTH - 25 * mm, 7.5))
        canvas.drawRightString(MARGIN + WIDTH - 8 * mm, 10 * mm, _("Page %(n)d of", n=document.page))
        canvas.doForm("page-count")
        if plant.is_sample:
            canvas.setFont(BOLD, 7.5)
            canvas.setFillColor(BAD)
            canvas.drawRightString(MARGIN + WIDTH, A4[1] - 11 * mm, _("Sample data: not a real plant"))
        canvas.restoreState()

    class CountingCanvas(Canvas):
        def save(self) -> None:
            self.beginForm("page-count")
            self.setFont(REGULAR, 7.5)
            self.setFillColor(MUTED)
            self.drawString(MARGIN + WIDTH - 7 * mm, 10 * mm, str(self.getPageNumber() - 1))
            self.endForm()
            super().save()

    frame = Frame(MARGIN, MARGIN, WIDTH, A4[1] - 2 * MARGIN, 0, 0, 0, 0)
    document = BaseDocTemplate(
        output,
        pagesize=A4,
        pageTemplates=[PageTemplate(frames=[frame], onPage=decorate)],
        title=title,
        author=plant.name,
        creator="Proofbook",
        lang=language(),
        initialFontName=REGULAR,
    )
    document.build(list(story), canvasmaker=CountingCanvas)
    return output.getvalue()
