"""A plant from spreadsheets: one valve of a pair sticks, and the function is back only when it is proven."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.field_app import FieldApp
from tests.browser.office_pages import OfficePages
from tests.browser.test_own_plant import PASSWORD, add_user
from tests.support.pdf import keep_for_looking, words_of

STUCK = "XV-201"
PARTNER = "XV-202"
TODAY = datetime.now(UTC).date()
IN_SERVICE = TODAY - timedelta(days=6 * 365)
# The stuck valve falls due in the outage. Its partner was tested a quarter as long ago, and does not.
LONG_AGO = TODAY - timedelta(days=720)
LATELY = TODAY - timedelta(days=180)
VALVE = "Fuel,Neles,X/M ball with B6 actuator"
VALVE_RATE = 4.7e-7
BETA = 0.1

INSTRUMENTS = f"""\
tag,description,area,manufacturer,model,serial,stroke_time_s,test_interval_months,in_service_since,last_tested
HS-101,Burner stop,Fuel,Generic,Push button contact,7001,,24,{IN_SERVICE},{LATELY}
{STUCK},First gas shut-off valve,{VALVE},0071,5,24,{IN_SERVICE},{LONG_AGO}
{PARTNER},Second gas shut-off valve,{VALVE},0072,5,24,{IN_SERVICE},{LATELY}
"""
FUNCTIONS = f"""\
function,description,required_sil,part,vote,members
SIF-1,Stop the gas,2,sensor,1oo2,HS-101
SIF-1,Stop the gas,2,final-element,1oo2,{STUCK};{PARTNER}
"""


@pytest.fixture
def data(proofbook, tmp_path):
    proofbook("init", "--data", tmp_path / "plant", "--name", "Own mill")
    return tmp_path / "plant"


def set_up(plant):
    office = OfficePages(plant.browser(), plant.url)
    office.page.goto(plant.set_up_link)
    office.fill({"Your name": "Admin", "Username": "admin", "Password": PASSWORD, "The same again": PASSWORD})
    office.press("Create")
    add_user(office, "Second technician", ["Technician"], **{"PIN for tablets": "4711"})
    add_user(office, "Supervisor", ["Supervisor", "Engineer"], **{"Password for the office": PASSWORD})
    for kind, rows in (("instruments", INSTRUMENTS), ("functions", FUNCTIONS)):
        office.menu("Import and export")
        office.page.locator(f"#{kind}").get_by_role("link", name="Import").click()
        office.page.set_input_files(
            "[type=file]", {"name": f"{kind}.csv", "mimeType": "text/csv", "buffer": rows.encode()}
        )
        office.press("Preview")
        office.sees("XV-20" if kind == "instruments" else "SIF-1")
        office.press("Import")
    office.press("Sign out")
    office.sign_in("supervisor", PASSWORD)
    office.menu("Outages")
    office.follow("Plan an outage")
    office.fill({"Name": "Spring outage"})
    office.press("Save")
    office.sees(STUCK)
    expect(office.main).not_to_contain_text(PARTNER)
    return office


def stroke(app, tag, *, sticks=False):
    app.start(tag)
    app.step("Done", "Yes", "Done", "Log as on: Force")
    app.browser.click('//input[@inputmode="none"]')
    app.enter("3.1")
    app.step("Next", "Yes")
    if sticks:
        app.tap("No")
        app.sees("✗ Fail")
    app.step("Next" if sticks else "Yes", "Yes", "Yes", "Yes", "Yes")
    app.step("Go on without a repair" if sticks else "Next")
    app.take_forces_off()
    app.step("Done")
    app.sign()


def to_do(app):
    app.browser.click('//a[@class="home"]')
    app.sees("Spring outage")
    return app.page.locator(".rows .row")


def visit(office, path, name):
    """Two pages fewer than by the menu."""
    office.page.goto(f"{office.url}/{path}?q={name}")
    office.follow(name)


def function_is(office, standing):
    """Gives its as-operated PFD."""
    visit(office, "functions", "SIF-1")
    expect(office.main.locator(".tiles")).to_contain_text(standing)
    return float(office.tile("As-operated PFD"))


def approve_latest(office, tag):
    visit(office, "records", tag)
    office.approve()


def the_office_sees_the_doubt(office):
    # The doubt on the partner, and λT/2 of the partner alone, at a rate that the failure has doubled.
    assert function_is(office, "Below target") == pytest.approx(BETA / 4 + 2 * VALVE_RATE * 8760, rel=0.05)
    for words in (f"{STUCK} is down", PARTNER):
        expect(office.main.locator("#causes .cause", has_text=words).first).to_be_in_viewport(ratio=1)
    office.menu("Today")
    expect(office.main.locator("#required tbody tr")).to_contain_text([PARTNER])
    office.sees(f"A redundant partner has failed: {STUCK}")
    visit(office, "outages", "Spring outage")
    expect(office.main.locator("tbody tr", has_text="Second gas shut-off valve").last).to_contain_text(
        "Not started"
    )


def the_tablet_sees_the_doubt(app):
    expect(to_do(app)).to_contain_text(
        ["Failed. No repair has been logged.", f"Due at once: its redundant partner {STUCK} has failed."]
    )
    app.find(STUCK)
    app.sees("First the repair must be logged in the office.")


def certificate(office):
    address = office.main.get_by_role("link", name="Certificate (PDF)").get_attribute("href")
    content = bytes(
        office.page.evaluate(
            "async (url) => [...new Uint8Array(await (await fetch(url)).arrayBuffer())]", address
        )
    )
    keep_for_looking("certificate-stuck", content)
    return words_of(content)


def test_stuck_valve_takes_its_function_off_target_until_both_valves_are_proven(https_plant):
    office = set_up(https_plant)
    before = function_is(office, "On target")
    app = FieldApp(https_plant.browser(), https_plant.url, {"technician2": "4711"})
    app.enrol(office.enrolment_code("Tablet 1")).unlock("technician2")
    expect(to_do(app)).to_contain_text([STUCK])

    https_plant.kill()
    stroke(app, STUCK, sticks=True)
    app.sees("1 unsent")
    https_plant.start()
    app.sync()
    app.sees("Nothing unsent")
    the_office_sees_the_doubt(office)
    the_tablet_sees_the_doubt(app)

    approve_latest(office, STUCK)
    found = certificate(office)
    for words in (STUCK, "Serial number 0071", "As found ✗ Fail As left ✗ Fail", "Dangerous undetected"):
        assert words in found
    visit(office, "failures", STUCK)
    office.follow("Log the repair")
    office.fill({"What was repaired": "Changed the stem packing."})
    office.press("Save")
    office.sees("Repaired; needs an approved retest")

    app.sync()
    expect(to_do(app)).to_contain_text(["Failed. It has been repaired, and needs a retest.", "Due at once"])
    for tag in (PARTNER, STUCK):
        stroke(app, tag)
    app.sync()
    expect(to_do(app)).to_have_count(0)

    # Neither the passes nor one approval is enough.
    function_is(office, "Below target")
    visit(office, "records", STUCK)
    office.sees("Approving this clears the open failure")
    office.approve()
    assert "As found ✓ Pass As left ✓ Pass" in certificate(office)
    assert function_is(office, "Below target") > BETA / 4
    approve_latest(office, PARTNER)
    # The failure still counts in the rate.
    assert before < function_is(office, "On target") < 1e-2

    visit(office, "tags", STUCK)
    office.follow("Review the interval")
    # The plant's records begin today, so (1 + x) / (1/λ0 + t) is twice the design rate.
    office.sees("Failures seen 1 in", f"Updated rate {2e7 * VALVE_RATE:.2f}e-7")
