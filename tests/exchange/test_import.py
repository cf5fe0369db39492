"""The register as spreadsheets, in and out."""

import csv
import io
import re
import zipfile
from datetime import date

import openpyxl
import pytest

from proofbook.audit import trail
from proofbook.documents.writing import as_xlsx, csv_lines
from proofbook.errors import BadInput, Conflict
from proofbook.exchange import KINDS
from proofbook.exchange.importing import import_table
from proofbook.plant.models import Tag
from tests.support.cases import CASES

CLEAN = (CASES / "instruments.csv").read_text(encoding="utf-8")
ROWS = list(csv.reader(io.StringIO(CLEAN)))
FINNISH = {
    "tag": "Positio",
    "description": " NIMITYS ",
    "area": "Alue",
    "serial": "Sarjanumero",
    "range_low": "Alaraja",
}


def load(content, kind="instruments", **options):
    return import_table(
        KINDS[kind](), content.encode() if isinstance(content, str) else content, name="f.csv", **options
    )


def saved(separator, cell=lambda text: text, rows=ROWS):
    output = io.StringIO()
    csv.writer(output, delimiter=separator).writerows([list(map(cell, row)) for row in rows])
    return output.getvalue()


def in_finland(text):
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        return "{0.day}.{0.month}.{0.year}".format(date.fromisoformat(text))
    return text.replace(".", ",") if re.fullmatch(r"-?[\d.]+", text) else FINNISH.get(text, text)


def workbook():
    book = openpyxl.Workbook()
    book.active.append(["Instrument list"])
    for row in ROWS:
        book.active.append(
            [
                date.fromisoformat(text)
                if re.fullmatch(r"\d{4}-\d\d-\d\d", text)
                else float(text)
                if re.fullmatch(r"-?[\d.]+", text)
                else text
                for text in row
            ]
        )
        book.active.cell(book.active.max_row, 7).number_format = "0000000"
    book.save(output := io.BytesIO())
    return output.getvalue()


def test_row_becomes_a_tag_with_the_plans_of_its_kind(mill):
    assert load(CLEAN).counts == {"new": 6}
    level = mill.tag("LT-2110")
    assert (level.description, level.device.serial, level.parameters["trip_value"]) == (
        "Pinta, märkäjalka",
        "0051907",
        "-737.5",
    )
    # The last test credits the shorter test only.
    assert {plan.procedure_id: plan.due_on for plan in level.plans} == {
        "hart-loop-test": date(2029, 5, 23),
        "pressure-calibration": date(2024, 5, 19),
    }
    assert (mill.tag("HS-2001").channel_count, mill.tag("M-2701").plans[0].procedure_id) == (2, "motor-trip")


def test_file_as_people_save_it_changes_nothing_after_the_clean_one(mill):
    load(CLEAN)
    head = trail.head().number
    variants = {
        "again": CLEAN,
        "byte-order mark": CLEAN.encode("utf-8-sig"),
        "unicode text": saved("\t").encode("utf-16"),
        "Finnish Excel": saved(";", in_finland).encode("cp1252"),
        "minus": saved(";", lambda text: re.sub("^-", "−", text)),
        "titles and gaps": "Instruments\n\n" + CLEAN.replace("\n", "\n,,,\n"),
        "case and spaces": saved(
            ",", lambda text: f" {text.upper() if text in ('tag', 'linear', 'low', 'contactor') else text} "
        ),
        "workbook": workbook(),
    }
    for name, content in variants.items():
        assert load(content).counts == {"unchanged": 6}, name
    assert trail.head().number == head


def test_extra_column_is_reported(mill):
    outcome = load(saved(",", rows=[[*row, "Cabinet"] for row in ROWS]))
    assert "These columns are not known, and are left out: Cabinet." in outcome.notes


def test_every_problem_is_named_and_nothing_is_imported(mill):
    faulty = CLEAN.replace("2024-05-21", "03/04/2024").replace("-850", "8x5").replace("contactor", "pump")
    with pytest.raises(BadInput) as refusal:
        load(faulty + CLEAN.splitlines()[-1])
    for words in (
        "row 2, column “last_tested”: In “03/04/2024” the day and the month could be either way round",
        "row 3, column “range_low”: “8x5” is not a decimal number",
        "row 6, column “kind”: “pump” is not known",
        "row 8, column “tag”: Row 7 has the same one",
    ):
        assert words in refusal.value.message
    assert mill.count(Tag, Tag.name == "TT-2405") == 0


@pytest.mark.parametrize("kind", KINDS)
def test_what_export_writes_import_reads_back_unchanged(mill, kind):
    load(CLEAN.replace("Lämpötila", "=1+1").replace("Ilmapuhallin", "'=quoted"))
    rows, head = list(KINDS[kind]().export()), trail.head().number
    for content in (
        "".join(csv_lines(rows)),
        "".join(csv_lines(rows, decimal_mark=",")),
        as_xlsx(rows, title="x"),
    ):
        assert set(load(content, kind).counts) == {"unchanged"}
    assert trail.head().number == head


def test_exports_carry_a_whole_register_into_an_empty_plant(proofbook, data, tmp_path):
    proofbook("init", "--data", tmp_path / "new")
    for kind in KINDS:
        file = tmp_path / f"{kind}.csv"
        file.write_bytes(proofbook("export", kind, "--data", data).stdout_bytes)
        assert "dry run" in proofbook("import", kind, file, "--data", tmp_path / "new", "--dry-run").stdout
        assert proofbook("import", kind, file, "--data", tmp_path / "new").exit_code == 0
        assert proofbook("export", kind, "--data", tmp_path / "new").stdout_bytes == file.read_bytes()


def test_text_is_never_a_formula_and_a_number_stays_a_number(mill):
    load(CLEAN.replace("Pinta, märkäjalka", "=HYPERLINK(A1)"))
    office = mill.office("inspector")
    line = next(
        each
        for each in office.get("/exchange/instruments/export.csv").response.text.splitlines()
        if "LT-2110" in each
    )
    assert ",'=HYPERLINK(A1)," in line
    assert ",0051907,-850,-100," in line
    sheet = openpyxl.load_workbook(
        io.BytesIO(office.get("/exchange/instruments/export.xlsx").response.content)
    ).active
    row = next(row for row in sheet.rows if row[0].value == "LT-2110")
    assert [(row[n].value, row[n].data_type) for n in (1, 6, 7)] == [
        ("=HYPERLINK(A1)", "s"),
        ("0051907", "s"),
        (-850, "n"),
    ]


def test_office_previews_first(mill):
    office = mill.office("engineer")
    preview = office.post("/exchange/instruments", files={"file": ("f.csv", CLEAN.encode())})
    assert "Nothing has been imported yet" in preview.text
    assert mill.count(Tag, Tag.name == "PT-2101") == 0
    done = office.post(
        "/exchange/instruments", **{key: preview.value(key) for key in ("name", "content", "seen")}
    )
    assert "New: 6." in done.text


def test_preview_that_no_longer_holds_is_not_imported(mill):
    seen = load(CLEAN, is_preview=True).fingerprint
    load(CLEAN.replace("96.5", "90"))
    with pytest.raises(Conflict):
        load(CLEAN, seen=seen)
    assert mill.tag("PT-2101").parameters["trip_value"] == "90"


def test_past_dates_credit_only_passes(mill):
    load(CLEAN)
    load("tag;pvm;result\nM-2701;1.6.2022;pass\nM-2701;1.6.2023;fail\n", "test-dates")
    assert mill.tag("M-2701").plans[0].due_on == date(2024, 6, 1)


def test_workbook_that_unpacks_to_too_much_is_refused(mill):
    with (
        zipfile.ZipFile(bomb := io.BytesIO(workbook()), "a", zipfile.ZIP_DEFLATED) as archive,
        archive.open("xl/media/big", "w") as part,
    ):
        for _n in range(300):
            part.write(bytes(10**6))
    with pytest.raises(BadInput, match="MB"):
        load(bomb.getvalue())
