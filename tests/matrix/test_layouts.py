"""One mill's matrix, laid out in the ways that mills do, and imported unedited."""

import pytest
from openpyxl import Workbook

from tests.exchange.test_mapping_pages import send, upload
from tests.matrix.test_page import groups_of
from tests.support.changes import approve_held, decide, fields_of

PATH = "/exchange/matrix"
LEFT = ["Suoja", "Syy", "Positio", "Äänestys", "TET"]
BLANK = [None] * len(LEFT)
TAGS = ["M-1825", "M-1920", "M-1925"]
WORDS = ["Öljypumppu", "Metanolipumppu", "Hajukaasupuhallin"]
ACTIONS = ["Seis"] * 3
VOTES = ["1oo1"] * 3
BODY = [
    ["L1", "Lieriön paine korkea", "PT-1101A/B/C", "2oo3", 2, "X", None, "●"],
    ["L2", "Lipeän paine matala", "PT-1505A, PT-1505B", "1oo2", "SIL 1", None, "S", None],
]
DOWN = [f"{letter}2:{letter}3" for letter in "ABCDE"]
THREE_DOWN = [f"{letter}2:{letter}4" for letter in "ABCDE"]
S_IS_NEEDED = ("--word", "mark:S=needed")
TITLE = ["Soodakattilan lukitusmatriisi"]
LAYOUTS = {
    "words over tags": ([TITLE, BLANK + WORDS, LEFT + TAGS], []),
    "tags over words, merged": ([TITLE, LEFT + TAGS, BLANK + WORDS], DOWN),
    "words over tags, merged": ([TITLE, LEFT + WORDS, BLANK + TAGS], DOWN),
    "tags over words": ([TITLE, BLANK + TAGS, LEFT + WORDS], []),
    "tags over nothing": ([TITLE, BLANK + WORDS, BLANK + TAGS, LEFT], []),
    "tags over words and actions": ([TITLE, BLANK + TAGS, BLANK + WORDS, LEFT + ACTIONS], []),
    "bands": ([TITLE, ["Syyt", *BLANK[1:], "Seuraukset"], LEFT + TAGS], ["A2:E2", "F2:H2"]),
    "tags over votes": ([TITLE, LEFT + TAGS, BLANK + VOTES], []),
    "words, tags and votes": ([TITLE, LEFT + WORDS, BLANK + TAGS, BLANK + VOTES], []),
    "words, tags and votes, merged": ([TITLE, LEFT + WORDS, BLANK + TAGS, BLANK + VOTES], THREE_DOWN),
    "tags, words and actions, merged": ([TITLE, LEFT + TAGS, BLANK + WORDS, BLANK + ACTIONS], THREE_DOWN),
    "words, actions and tags, merged": ([TITLE, LEFT + WORDS, BLANK + ACTIONS, BLANK + TAGS], THREE_DOWN),
}


def workbook(path, rows, merged=()):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(path)
    return path


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_read_alike(mill, data, proofbook, tmp_path, layout):
    headings, merged = LAYOUTS[layout]
    result = proofbook(
        "import",
        "matrix",
        workbook(tmp_path / "m.xlsx", headings + BODY, merged),
        "--data",
        data,
        *S_IS_NEEDED,
    )
    assert "held as a change request" in result.output
    [request] = mill.change_requests()
    decide(mill, f"/changes/{request.id}", "proposed", by="engineer", comment="Ours")
    mill.approve_change(request)
    devices = [[each for each in groups_of(mill, name) if ":" not in each] for name in ("L1", "L2")]
    assert devices == [
        ["2oo3 PT-1101A, PT-1101B, PT-1101C", "1oo1 SIS-1", "1oo1 M-1825", "1oo1 M-1925"],
        ["1oo2 PT-1505A, PT-1505B", "1oo1 SIS-1", "1oo1 M-1920"],
    ]
    assert mill.function_row("L1").description == "Lieriön paine korkea"


def test_marks_under_a_heading_with_no_tag_are_not_dropped(data, proofbook, tmp_path):
    file = workbook(tmp_path / "m.xlsx", [[*LEFT, *TAGS[:2], "Puhallin"], *BODY])
    result = proofbook("import", "matrix", file, "--data", data)
    assert result.exit_code != 0
    assert "“Puhallin” has marks, but names no tag" in result.output
    answers = ("--column", "Puhallin=ignore", *S_IS_NEEDED)
    assert proofbook("import", "matrix", file, "--data", data, *answers).exit_code == 0


def test_matrix_with_no_sil_goes_in_through_the_mapping_page(mill, tmp_path):
    office = mill.office("engineer")
    rows = [[*row[:4], *row[5:]] for row in [BLANK + WORDS, LEFT + TAGS, *BODY]]
    content = workbook(tmp_path / "m.xlsx", rows).read_bytes()
    asked = upload(office, content, PATH)
    assert "What does the mark “S” mean?" in asked.text
    refused = send(office, asked, {"answer:mark:s": "needed"}, PATH, step="preview")
    assert "No SIL is given" in refused.text
    page = send(office, refused, path=PATH, step="edit")
    assert fields_of(page)["column:Öljypumppu M-1825"] == "own"
    preview = send(office, page, {"fixed:required_sil": "2"}, PATH, step="preview")
    assert "It is in F4. → A trip that is needed for safety" in preview.text
    approve_held(mill, send(office, preview, {"reason": "Ours"}, PATH))
    assert (mill.function_row("L2").required_sil, groups_of(mill, "L2")[-1]) == (2, "1oo1 M-1920")
