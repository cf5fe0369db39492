"""A recovery boiler's instrument list and its cause-and-effect matrix, as a Finnish mill keeps them."""

from datetime import UTC, date, datetime, timedelta
from io import BytesIO

from openpyxl import Workbook
from openpyxl.styles import Alignment

# A cell that is merged with the one above it.
SAME = object()
_TODAY = datetime.now(UTC).date()
INSTALLED = date(_TODAY.year - 6, 5, 19)
LAST_TESTED = _TODAY - timedelta(days=200)

PRESSURE = ("Painelähetin", "Rosemount", "3051CD")
LEVEL = ("PE-lähetin", "Yokogawa", "EJX")
HEAT = ("Lämpöt.läh.", "Rosemount", "3144P")
SOLIDS = ("Kuiva-ainemittari", "K-Patents", "PR-23")
OXYGEN = ("O2-anal.", "Siemens", "Oxymat 6")
BUTTON = ("Hätäseis", "Generic", "Push button contact")
VALVE = ("Pikasulku", "Neles", "X/M pallo")
MOTOR = ("Moottorilähtö", "ABB", "Contactor")
SOLVER = ("TLJ", "HIMA", "H51q-HS")
ALIKE = (SAME,) * 6

# Area, tag, description, kind, make, model, range, trip value, interval.
INSTRUMENTS = [
    ("Lieriö", "PT-2101A", "Lieriön paine A", *PRESSURE, "0-120 bar", "96,5 bar", "5 v"),
    (SAME, "PT-2101B", "Lieriön paine B", *ALIKE),
    (SAME, "PT-2101C", "Lieriön paine C", *ALIKE),
    (SAME, "LT-2110A", "Lieriön pinta A", *LEVEL, "-400…+400 mm", "-250 mm", "2 v"),
    (SAME, "LT-2110B", "Lieriön pinta B", *ALIKE),
    (SAME, "LT-2110C", "Lieriön pinta C", *ALIKE),
    (SAME, "TT-2120", "Tuorehöyryn lämpötila", *HEAT, "0...600 °C", 515, "36 kk"),
    (SAME, "PT-2130", "Syöttöveden paine", *PRESSURE, "0 – 160 bar", 70, "5 v"),
    ("Tulipesä", "PT-2201A", "Tulipesän paine A", *LEVEL, "-2,5...2,5 kPa", "1,5 kPa", "2 v"),
    (SAME, "PT-2201B", "Tulipesän paine B", *ALIKE),
    (SAME, "PT-2210", "Primääri-ilman paine", *PRESSURE, "0-5 kPa", 0.4, "5 v"),
    (SAME, "PT-2211", "Sekundääri-ilman paine", *PRESSURE, "0-10 kPa", 0.8, SAME),
    (SAME, "QT-2220", "Savukaasun happi", *OXYGEN, "0-10 %", "1 %", "1 v"),
    (SAME, "TT-2230", "Savukaasun lämpötila", *HEAT, "0...400 °C", 250, "36 kk"),
    (SAME, "M-2240", "Primääri-ilmapuhallin", *MOTOR, "-", "-", "2 v"),
    ("Polttolipeä", "QT-2301A", "Lipeän kuiva-aine A", *SOLIDS, "50-90 %", "58 %", "1 v"),
    (SAME, "QT-2301B", "Lipeän kuiva-aine B", *ALIKE),
    (SAME, "PT-2310", "Polttolipeän paine", *PRESSURE, "0-6 bar", 0.8, "5 v"),
    (SAME, "TT-2311", "Polttolipeän lämpötila", *HEAT, "0...200 °C", 110, "36 kk"),
    (SAME, "XV-2320", "Polttolipeän pikasulku", *VALVE, None, None, "1 v"),
    (SAME, "M-2330", "Polttolipeäpumppu", *MOTOR, None, None, "2 v"),
    ("Maakaasu", "PT-2401", "Kaasun paine, ala", *PRESSURE, "0-4 bar", 0.5, "5 v"),
    (SAME, "PT-2402", "Kaasun paine, ylä", *PRESSURE, "0-4 bar", 3.2, SAME),
    (SAME, "XV-2410", "Kaasun pikasulku 1", *VALVE, None, None, "1 v"),
    (SAME, "XV-2411", "Kaasun pikasulku 2", *ALIKE),
    ("Hajukaasut", "PT-2501", "Hajukaasun paine", *PRESSURE, "±10 kPa", -2, "5 v"),
    (SAME, "TT-2502", "Liekinestimen lämpötila", *HEAT, "0...200 °C", 120, "36 kk"),
    (SAME, "XV-2510", "Hajukaasun pikasulku", *VALVE, None, None, "1 v"),
    ("Valvomo", "HS-2001", "Kattilan hätäseis", *BUTTON, None, None, "1 v"),
    (SAME, "PT-2010", "Instrumentti-ilman paine", *PRESSURE, "0-10 bar", 4, "5 v"),
    (SAME, "TLJ-2", "Turvalogiikka", *SOLVER, None, None, "10 v"),
]

# What happens, its tags, and their vote.
EFFECTS = [
    ("Polttolipeä kiinni", "XV-2320", None),
    ("Lipeäpumppu seis", "M-2330", None),
    ("Maakaasu kiinni", "XV-2410\nXV-2411", "1oo2"),
    ("Hajukaasut kiinni", "XV-2510", None),
    ("Primääri-ilma seis", "M-2240", None),
]
# Name, cause, tags, vote, SIL, and a place for the mark of each effect.
FUNCTIONS = [
    ("TT-01", "Lieriön paine korkea", "PT-2101A/B/C", "2oo3", "SIL 2", ".XX.."),
    ("TT-02", "Lieriön pinta matala", "LT-2110A/B/C", "2oo3", "SIL 2", "X.X.."),
    ("TT-03", "Lieriön pinta korkea", SAME, SAME, "SIL 1", "X.X.."),
    ("TT-04", "Tuorehöyry kuuma", "TT-2120", "1oo1", "SIL 1", "XX..."),
    ("TT-05", "Syöttöveden paine matala", "PT-2130", "1oo1", SAME, "X.X.."),
    ("TT-06", "Tulipesän paine korkea", "PT-2201A, PT-2201B", "1oo2", "SIL 2", "X.X.X"),
    ("TT-07", "Tulipesän paine matala", "PT-2201A/B", "2oo2", "SIL 1", "..X.."),
    ("TT-08", "Primääri-ilma puuttuu", "PT-2210", "1oo1", "SIL 1", "XX.X."),
    ("TT-09", "Sekundääri-ilma puuttuu", "PT-2211", "1oo1", "SIL 1", "...X."),
    ("TT-10", "Happi matala", "QT-2220", "1oo1", "SIL 1", "..XX."),
    ("TT-11", "Savukaasu kuuma", "TT-2230", "1oo1", "SIL 1", "X...X"),
    ("TT-12", "Kuiva-aine matala", "QT-2301A/B", "1oo2", "SIL 2", "XX..."),
    ("TT-13", "Lipeän paine matala", "PT–2310", "1oo1", "SIL 1", "X...."),
    ("TT-14", "Lipeä kylmä", "TT-2311", "1oo1", "SIL 1", "X...."),
    ("TT-15", "Kaasun paine matala", "PT-2401", "1oo1", "SIL 2", "..X.."),
    ("TT-16", "Kaasun paine korkea", "PT-2402", "1oo1", "SIL 2", "..X.."),
    ("TT-17", "Hajukaasun paine matala", "PT-2501", "1oo1", "SIL 1", "...X."),
    ("TT-18", "Liekinestin kuuma", "TT-2502", "1oo1", "SIL 1", "...X."),
    ("TT-19", "Instrumentti-ilma puuttuu", "PT-2010", "1oo1", "SIL 1", "X.XX."),
    ("TT-20", "Hätäseis painettu", "HS-2001", "1oo1", "SIL 2", "XXXXX"),
]


def _append(sheet, rows):
    """Adds the rows, and merges each run of SAME with the cell above it."""
    first = sheet.max_row + 1
    for row in rows:
        sheet.append([None if cell is SAME else cell for cell in row])
    for column, cells in enumerate(zip(*rows, strict=True), start=1):
        starts = [first + place for place, cell in enumerate(cells) if cell is not SAME]
        for start, following in zip(starts, [*starts[1:], first + len(rows)], strict=True):
            if following - start > 1:
                sheet.merge_cells(
                    start_row=start, end_row=following - 1, start_column=column, end_column=column
                )


def _titled_sheet(book, name, title):
    sheet = book.create_sheet(name)
    sheet.append([title])
    sheet.merge_cells("A1:H1")
    sheet.append(["Piirustus 2-4471", None, "Rev. C", None, "Päivitetty", LAST_TESTED])
    sheet.append([])
    return sheet


def _covered_book(title):
    book = Workbook()
    book.active.title = "Kansilehti"
    for row in ([title], [], ["Rev.", "Muutos"], ["B", "Hajukaasut lisätty"], ["C", "Rajat tarkistettu"]):
        book.active.append(row)
    return book


def _content(book):
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def instrument_list():
    book = _covered_book("Soodakattila 2, TLJ-laitteet")
    sheet = _titled_sheet(book, "Laiteluettelo", "SOODAKATTILA 2: TURVA-AUTOMAATION KENTTÄLAITTEET")
    sheet.append(
        ["Kattilan osa", "Positio", "Nimitys", "Laite", None, None, "Mittausalue", "Lukitusraja", "Koestus"]
    )
    sheet["K4"] = "Asennettu"
    sheet["L4"] = "Kilven nro"
    sheet["M4"] = "Kenttäkotelo"
    sheet.append([None, None, None, "Laji", "Valmistaja", "Tyyppi", None, None, "Kierto", "Tehty"])
    for cells in ("D4:F4", "I4:J4", *(f"{column}4:{column}5" for column in "ABCGHKLM")):
        sheet.merge_cells(cells)
    _append(
        sheet,
        [
            (
                *row,
                LAST_TESTED,
                f"{INSTALLED.day}.{INSTALLED.month}.{INSTALLED:%y}",
                f"00{48200 + n}",
                f"KK{n // 8 + 1}",
            )
            for n, row in enumerate(INSTRUMENTS)
        ],
    )
    sheet.append([])
    sheet.append([f"Yhteensä {len(INSTRUMENTS)} laitetta"])
    return _content(book)


def trip_matrix():
    book = _covered_book("Soodakattila 2, lukitukset")
    sheet = _titled_sheet(book, "Matriisi", "SOODAKATTILA 2: SYY-SEURAUSMATRIISI")
    sheet.append(["SYY", None, None, None, None, "SEURAUS"])
    sheet.append(["Suojaus nro", "Kuvaus", "Positio", "Äänestys", "TET", *(words for words, _, _ in EFFECTS)])
    sheet.append([None] * 5 + [tags for _, tags, _ in EFFECTS])
    sheet.append([None] * 5 + [vote for _, _, vote in EFFECTS])
    for cells in ("A4:E4", "F4:J4", *(f"{column}5:{column}7" for column in "ABCDE")):
        sheet.merge_cells(cells)
    for cell in sheet[5][5:]:
        cell.alignment = Alignment(text_rotation=90)
    _append(
        sheet, [(*cells, *("X" if mark == "X" else None for mark in marks)) for *cells, marks in FUNCTIONS]
    )
    sheet.append([])
    sheet.append(["X = lukitus ohjaa kohteen turvalliseen tilaan"])
    return _content(book)
