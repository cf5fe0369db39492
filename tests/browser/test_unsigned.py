"""A valve that does not move is bad news, whether its steps are skipped or its test is left unsigned."""

from playwright.sync_api import expect

VALVE = "XV-1520"
ADVICE = "Did the device fail to act? Then answer No in “Did the valve reach its safe position?” instead."


def function_is(office, tablet, standing):
    tablet.sync()
    office.open("Safety functions", "SIF-01")
    expect(office.main.locator(".tiles")).to_contain_text(standing)


def test_skipping_leads_to_a_no_that_counts_before_it_is_signed(tablet, office):
    tablet.start(VALVE)
    tablet.step("Done", "Yes", "Done", "Log as on: Force")
    tablet.at("stroke-time@0")
    tablet.look("timing")
    tablet.tap("Could not be tested")
    tablet.sees(ADVICE)
    tablet.look("fail-to-act")
    tablet.tap("Cancel")
    tablet.browser.click('//button[@class="all-steps"]')
    tablet.tap("The rest could not be tested")
    tablet.sees(ADVICE)
    tablet.tap("Go to that question")
    tablet.at("safe-position@0")
    tablet.tap("No")
    tablet.sees("✗ Fail")
    tablet.tap("Forces on: 1", "It is off now", "Close")
    tablet.is_saved()
    draft = tablet.page.url

    function_is(office, tablet, "Not protected")
    office.sees(f"{VALVE} has failed in an unsigned test on Boiler tablet")
    office.look("unsigned-function")
    office.menu("Today")
    expect(office.main.locator("#unsigned")).to_contain_text(VALVE)
    expect(office.main.locator("#forces")).to_have_count(0)
    office.look("unsigned-today")

    tablet.page.goto(draft)
    tablet.tap("Yes")
    tablet.step("Misread")
    function_is(office, tablet, "On target")


def test_failure_report_counts_once_something_is_written_in_it(tablet, office):
    tablet.begin_report(VALVE, "")
    draft = tablet.page.url
    function_is(office, tablet, "On target")
    tablet.page.goto(draft)
    tablet.write("What did you see?", "The stem is bent.")
    tablet.is_saved()
    function_is(office, tablet, "Not protected")
    office.sees("says an unsigned failure report on Boiler tablet")
