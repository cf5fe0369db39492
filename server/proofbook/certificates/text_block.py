"""Plain text as a flowable. It knows no markup, so a user's words can only ever be words."""

import re
from functools import cache, lru_cache
from typing import Any

from reportlab.lib import colors
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Flowable

from proofbook import resources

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


@lru_cache(maxsize=5000)
def _em_width(words: str, font: str) -> float:
    return pdfmetrics.stringWidth(words, font, 1)


def _wrapped(line: str, font: str, room: float) -> list[str]:
    """`room` is in ems. A word too long for a line is broken."""
    if len(line) < 200 and _em_width(line, font) <= room:
        return [line]
    lines, used, space = [""], 0.0, _em_width(" ", font)
    for word in line.split(" "):
        width = _em_width(word, font) if len(word) < 200 else room + 1
        if lines[-1] and used + space + width <= room:
            lines[-1], used = f"{lines[-1]} {word}", used + space + width
            continue
        if lines[-1]:
            lines.append("")
        used = 0.0
        for piece in [word] if width <= room else word:
            if lines[-1] and used + _em_width(piece, font) > room:
                lines, used = [*lines, ""], 0.0
            lines[-1], used = lines[-1] + piece, used + _em_width(piece, font)
    return lines


class TextBlock(Flowable):
    def __init__(
        self, lines: list[str], *, font: str, size: float, colour: colors.Color, is_right: bool
    ) -> None:
        super().__init__()
        self.given, self.lines, self.leading = lines, lines, size * 1.3
        self.style: dict[str, Any] = {"font": font, "size": size, "colour": colour, "is_right": is_right}

    def wrap(self, width: float, _height: float) -> tuple[float, float]:
        if width != self.width:
            room = width / self.style["size"]
            self.lines = [part for line in self.given for part in _wrapped(line, self.style["font"], room)]
            self.width, self.height = width, self.leading * len(self.lines)
        return self.width, self.height

    def split(self, width: float, height: float) -> list[Flowable]:
        self.wrap(width, height)
        fitting = int(height / self.leading)
        if fitting >= len(self.lines):
            return [self]
        parts = (
            [TextBlock(lines, **self.style) for lines in (self.lines[:fitting], self.lines[fitting:])]
            if fitting > 0
            else []
        )
        for part in parts:
            part.wrap(width, height)
        return list(parts)

    def drawOn(self, canvas: Any, x: float, y: float, _sW: float = 0) -> None:
        """In place of the usual saving, moving and restoring of the canvas, which takes most of the time."""
        font, size = self.style["font"], self.style["size"]
        pen, top = canvas.beginText(), y + self.height - size
        pen.setFont(font, size, self.leading)
        pen.setFillColor(self.style["colour"])
        for n, line in enumerate(self.lines):
            pen.setTextOrigin(
                x + (self.width - _em_width(line, font) * size if self.style["is_right"] else 0),
                top - n * self.leading,
            )
            pen.textLine(line)
        canvas.drawText(pen)
