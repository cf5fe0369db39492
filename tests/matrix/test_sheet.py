"""The matrix as a spreadsheet: Proofbook's own, and a mill's."""

import pytest

from proofbook.documents.writing import csv_lines
from proofbook.errors import BadInput
from proofbook.exchange.importing import import_table
from proofbook.exchange.matrix import MatrixSheet
from proofbook.exchange.matrix_words import TagFinder
from proofbook.plant.device_types import add_device_type
from proofbook.plant.functions import GroupDesign, add_function
from proofbook.plant.models import Tag
from proofbook.plant.other_effects import other_effects_of, set_other_effects
from proofbook.plant.sharing import alike_groups, join_groups
from tests.matrix.test_page import GAS, groups_of, marks_of

NAMES = ["PT-101A", "PT-101B", "PT-101C", "XV-1520", "XV-1521", "21 HV 7", "M-1", "M1", "SIS-A"]


def imported(*rows):
    return import_table(MatrixSheet(), "".join(csv_lines(rows)).encode(), name="matrix.csv")


@pytest.mark.parametrize(
    ("text", "names", "unknown"),
    [
        ("PT-101A, pt 101b & PT–101C", NAMES[:3], []),
        ("PT-101A/B/C (2oo3)", NAMES[:3], []),
        ("PT-101A..C", NAMES[:3], []),
        ("PT-101", NAMES[:3], []),
        ("PT-101A/B/D", NAMES[:2], ["PT-101D"]),
        ("Close XV-1520/21", NAMES[3:5], []),
        ("Liquor valve 1\nXV1520 + XV-1529", ["XV-1520"], ["XV-1529"]),
        ("21 HV 7 sulkeutuu", ["21 HV 7"], []),
        ("M1; M-1", ["M1", "M-1"], []),
        ("M–1, M1", ["M-1", "M1"], []),
        ("Logic SIS – A", ["SIS-A"], []),
        ("Rev 2", [], []),
    ],
)
def test_tags_are_found_among_words(text, names, unknown):
    named = TagFinder(Tag(name=name) for name in NAMES).named_in(text)
    assert ([tag.name for tag in named.tags], named.unknown) == (names, unknown)


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        *(
            (f"52XV-410{rest}", [410, 412])
            for rest in (", -412", " -412", " ja 412", " and -12", "; 412", "\n412")
        ),
        ("52XV-410 kiinni, -412 auki", [410, 412]),
        *((f"52XV-410{rest}", [410, 411, 412]) for rest in (", -411 ja -412", " - 412", " … 52XV-412")),
        *(
            (f"52XV-410{rest}", [410])
            for rest in (", 2 s", " 230 VAC", " - venttiili 2", " (linja 1)", " 999")
        ),
    ],
)
def test_shortened_tag_is_not_lost(text, numbers):
    finder = TagFinder(Tag(name=f"52XV-{number}") for number in (230, 410, 411, 412))
    named = finder.named_in(text)
    assert ([tag.name for tag in named.tags], named.unknown) == ([f"52XV-{each}" for each in numbers], [])


def test_shortened_tag_that_the_register_lacks_is_named():
    finder = TagFinder(Tag(name=name) for name in NAMES)
    for text in ("XV-1520, -1529", "XV-1520 ja 29", "XV-1520 -1529"):
        assert finder.named_in(text).unknown == ["XV-1529"]
    assert [tag.name for tag in finder.named_in("PT-101A B C").tags] == NAMES[:3]


def test_export_reads_back_in_a_plant_that_has_only_the_tags(mill, data, proofbook, tmp_path):
    join_groups(None, keys=[each.key for each in alike_groups() if len(each.functions) > 1])
    card = add_device_type(
        None, kind="output-card", manufacturer="Own", model="DO 8", lambda_du=3e-9, source="Maker"
    )
    valves = [(mill.tag(name), 1) for name in ("XV-1810", "XV-1811")]
    groups = [
        GroupDesign(name="One contact", part="sensor", needed=1, members=[(mill.tag("HS-1002"), 2)]),
        GroupDesign(
            name="Low", part="sensor", needed=1, members=[(mill.tag("LT-1110A"), 1)], trip_direction="low"
        ),
        GroupDesign(name="Cards", part="logic", needed=2, members=valves, card_type=card, mttr_h=72.5),
        GroupDesign(name="Gas; “fast”", part="final-element", needed=1, members=valves, beta=0.003),
    ]
    odd = add_function(
        None, name="=SIF 16", required_sil=3, groups=groups, hazard="Fire", demands_per_year=2.0
    )
    set_other_effects(None, odd, [[mill.tag("XA-1050"), mill.tag("XA-1051")], [mill.tag("XV-1520")]])
    add_function(None, name="Unfinished", required_sil=0, groups=[])

    def run(*arguments, plant):
        result = proofbook(*arguments, "--data", plant)
        assert result.exit_code == 0, result.output
        return result.stdout

    other = tmp_path / "other"
    run("init", "--name", "Other", "--time-zone", "Europe/Helsinki", plant=other)
    types = [line for line in run("export", "device-types", plant=data).splitlines() if "DO 8" not in line]
    (tmp_path / "device-types.csv").write_text("\n".join(types), encoding="utf-8")
    run("export", "instruments", "--output", tmp_path / "instruments.csv", plant=data)
    run("export", "matrix", "--output", tmp_path / "matrix.xlsx", plant=data)
    for kind, file in (
        ("device-types", "device-types.csv"),
        ("instruments", "instruments.csv"),
        ("matrix", "matrix.xlsx"),
    ):
        run("import", kind, tmp_path / file, plant=other)
    for kind in ("functions", "matrix"):
        assert run("export", kind, plant=other) == run("export", kind, plant=data)
    assert "Unchanged: 17" in run("import", "matrix", tmp_path / "matrix.xlsx", plant=data)


def test_marks_changed_in_an_export_rule(mill):
    headings, *rows = MatrixSheet().export()
    row = dict(zip(headings, rows[0], strict=True)) | {"XV-1520": "also", "1oo2 XV-1810; XV-1811": "x"}
    imported(headings, list(row.values()))
    assert marks_of("SIF-01") == {"XV-1520": "also", GAS: "needed"}
    assert groups_of(mill, "SIF-01")[2:] == ["1oo1 SIS-1", "1oo2 F3330: XV-1810, XV-1811", GAS]


def test_what_a_mill_leaves_unsaid_is_taken_at_its_worst_and_noted(mill):
    outcome = imported(
        [
            "SIF",
            "Tag",
            "Voting",
            "SIL",
            "Description",
            "Oil pump M-1825",
            "M-1920/M-1925",
            "XA-1050",
            "XV-9999",
        ],
        ["L1", "PT-1101A/B/C", "2oo3", "SIL 2", "High", "●", "S", "also", ""],
        ["L2", "PT-1505A, PT-1505B", "", "", "Low", "X", "-", "", ""],
        *(["L3", f"LT-1110{letter}", "2oo3", "1", "Level", "T", "", "", ""] for letter in "ABC"),
    )
    assert groups_of(mill, "L1") == [
        "2oo3 PT-1101A, PT-1101B, PT-1101C",
        "2oo3 F6217: PT-1101A, PT-1101B, PT-1101C",
        "1oo1 SIS-1",
        "1oo1 F3330: M-1825",
        "1oo1 M-1825",
        "2oo2 F3330: M-1920, M-1925",
        "2oo2 M-1920, M-1925",
    ]
    assert other_effects_of(mill.function_row("L1")) == [[mill.tag("XA-1050")]]
    assert (groups_of(mill, "L2")[0], mill.function_row("L2").required_sil) == ("2oo2 PT-1505A, PT-1505B", 4)
    assert groups_of(mill, "L3")[0] == "2oo3 LT-1110A, LT-1110B, LT-1110C"
    notes = " ".join(outcome.notes)
    for words in (
        "“S” is taken as needed",
        "counts as 2oo2",
        "L2 has no SIL",
        "only one is taken: SIS-1",
        "HIMA F3330",
    ):
        assert words in notes


def test_mills_row_keeps_what_an_existing_function_has_besides(mill):
    before = groups_of(mill, "SIF-09")
    outcome = imported(["SIF", "Tag", "XV-1810/XV-1811"], ["SIF-09", "PT-1720A/B", "X"])
    assert (groups_of(mill, "SIF-09"), set(outcome.counts)) == (before, {"unchanged"})


@pytest.mark.parametrize(
    ("rows", "problem"),
    [
        (
            [["Tag", "SIL", "XV-9999"], ["HS-1002", "1", "X"]],
            "row 2, column “XV-9999”: There is no tag XV-9999",
        ),
        ([["Tag", "SIL", "XV-1520"], ["PT-1101A/B/D", "1", "X"]], "There is no tag PT-1101D"),
        ([["Tag", "SIL", "Vote", "XV-1520"], ["PT-1101A", "1", "2oo3", "X"]], "The vote is 2oo3"),
        ([["Tag", "XV-1520"], ["HS-1002", "X"]], "SIL"),
        ([["Tag", "SIL", "proofbook_groups"], ["HS-1002", "1", '{"groups":[{']], "not as Proofbook wrote it"),
    ],
)
def test_unsound_matrix_is_refused(mill, rows, problem):
    with pytest.raises(BadInput, match=problem):
        imported(*rows)
