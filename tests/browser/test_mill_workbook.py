"""A mill's two workbooks, unedited and uploaded once each, through to a signed test and a PFD."""

import csv
import json
from io import StringIO

import pytest

from tests.browser.field_app import FieldApp
from tests.browser.office_pages import OfficePages
from tests.browser.test_own_plant import PASSWORD, add_user
from tests.support.mill_workbooks import (
    FUNCTIONS,
    INSTALLED,
    INSTRUMENTS,
    LAST_TESTED,
    instrument_list,
    trip_matrix,
)

COLUMNS = {
    "Kattilan osa": "area",
    "Tehty": "last_tested",
    "Kilven nro": "serial",
    "Kenttäkotelo": "own",
}
WORDS = {
    "PE-lähetin": "pressure-transmitter",
    "Lämpöt.läh.": "temperature-transmitter",
    "O2-anal.": "oxygen-analyser",
    "Kuiva-ainemittari": "refractometer",
    "Moottorilähtö": "contactor",
    "Pikasulku": "pneumatic-valve",
    "Hätäseis": "emergency-stop",
    "TLJ": "logic-solver",
    "Rosemount 3051CD": "type:Rosemount 3051C",
    "Neles X/M pallo": "type:Neles X/M ball with B6 actuator",
}

STORED = ("area", "model", "range_low", "range_high", "unit", "trip_value", "test_interval_months")
# One tag for each way of writing. Those that end in B or C, PT-2211 and XV-2411 stand in merged cells.
TAGS = {
    "PT-2101C": ("Lieriö", "3051C", "0", "120", "bar", "96.5", "60"),
    "LT-2110B": ("Lieriö", "EJX", "-400", "400", "mm", "-250", "24"),
    "TT-2120": ("Lieriö", "3144P", "0", "600", "°C", "515", "36"),
    "PT-2130": ("Lieriö", "3051C", "0", "160", "bar", "70", "60"),
    "PT-2201B": ("Tulipesä", "EJX", "-2.5", "2.5", "kPa", "1.5", "24"),
    "PT-2211": ("Tulipesä", "3051C", "0", "10", "kPa", "0.8", "60"),
    "QT-2301B": ("Polttolipeä", "PR-23", "50", "90", "%", "58", "12"),
    "M-2330": ("Polttolipeä", "Contactor", "", "", "", "", "24"),
    "XV-2411": ("Maakaasu", "X/M ball with B6 actuator", "", "", "", "", "12"),
    "PT-2501": ("Hajukaasut", "3051C", "-10", "10", "kPa", "-2", "60"),
    "TLJ-2": ("Valvomo", "H51q-HS", "", "", "", "", "120"),
}
EFFECTS = ("1oo1 XV-2320", "1oo1 M-2330", "1oo2 XV-2410 XV-2411", "1oo1 XV-2510", "1oo1 M-2240")
# The causes that are not one tag by itself. An emergency stop has two contacts.
VOTED_CAUSES = {
    "TT-01": "2oo3 PT-2101A PT-2101B PT-2101C",
    "TT-02": "2oo3 LT-2110A LT-2110B LT-2110C",
    "TT-03": "2oo3 LT-2110A LT-2110B LT-2110C",
    "TT-06": "1oo2 PT-2201A PT-2201B",
    "TT-07": "2oo2 PT-2201A PT-2201B",
    "TT-12": "1oo2 QT-2301A QT-2301B",
    "TT-13": "1oo1 PT-2310",
    "TT-20": "2oo2 HS-2001 HS-2001",
}
SIL_2 = {"TT-01", "TT-02", "TT-06", "TT-12", "TT-15", "TT-16", "TT-20"}

# TT-01 by the equations in docs/methods.md, with MTTR = 8 h. The transmitters' 5-year test has no coverage, so their
# 10-year calibration sets T. Either test proves their cards.
#
#   Group              λDU      λDD     T, h    β, βD      PFD
#   2oo3 3051C         3.7e-8   3.6e-7  87,600  2 %, 1 %   4.277e-5
#   2oo3 F6217         9.6e-10  2.4e-7  43,800  2 %, 1 %   4.420e-7
#   1oo1 H51q-HS       3.6e-9   9.2e-7  87,600             1.651e-4
#   1oo1 F3330         6.5e-10  1.2e-7  17,520             6.659e-6
#   1oo1 contactor     2.0e-8   2.0e-8  17,520             1.755e-4
#   1oo2 F3330         6.5e-10  1.2e-7   8,760  2 %, 1 %   6.667e-8
#   1oo2 ball valves   4.7e-7   2.1e-7   8,760  10 %, 5 %  2.111e-4
GROUP_PFDS = ("4.28e-5", "4.42e-7", "1.65e-4", "6.66e-6", "1.76e-4", "6.67e-8", "2.11e-4")
PFD = "6.02e-4"


@pytest.fixture
def data(proofbook, tmp_path):
    proofbook("init", "--data", tmp_path / "plant", "--name", "Soodakattila 2")
    return tmp_path / "plant"


def set_up(plant):
    office = OfficePages(plant.browser(), plant.url)
    office.page.goto(plant.set_up_link)
    office.fill({"Your name": "Admin", "Username": "admin", "Password": PASSWORD, "The same again": PASSWORD})
    office.press("Create")
    add_user(office, "Second technician", ["Technician"], **{"PIN for tablets": "4711"})
    add_user(office, "Supervisor", ["Supervisor"], **{"Password for the office": PASSWORD})
    return office


def upload(office, kind, name, content):
    office.menu("Import and export")
    office.page.locator(f"#{kind}").get_by_role("link", name="Import").click()
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    office.page.set_input_files("[type=file]", file)
    office.press("Preview")


def choose(office, meanings):
    for label, value in meanings.items():
        office.page.get_by_label(label, exact=True).select_option(value)


def preview(office):
    with office.page.expect_navigation():
        office.page.get_by_role("button", name="Preview").first.click()


def import_instruments(office):
    upload(office, "instruments", "SK2 laiteluettelo.xlsx", instrument_list())
    office.sees("Your columns", "A guess: check it", "Did you mean Rosemount 3051C?")
    choose(office, COLUMNS | WORDS)
    office.look("mill-mapping")
    preview(office)
    office.sees("Yhteensä 31 laitetta")
    office.look("mill-preview")
    office.press("Import")
    office.sees("New: 31.")


def import_matrix(office):
    upload(office, "matrix", "SK2 lukitukset.xlsx", trip_matrix())
    office.press("Change the mapping")
    choose(office, {"Suojaus nro": "function"})
    office.fill({"Input card": "HIMA F6217", "Output card": "HIMA F3330"})
    preview(office)
    office.sees("the plant's only one is taken: TLJ-2")
    office.press("Import")
    office.sees("New: 20.")


def check_tags(exported):
    rows = {row["tag"]: row for row in csv.DictReader(StringIO(exported.lstrip("\ufeff")))}
    assert {name: row["description"] for name, row in rows.items()} == {
        tag: description for _area, tag, description, *_rest in INSTRUMENTS
    }
    assert {name: tuple(rows[name][key] for key in STORED) for name in TAGS} == TAGS
    assert {(row["in_service_since"], row["last_tested"]) for row in rows.values()} == {
        (INSTALLED.isoformat(), LAST_TESTED.isoformat())
    }
    assert (rows["PT-2201A"]["serial"], rows["PT-2201A"]["own: Kenttäkotelo"]) == ("0048208", "KK2")


def groups_of(plant, function):
    """Each as its vote and tags, without the cards."""
    rows = plant.query(
        "SELECT needed, json_group_array(tags.name) FROM voted_groups"
        " JOIN safety_functions ON safety_functions.id = function_id"
        " JOIN group_members ON group_id = voted_groups.id JOIN tags ON tags.id = tag_id"
        " WHERE safety_functions.name = ? AND card_type_id IS NULL GROUP BY voted_groups.id",
        function,
    )
    groups = [(needed, sorted(json.loads(tags))) for needed, tags in rows]
    return sorted(f"{needed}oo{len(tags)} {' '.join(tags)}" for needed, tags in groups)


def check_functions(plant):
    assert plant.query("SELECT name, description, required_sil FROM safety_functions ORDER BY name") == [
        (name, description, 2 if name in SIL_2 else 1) for name, description, *_rest in FUNCTIONS
    ]
    for name, _description, tag, _vote, _sil, marks in FUNCTIONS:
        cause = VOTED_CAUSES.get(name, f"1oo1 {tag}")
        effects = [effect for effect, mark in zip(EFFECTS, marks, strict=True) if mark == "X"]
        assert groups_of(plant, name) == sorted([cause, "1oo1 TLJ-2", *effects]), name


def sign_a_test_of_the_pump(app):
    app.start("M-2330")
    app.step("Done", "Yes", "Done", "Log as on: Force", "Yes", "Yes", "Yes", "Yes", "Yes", "Next")
    app.take_forces_off()
    app.step("Done")
    app.sign()
    app.sees("Nothing unsent")


def test_two_workbooks_lead_to_a_signed_test_and_a_pfd(https_plant, proofbook, data):
    office = set_up(https_plant)
    import_instruments(office)
    check_tags(proofbook("export", "instruments", "--data", data).output)
    import_matrix(office)
    check_functions(https_plant)

    app = FieldApp(https_plant.browser(), https_plant.url, {"technician2": "4711"})
    app.enrol(office.enrolment_code("Tablet 1")).unlock("technician2")
    sign_a_test_of_the_pump(app)
    passed = "SELECT tags.name FROM plans JOIN tags ON tags.id = tag_id WHERE last_passed_at IS NOT NULL"
    office.press("Sign out")
    office.sign_in("supervisor", PASSWORD)
    office.open("Records", "M-2330")
    office.approve()
    assert https_plant.query(passed) == [("M-2330",)]

    office.open("Safety functions", "TT-01")
    office.sees("On target", *GROUP_PFDS)
    assert office.tile("Design PFD") == office.tile("As-operated PFD") == PFD
