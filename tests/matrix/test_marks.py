"""A mill's own marks, and those that it has struck through."""

import pytest
from openpyxl import load_workbook
from openpyxl.styles import Font

from proofbook.plant.other_effects import other_effects_of
from tests.matrix.test_layouts import LEFT, TAGS, workbook
from tests.matrix.test_page import groups_of
from tests.support.changes import decide


@pytest.fixture
def run(data, proofbook, tmp_path):
    """Imports one function with these marks. The second of them, in G2, is struck through."""

    def run(marks, *options):
        file = workbook(tmp_path / "m.xlsx", [LEFT + TAGS, ["L1", "Paine", "PT-1505A", "1oo1", 1, *marks]])
        book = load_workbook(file)
        book.active["G2"].font = Font(strike=True)
        book.save(file)
        return proofbook("import", "matrix", file, "--data", data, *options)

    return run


@pytest.mark.parametrize(
    ("marks", "options", "needed", "also", "note"),
    [
        ("XXH", ["--word", "mark:h=nothing"], TAGS[:1], [], "read as removed"),
        ("XXH", ["--word", "mark:H=also", "--struck-rows", "import"], TAGS[:2], TAGS[2:], "still in force"),
        ("110", [], TAGS[:1], [], "These marks are struck through: G2."),
    ],
)
def test_marks_mean_what_was_chosen(mill, run, marks, options, needed, also, note):
    assert note in run(marks, *options).output
    for request in mill.change_requests():
        decide(mill, f"/changes/{request.id}", "proposed", by="engineer", comment="Ours")
        mill.approve_change(request)
    assert [tag for tag in TAGS if f"1oo1 {tag}" in groups_of(mill, "L1")] == needed
    assert [tags[0].name for tags in other_effects_of(mill.function_row("L1"))] == also


def test_unknown_mark_is_refused_with_the_option_that_answers(run):
    result = run(["H", "H X", "h"])
    assert result.exit_code != 0
    assert "“H” mean? It is in F2, H2. Answer with --word mark:H=needed or" in result.output
    assert "“H X” mean? It is in G2." in result.output
    assert "“alarm” is not known" in run("XXH", "--word", "mark:H=alarm").output
