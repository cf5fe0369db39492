"""The matrix, the tag picker and the tag's form in a browser, and a test of a whole function on a tablet."""

from playwright.sync_api import expect

from proofbook.accounts.tablets import issue_code
from proofbook.storage.database import db
from tests.browser.field_app import FieldApp
from tests.browser.office_pages import OfficePages
from tests.matrix.test_page import GAS, marks_of
from tests.support.changes import have_tested


def cell(page, function, effect):
    column = page.locator("thead th", has_text=effect).first.evaluate("heading => heading.cellIndex")
    return page.locator("tbody tr", has_text=function).locator("td").nth(column - 1)


def test_clicks_and_keys_are_saved_together_through_the_gate(mill, windows):
    have_tested(mill, "XV-1810")
    office = OfficePages(windows(), mill.url).sign_in("engineer", mill.passwords["engineer"])
    page = office.page
    office.menu("Cause and effect")
    cell(page, "SIF-01", GAS).click()
    cell(page, "SIF-09", "XV-1820").click()
    for key in ("PageUp", "ArrowDown", "o", "ArrowDown", "Space", "Delete"):
        page.keyboard.press(key)
    office.sees("Unsaved changes: 3")

    page.get_by_text("Add an effect").click()
    page.get_by_label("Find a tag by name or description").fill("odorous fan")
    page.get_by_role("button", name="M-1925").click()
    office.press("Add the column")
    cell(page, "SIF-01", "M-1925").click()
    office.look("matrix")
    office.press("Save")
    office.sees("Give a reason", "Unsaved changes: 4")
    office.fill({"Reason": "As in the new logic diagram"})
    office.press("Save")
    office.sees("Nothing has changed yet", "SIF-01", "SIF-09")

    db.session.rollback()
    mill.approve_change(*mill.change_requests())
    assert marks_of("SIF-01") == {"XV-1520": "needed", GAS: "needed", "M-1925": "needed"}
    assert marks_of("SIF-02")["XV-1820"] == marks_of("SIF-09")["XV-1820"] == "also"


def test_tags_form_shows_its_kinds_fields_and_loses_nothing(mill, windows):
    mill.set_parameters("XV-1820", battery_minutes="30")
    office = OfficePages(windows(), mill.url).sign_in("engineer", mill.passwords["engineer"])
    page = office.page
    page.goto(f"{mill.url}/tags/{mill.tag('XV-1820').id}/edit")
    expect(page.get_by_label("Stroke time limit, s")).to_be_visible()
    expect(page.get_by_label("Battery time, min")).to_be_visible()
    expect(page.get_by_label("Range at 4 mA")).to_be_hidden()
    office.look("tag-form")
    page.get_by_label("Device type").select_option(mill.tag("PT-1101A").device.type_id)
    expect(page.get_by_label("Range at 4 mA")).to_be_visible()
    page.get_by_label("Device type").select_option(mill.tag("XV-1820").device.type_id)
    office.press("Save")
    db.session.rollback()
    assert mill.tag("XV-1820").parameters == {"stroke_time_s": "3", "battery_minutes": "30"}


def test_tablet_asks_for_each_cause_and_effect_of_the_chosen_function(mill, windows):
    mill.set_parameters("XV-1310", response_time_s="30")
    app = (
        FieldApp(windows(), mill.url, mill.pins).enrol(issue_code(mill.user("admin"), name="Tablet")).unlock()
    )
    app.find("XV-1310")
    app.tap("Another test", "Safety function, end to end: SIF-03 High drum level stops the feedwater")
    app.step("Done", "Yes", "Yes")
    for name in ("LT-1110A Drum level A", "LT-1110B Drum level B", "LT-1110C Drum level C"):
        app.sees(name, "Did this cause trip the function")
        app.step("Yes")
    app.sees("Did this go to its safe state?", "XV-1310 Feedwater shut-off valve")
    app.look("effect")


def test_tablet_offers_the_functions_test_and_says_what_it_lacks(mill, windows):
    assert "response_time_s" not in mill.tag("XV-1310").parameters
    app = (
        FieldApp(windows(), mill.url, mill.pins).enrol(issue_code(mill.user("admin"), name="Tablet")).unlock()
    )
    app.find("XV-1310")
    app.tap("Another test")
    app.sees("Safety function, end to end: SIF-03", "The register lacks the time limit")
