"""Ditto marks, which stand for the cell above them."""

import re
from dataclasses import replace

from proofbook.documents.grids import Grid, Line

_DITTO = re.compile(r"""[-–— ]*(?:["”“〃]|''|,,)[-–— ]*""")


def without_dittos(grid: Grid) -> Grid:
    """A mark with nothing above it stays as it is."""
    lines: list[Line] = []
    for line in grid.lines:
        cells = list(line.cells)
        for place, above in enumerate(lines[-1].cells[: len(cells)] if lines else ()):
            if above and _DITTO.fullmatch(cells[place]):
                cells[place] = above
        lines.append(Line(line.number, cells))
    return replace(grid, lines=lines)
