"""From `proofbook init` to a test signed on a tablet, with no demo and no code."""

import pytest

from tests.browser.field_app import FieldApp
from tests.browser.office_pages import OfficePages
from tests.support.cases import CASES

PASSWORD = "long enough to last"


@pytest.fixture
def data(proofbook, tmp_path):
    proofbook("init", "--data", tmp_path / "plant", "--name", "Own mill")
    return tmp_path / "plant"


def add_user(office, name, roles, **secrets):
    office.menu("Users")
    office.follow("New user")
    office.fill({"Name": name, "Username": name.split()[0].lower(), **secrets})
    for role in roles:
        office.page.get_by_label(role, exact=True).check()
    office.press("Save")


def test_mill_gets_from_its_spreadsheet_to_a_signed_test(https_plant):
    office = OfficePages(https_plant.browser(), https_plant.url)
    office.page.goto(https_plant.set_up_link)
    office.fill({"Your name": "Admin", "Username": "admin", "Password": PASSWORD, "The same again": PASSWORD})
    office.press("Create")
    office.sees("First steps")
    office.look("first-steps")
    add_user(office, "Second technician", ["Technician"], **{"PIN for tablets": "4711"})
    add_user(office, "Supervisor", ["Supervisor"], **{"Password for the office": PASSWORD})

    office.menu("Import and export")
    office.page.locator("#instruments").get_by_role("link", name="Import").click()
    office.page.set_input_files("[type=file]", CASES / "instruments.csv")
    office.press("Preview")
    office.look("import-preview")
    office.press("Import")
    office.sees("New: 6.")

    office.press("Sign out")
    office.sign_in("supervisor", PASSWORD)
    office.menu("Outages")
    office.follow("Plan an outage")
    office.fill({"Name": "Spring outage"})
    office.press("Save")
    office.sees("M-2701", "The register lacks")
    office.look("work-list")

    app = FieldApp(https_plant.browser(), https_plant.url, {"technician2": "4711"})
    app.enrol(office.enrolment_code("Tablet 1")).unlock("technician2")
    app.sees("Spring outage")
    app.start("M-2701")
    app.step("Done", "Yes", "Done", "Log as on: Force", "Yes", "Yes", "Yes", "Yes", "Yes", "Next")
    app.take_forces_off()
    app.step("Done")
    app.sign()
    app.sees("Awaiting approval")
    office.open("Records", "M-2701")
    office.approve()
    office.open("Outages", "Spring outage")
    assert office.tile("Approved") == "1"
    office.look("board")
