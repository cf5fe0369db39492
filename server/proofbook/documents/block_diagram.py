"""Stages in series, each with its parallel branches of boxes."""

from collections.abc import Sequence
from dataclasses import dataclass

from proofbook.documents.drawing import WIDTH, Drawing

BOX_HEIGHT, ROW, GAP, LETTER = 36, 44, 9, 7.2
LONGEST_NAME = 20


@dataclass(frozen=True)
class Box:
    name: str
    detail: str = ""
    tone: str = "plain"


@dataclass(frozen=True)
class Stage:
    title: str
    branches: Sequence[Sequence[Box]]
    footer: str


def _short(words: str) -> str:
    return words if len(words) <= LONGEST_NAME else f"{words[: LONGEST_NAME - 1]}…"


def _box_width(stage: Stage) -> float:
    texts = (text for branch in stage.branches for box in branch for text in (box.name, box.detail))
    return LETTER * max([8, *(len(_short(text)) for text in texts)]) + 8


def _width(stage: Stage) -> float:
    boxes = max([1, *map(len, stage.branches)]) * (_box_width(stage) + GAP) + 3 * GAP
    return max(boxes, LETTER * max(len(stage.title), len(stage.footer)) + GAP)


def _draw(drawing: Drawing, stage: Stage, *, left: float, middle: float) -> None:
    right, box_width = left + _width(stage), _box_width(stage)
    top = middle - ROW * (len(stage.branches) - 1) / 2
    drawing.text(((left + right) / 2, top - 30), stage.title, "ink", is_bold=True)
    drawing.text(((left + right) / 2, 2 * middle - top + 30), stage.footer)
    for n, branch in enumerate(stage.branches):
        y = top + n * ROW
        corners = [(left + GAP, middle), (left + GAP, y), (right - GAP, y), (right - GAP, middle)]
        drawing.line([(left, middle), *corners, (right, middle)], "plain")
        x = (left + right - len(branch) * (box_width + GAP) + GAP) / 2
        for box in branch:
            drawing.box((x, y - BOX_HEIGHT / 2), (x + box_width, y + BOX_HEIGHT / 2), box.tone)
            drawing.text((x + box_width / 2, y - 7 * bool(box.detail)), _short(box.name), "ink")
            if box.detail:
                drawing.text((x + box_width / 2, y + 8), _short(box.detail))
            x += box_width + GAP


def block_diagram(title: str, stages: Sequence[Stage]) -> Drawing:
    """A chain too long for one line goes on below."""
    lines: list[list[Stage]] = []
    for stage in stages:
        if not lines or sum(map(_width, [*lines[-1], stage])) > WIDTH * 1.25:
            lines.append([])
        lines[-1].append(stage)
    drawing = Drawing(title, 0, width=max([WIDTH, *(sum(map(_width, line)) + 20 for line in lines)]))
    for n, line in enumerate(lines):
        height, left = ROW * max([1, *(len(stage.branches) for stage in line)]) + 44, 0.0
        for stage in line:
            _draw(drawing, stage, left=left, middle=drawing.height + height / 2)
            left += _width(stage)
        if n < len(lines) - 1:
            drawing.text((left + 10, drawing.height + height / 2), "…", "ink")
        drawing.height += height
    return drawing
