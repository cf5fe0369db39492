"""A picture as plain shapes, which both pages and PDFs can draw. y grows downwards, and type is 12 high."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]
# The theme's tones, and "ink" and "rule".
Tone = str
WIDTH = 720


@dataclass(frozen=True)
class Shape:
    kind: Literal["line", "box", "dot", "text"]
    points: list[Point]
    tone: Tone
    weight: float = 1
    # A dashed line, or a hollow dot.
    is_open: bool = False
    text: str = ""
    anchor: Anchor = "start"


def _rounded(points: Iterable[Point]) -> list[Point]:
    return [(round(x, 1), round(y, 1)) for x, y in points]


@dataclass
class Drawing:
    title: str
    height: float
    width: float = WIDTH
    caption: str = ""
    shapes: list[Shape] = field(default_factory=list)

    def line(
        self, points: Iterable[Point], tone: Tone = "ink", *, weight: float = 1, is_dashed: bool = False
    ) -> None:
        self.shapes.append(Shape("line", _rounded(points), tone, weight, is_dashed))

    def box(self, top_left: Point, bottom_right: Point, tone: Tone = "plain") -> None:
        self.shapes.append(Shape("box", _rounded([top_left, bottom_right]), tone))

    def dot(self, at: Point, tone: Tone, *, is_hollow: bool = False) -> None:
        self.shapes.append(Shape("dot", _rounded([at]), tone, is_open=is_hollow))

    def text(
        self, at: Point, words: str, tone: Tone = "plain", *, anchor: Anchor = "middle", is_bold: bool = False
    ) -> None:
        """`at` is level with the middle of the letters."""
        self.shapes.append(
            Shape("text", _rounded([(at[0], at[1] + 4)]), tone, 1 + is_bold, text=words, anchor=anchor)
        )


@dataclass(frozen=True)
class Axis:
    """Maps values from `low` to `high` onto places from `start` to `end`. One beyond them stays at the edge."""

    low: float
    high: float
    start: float
    end: float
    is_logarithmic: bool = False

    def __call__(self, value: float) -> float:
        value = min(max(value, self.low), self.high)
        scale = math.log if self.is_logarithmic else float
        span = scale(self.high) - scale(self.low)
        return self.start + (self.end - self.start) * (
            (scale(value) - scale(self.low)) / span if span else 0.5
        )


def year_ticks(drawing: Drawing, across: Axis, *, top: float, bottom: float) -> None:
    """For an axis in seconds since 1970."""
    year_s = 365.25 * 86400
    years = range(math.ceil(across.low / year_s), math.floor(across.high / year_s) + 1)
    for year in years[:: len(years) // 14 + 1]:
        x = across(year * year_s)
        drawing.line([(x, top), (x, bottom)], "rule", weight=0.5)
        drawing.text((x, bottom + 12), str(1970 + year))
