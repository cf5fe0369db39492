"""One register in every format. LibreOffice saved inputs/register.xlsx as .xls and .ods."""

import io
import zipfile
from email.message import EmailMessage
from pathlib import Path

import openpyxl
import pytest

from proofbook.documents.sheets import sheet_titled, sheets_in
from proofbook.errors import BadInput

INPUTS = Path(__file__).parent / "inputs"
WORKBOOKS = ("register.xlsx", "register.xls", "register.ods", "register.xml")
SHOWN = [
    ["Kattilan mittaukset", "", "", "", "", "", "", ""],
    ["tag", "description", "serial", "trip", "interval", "tested", "coverage", "note"],
    ["PT-101", "Lieriön paine", "0048211", "96.54 bar", "2 v", "2024-05-21", "90 %", "a"],
    ["PT-102", "Tulipesä", "A-17", "-1.625", "2 v", "2025-02-03", "", "b"],
    ["PT-103", "Poistettu", "77120", "1600", "1 v", "2016-11-30", "", "c"],
    ["PT-104", "Vanha uusi", "1.23456789012346E+18", "0", "5 v", "ei tiedossa", "ei tiedossa", "d"],
]
PAGE = """<html><head><style>.gone {text-decoration: line-through}</style></head><body>
<table><tr><td colspan=8>Kattilan mittaukset</td></tr></table>
<table><col span=7><col style="display:none">
<tr><th>tag<th>description<th>serial<th>trip<th>interval<th>tested<th>coverage<th>note
<tr><td>PT-101<td>Lieri&ouml;n&nbsp;paine<td>0048211<td x:num="96.54">96,5 bar<td rowspan=2>2 v
  <td x:num="45433">2024-05-21<td x:num="0.9">90%<td>a
<tr style="display:none"><td>PT-102<td>Tulipesä<td>A-17<td>-1.625<td>2025-02-03<td>&nbsp;<td>b
<tr class=gone><td>PT-103<td>Poistettu<td>77120<td>1600<td>1 v<td>2016-11-30<td><td>c
<tr><td>PT-104<td><s>Vanha</s> uusi<td x:num="1.23456789012346E+18">1,23E+18<td>0<td>5 v
  <td colspan="2">ei tiedossa<td>d
</table></body></html>"""
ODS = """<office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
 xmlns="urn:oasis:names:tc:opendocument:xmlns:table:1.0" xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0">
<office:body><office:spreadsheet><table><table-row t:number-rows-repeated="{rows}">
<table-cell t:number-columns-repeated="{columns}" office:string-value="{text}"/>
</table-row></table></office:spreadsheet></office:body></office:document>"""


def archived(page):
    message = EmailMessage()
    message.set_content(page, subtype="html", cte="quoted-printable")
    message.make_related()
    return message.as_bytes()


def rows_of(content):
    return [cells for _number, cells in sheets_in(content, name="f.xls")[0].rows]


def edited_workbook(old, new):
    book = openpyxl.Workbook()
    book.active.append(["tag", "area"])
    book.active.append(["PT-1", "Drum"])
    book.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(edited := io.BytesIO(), "w") as target:
        for part in source.namelist():
            target.writestr(part, source.read(part).replace(old.encode(), new.encode()))
    return edited.getvalue()


def merged(cells):
    return edited_workbook("</sheetData>", f'</sheetData><mergeCells><mergeCell ref="{cells}"/></mergeCells>')


FILES = {
    **{name: (INPUTS / name).read_bytes() for name in WORKBOOKS},
    "html": PAGE.encode("cp1252"),
    "mhtml": archived(PAGE),
}


@pytest.mark.parametrize("kind", FILES)
def test_register_reads_alike_in_every_format(kind):
    sheet = sheets_in(FILES[kind], name="f.xls")[0]
    assert list(sheet.rows) == list(enumerate(SHOWN, 1))
    remarks = sheet.remarks
    assert (remarks.hidden_rows, remarks.hidden_columns, remarks.struck_rows) == ({4}, {7}, {5})
    assert (remarks.banner_rows, remarks.rounded_cells) == ({1}, {(6, 2)})
    assert "These cells have struck-through text: B6." in sheet.notes()


def test_register_reads_alike_as_tab_separated_text():
    text = "\r\n".join(["-" * 40, *("\t".join(row) for row in SHOWN)])
    by_tabs = next(each for each in sheets_in(text.encode("utf-16"), name="f.xls") if each.separator == "\t")
    assert [cells for _number, cells in by_tabs.rows] == SHOWN


@pytest.mark.parametrize("kind", ["register.xlsx", "register.xls", "register.ods"])
def test_sheet_is_chosen_by_title_and_hidden_ones_are_named(kind):
    sheets = sheets_in(FILES[kind], name="f")
    assert list(sheet_titled(sheets, "venttiilit", name="f").rows) == [(1, ["tag", "XV-1"])]
    assert "These sheets are hidden, and are not read: Vanhat." in sheets[0].notes()
    with pytest.raises(BadInput, match="Mittaukset, Venttiilit"):
        sheet_titled(sheets, "Vanhat", name="f")


def test_escaped_line_end_is_a_line_end():
    assert rows_of(edited_workbook("PT-1", "PT-1_x000D_"))[1] == ["PT-1\n", "Drum"]


def test_range_merged_only_for_room_adds_no_row_or_column():
    assert rows_of(merged("B2:D9")) == [["tag", "area"], ["PT-1", "Drum"]]


def test_columns_past_the_limit_are_pointed_out():
    for content in (ODS.format(rows=1, columns=10**9, text="x"), "x," * 300):
        sheet = sheets_in(content.encode(), name="f")[0]
        assert list(sheet.rows) == [(1, ["x"] * 200)]
        assert "Column GS and those after it are left out" in sheet.notes()[0]


def test_empty_repeats_cost_nothing():
    assert rows_of(ODS.format(rows=10**9, columns=10**9, text="").encode()) == []


REFUSED = {
    "far row": (edited_workbook('<row r="2"', '<row r="2000000000"'), "50000 rows"),
    "repeated rows": (ODS.format(rows=10**6, columns=1, text="x").encode(), "50000 rows"),
    "repeated text": (ODS.format(rows=50_000, columns=200, text="x" * 1000).encode(), "100 MB"),
    "merged range": (merged("A1:XFD1048576"), "merged cells"),
    "colspan": (b"<table><tr><td colspan=2000000000>x</table>", "merged cells"),
    "rowspan": (b"<table><tr><td rowspan=2000000000>x</table>", "merged cells"),
    "entity": (
        b'<!DOCTYPE a [<!ENTITY e "x">]>' + ODS.format(rows=1, columns=1, text="&e;").encode(),
        "entities",
    ),
    "entity in xlsx": (
        edited_workbook("<worksheet ", '<!DOCTYPE a [<!ENTITY e "x">]><worksheet '),
        "whole|entities",
    ),
    "no table": (b"<html><body>Sign in</body></html>", "no table"),
    **{
        f"half of {name}": (FILES[name][: len(FILES[name]) // 2], "not a whole workbook")
        for name in WORKBOOKS
    },
}


@pytest.mark.parametrize("kind", REFUSED)
def test_file_past_a_limit_or_damaged_is_refused(kind):
    content, cause = REFUSED[kind]
    with pytest.raises(BadInput, match=f"f.xls: .*({cause})"):
        rows_of(content)
