"""Reports as sealed PDFs: SIL verifications, interval reviews and machinery functions."""

from collections.abc import Iterable, Iterator

from flask_babel import gettext as _
from reportlab.platypus import CondPageBreak, Flowable, Spacer

from proofbook.certificates.pictures import TONES, drawn
from proofbook.certificates.sealed_pdf import sealed_pdf
from proofbook.certificates.typesetting import INK, WIDTH, facts_table, heading, small, table, text
from proofbook.machinery.models import MachineFunction
from proofbook.plant.settings import today
from proofbook.reliability import function_report, machine_report
from proofbook.reliability.calculator import FunctionState
from proofbook.reliability.models import IntervalReview
from proofbook.reliability.picture import Picture
from proofbook.reliability.study_report import review_parts
from proofbook.web.formats import day, scientific, sil_name
from proofbook.web.labels import label
from proofbook.web.report import Cell, Part

# ReportLab lays a table out anew for each page that it runs onto.
_ROWS_AT_ONCE = 120


def _cell(cell: str | Cell) -> list[Flowable]:
    if isinstance(cell, str):
        return [text(cell, size=8)]
    return [
        text(cell.text, size=8, colour=TONES.get(cell.tone, INK)),
        *([small(cell.detail)] if cell.detail else []),
    ]


def _shares(part: Part) -> list[float]:
    def length(cell: str | Cell) -> float:
        return len(cell) if isinstance(cell, str) else max(len(cell.text), 0.6 * len(cell.detail))

    columns = zip(part.headings, *part.rows, strict=True)
    return [
        3 + min(32, max(*map(len, str(title).split() or [""]), *map(length, cells)))
        for title, *cells in columns
    ]


def part_pages(parts: Iterable[Part]) -> Iterator[Flowable]:
    for part in parts:
        if part.drawing:
            yield CondPageBreak(
                min(500, 40 + 16 * len(part.facts) + part.drawing.height * WIDTH / part.drawing.width)
            )
        yield from heading(part.title) if part.title else [Spacer(0, 8)]
        for tone, words in part.notices:
            yield text(words, bold=True, colour=TONES[tone])
        if facts := [(name, value) for name, value in part.facts if value]:
            yield facts_table(facts, shares=(1, 2.2))
        if part.drawing:
            yield drawn(part.drawing)
        shares = _shares(part) if part.rows else []
        for start in range(0, len(part.rows), _ROWS_AT_ONCE):
            rows = [list(map(_cell, row)) for row in part.rows[start : start + _ROWS_AT_ONCE]]
            yield table([list(map(small, part.headings)), *rows], shares)
        if part.note:
            yield small(part.note)


def _report(kind: str, subject: str, parts: Iterable[Part]) -> bytes:
    story = [text(kind, size=18, bold=True), text(subject, size=12), *part_pages(parts)]
    return sealed_pdf(story, title=f"{kind}, {subject}", footer=f"{kind} · {subject}")


def verification_pdf(picture: Picture, state: FunctionState) -> bytes:
    function = state.function
    limit = f" (< {scientific(state.limit)})" if 0 < function.required_sil < 5 else ""
    summary = Part(
        notices=function_report.standing_notices(state),
        facts=[
            (_("As of"), day(today())),
            (
                _("Required"),
                f"{sil_name(function.required_sil)}{limit}, {label(function.mode, 'demand-mode').lower()}",
            ),
            (_("State"), _("Retired") if function.retired_at else label(state.standing, "standing")),
        ],
        note=_("This follows the method that it names. It is no certification."),
    )
    return _report(
        _("SIL verification"),
        f"{function.name} {function.description}",
        [summary, *function_report.verification_parts(picture, state)],
    )


def review_pdf(review: IntervalReview) -> bytes:
    return _report(_("Interval review"), review.name, review_parts(review))


def machinery_pdf(picture: Picture, function: MachineFunction) -> bytes:
    summary = Part(
        facts=[(_("As of"), day(today()))],
        note=_("This follows the method that it names. It is no certification."),
    )
    parts = machine_report.machine_parts(machine_report.machine_state(picture, function))
    return _report(_("Performance level"), f"{function.name} {function.description}", [summary, *parts])
