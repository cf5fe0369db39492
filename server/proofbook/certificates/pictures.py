"""Drawings and photos in a PDF."""

import io
from pathlib import Path

from PIL import Image as Photo
from PIL import ImageOps
from reportlab.lib import colors
from reportlab.lib.units import mm
from reportlab.platypus import Flowable, Image, KeepTogether

from proofbook.certificates.text_block import BOLD, REGULAR, printable
from proofbook.certificates.typesetting import ACCENT, BAD, DOUBT, GOOD, INK, MUTED, RULE, SHADE, WIDTH, small
from proofbook.documents.drawing import Drawing, Shape

TONES = {"ink": INK, "plain": MUTED, "rule": RULE, "busy": ACCENT, "good": GOOD, "doubt": DOUBT, "bad": BAD}
_WASHES = {
    name: colors.HexColor(code)
    for name, code in {"busy": "#e0edfa", "good": "#dff3e5", "doubt": "#fdefc8", "bad": "#fde3e3"}.items()
}
_TALLEST = 220 * mm
PHOTO_PIXELS, PHOTO_SIZE = 1400, (110 * mm, 80 * mm)


class _Drawn(Flowable):
    def __init__(self, drawing: Drawing) -> None:
        super().__init__()
        self.drawing, self.scale = drawing, min(WIDTH / drawing.width, _TALLEST / drawing.height)
        self.width, self.height = drawing.width * self.scale, drawing.height * self.scale

    def _shape(self, shape: Shape) -> None:
        canvas, points = self.canv, [(x, self.drawing.height - y) for x, y in shape.points]
        (x, y), tone = points[0], TONES[shape.tone]
        canvas.setStrokeColor(tone)
        canvas.setLineWidth(shape.weight)
        canvas.setDash([5, 4] if shape.is_open and shape.kind == "line" else [])
        canvas.setFillColor(
            _WASHES.get(shape.tone, SHADE) if shape.kind == "box" else colors.white if shape.is_open else tone
        )
        if shape.kind == "line":
            path = canvas.beginPath()
            path.moveTo(x, y)
            for point in points[1:]:
                path.lineTo(*point)
            canvas.drawPath(path)
        elif shape.kind == "box":
            canvas.rect(x, y, points[1][0] - x, points[1][1] - y, stroke=0, fill=1)
        elif shape.kind == "dot":
            canvas.circle(x, y, 3.5, fill=1)
        else:
            canvas.setFont(BOLD if shape.weight > 1 else REGULAR, 11)
            {"start": canvas.drawString, "middle": canvas.drawCentredString, "end": canvas.drawRightString}[
                shape.anchor
            ](x, y, printable(shape.text))

    def draw(self) -> None:
        self.canv.scale(self.scale, self.scale)
        for shape in self.drawing.shapes:
            self._shape(shape)


def drawn(drawing: Drawing) -> Flowable:
    return KeepTogether([_Drawn(drawing), small(drawing.caption)])


def photo(path: Path) -> Flowable:
    with Photo.open(path) as original:
        original.thumbnail((PHOTO_PIXELS, PHOTO_PIXELS))
        upright = ImageOps.exif_transpose(original).convert("RGB")
    upright.save(jpeg := io.BytesIO(), "JPEG", quality=80)
    jpeg.seek(0)
    return Image(jpeg, *PHOTO_SIZE, kind="proportional", hAlign="LEFT")
