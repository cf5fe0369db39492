"""The matrix's page and PDF. In the sample, SIF-01 closes XV-1520 alone."""

import json

import pytest

from proofbook.integrity.rows import altered_groups, altered_rows
from proofbook.matrix.queries import read_matrix
from tests.support.changes import approve_held, edit, group_path, have_tested
from tests.support.pdf import keep_for_looking, words_of

GAS = "1oo2 XV-1810, XV-1811"


def marks_of(name):
    matrix = read_matrix()
    row = next(each for each in matrix.rows if each.function.name == name)
    return {effect.title: row.marks[effect.key] for effect in matrix.effects if effect.key in row.marks}


def click(mill, office, name, marks, **fields):
    keys = {effect.title: effect.key for effect in read_matrix().effects}
    cells = {keys.get(title, title): mark for title, mark in marks.items()}
    return office.post("/matrix", marks=json.dumps({mill.function_row(name).id: cells}), **fields)


def groups_of(mill, name):
    return [f"{group.vote} {group.name}" for group in mill.function_row(name).groups]


def test_needed_effect_enters_the_pfd_with_its_cards_and_another_does_not(mill):
    office = mill.office("engineer")
    before = mill.function("SIF-01").design.figure
    assert "Saved" in click(mill, office, "SIF-01", {"XV-1530": "also"}).text
    assert mill.function("SIF-01").design.figure == before

    assert "Saved" in click(mill, office, "SIF-01", {GAS: "needed"}).text
    assert marks_of("SIF-01") == {"XV-1520": "needed", "XV-1530": "also", GAS: "needed"}
    assert groups_of(mill, "SIF-01")[-2:] == ["1oo2 F3330: XV-1810, XV-1811", GAS]
    in_sif_11 = sum(each.figure for each in mill.function("SIF-11").design.groups[-2:])
    assert mill.function("SIF-01").design.figure == pytest.approx(before + in_sif_11)
    assert [*altered_rows(), *altered_groups()] == []


def test_taking_an_effect_out_of_the_pfd_is_held_with_the_other_clicks(mill):
    have_tested(mill, "XV-1810")
    office = mill.office("engineer")
    before = marks_of("SIF-09")
    clicks = {"XV-1820": "also", "XV-1530": "also"}
    asked = click(mill, office, "SIF-09", clicks)
    assert "Give a reason" in asked.text
    assert asked.value("marks").count("also") == 2
    held = click(mill, office, "SIF-09", clicks, reason="The oil is never lit then")
    assert marks_of("SIF-09") == before
    approve_held(mill, held)
    assert marks_of("SIF-09") == {GAS: "needed", **clicks}
    assert not any("XV-1820" in group for group in groups_of(mill, "SIF-09"))
    click(mill, office, "SIF-09", {"XV-1530": None})
    assert "XV-1530" not in marks_of("SIF-09")
    assert list(altered_rows()) == []


def test_cards_of_a_valve_stay_when_its_pair_goes(mill):
    office = mill.office("engineer")
    before = groups_of(mill, "SIF-01")
    click(mill, office, "SIF-01", {"1oo2 XV-1520, XV-1521": "needed"})
    click(mill, office, "SIF-01", {"1oo2 XV-1520, XV-1521": None}, reason="A slip")
    for request in mill.change_requests():
        mill.approve_change(request)
    assert groups_of(mill, "SIF-01") == before


def test_new_column_is_stored_with_its_first_mark(mill):
    office = mill.office("engineer")
    assert "no tag M-9" in office.post("/matrix", add="effect", members="M-9").text
    assert "has this effect already" in office.post("/matrix", add="effect", members="XV-1520").text
    key = office.post("/matrix", add="effect", members="M-1925; M-1825").value("added").strip()
    click(mill, office, "SIF-01", {key: "needed"})
    assert groups_of(mill, "SIF-01")[-2:] == ["2oo2 F3330: M-1825, M-1925", "2oo2 M-1825, M-1925"]
    assert mill.function_row("SIF-01").groups[-1].is_shared


def test_click_on_a_column_that_has_changed_is_refused(mill):
    office = mill.office("engineer")
    [key] = (effect.key for effect in read_matrix().effects if effect.title == "XV-1820")
    edit(office, group_path(mill, "SIF-09", "XV-1820"), mttr_h="24")
    assert "have changed since you opened" in click(mill, office, "SIF-01", {key: "needed"}).text
    assert "damaged" in office.post("/matrix", marks='{"a": {"b": "c"}}').text


def test_inspector_reads_the_page_and_the_pdf_and_changes_nothing(mill):
    office = mill.office("inspector")
    page = office.get("/matrix")
    assert (len(page.rows()), len(page.soup.select("td.needed")), page.soup.select("#save")) == (15, 21, [])
    assert click(mill, office, "SIF-01", {GAS: "needed"}).status == 403
    pdf = office.get(page.link("PDF")).response.content
    keep_for_looking("matrix", pdf)
    words = words_of(pdf)
    # One more is in the legend.
    assert words.count("●") == 22
    assert "XV-1810 Burner gas shut-off valve 1; XV-1811 Burner gas shut-off valve 2" in words


def test_search_narrows_the_rows(mill):
    page = mill.office("engineer").get("/matrix", params={"q": "lt-1110 LOW"})
    assert [row.split()[0] for row in page.rows()] == ["SIF-02"]
    assert "Rows not shown: 14." in page.text
