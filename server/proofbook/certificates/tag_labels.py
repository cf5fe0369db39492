"""QR labels for tags, on A4 sheets of 3 by 8 labels of 70 by 37 mm."""

import io
from collections.abc import Sequence

from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, Frame, KeepInFrame

from proofbook.certificates.text_block import REGULAR, load_fonts
from proofbook.certificates.typesetting import MUTED, QrCode, text
from proofbook.plant.models import Tag

COLUMNS, ROWS = 3, 8
WIDTH, HEIGHT = A4[0] / COLUMNS, A4[1] / ROWS
# Printers cannot reach the paper's edge.
INSET = 5 * mm


def label_sheets(tags: Sequence[Tag]) -> bytes:
    """A code holds the tag's name alone, so a label outlasts the server's address."""
    load_fonts()
    output, side = io.BytesIO(), HEIGHT - 2 * INSET - 2 * mm
    canvas = Canvas(output, pagesize=A4, initialFontName=REGULAR)  # type: ignore[arg-type]
    for n, tag in enumerate(tags):
        row, column = divmod(n % (COLUMNS * ROWS), COLUMNS)
        if n and not (row or column):
            canvas.showPage()
        x, y = column * WIDTH + INSET, A4[1] - (row + 1) * HEIGHT + INSET
        QrCode(tag.name, side).drawOn(canvas, x, y + 1 * mm)
        words: list[Flowable] = [
            text(tag.name, size=11, bold=True),
            text(tag.description, size=7.5),
            text(tag.area.name, size=7, colour=MUTED),
        ]
        width, height = WIDTH - 2 * INSET - side - 3 * mm, HEIGHT - 2 * INSET - 1 * mm
        Frame(x + side + 3 * mm, y, width, height, 0, 0, 0, 0).addFromList(
            [KeepInFrame(width, height, words)], canvas
        )
    canvas.save()
    return output.getvalue()
