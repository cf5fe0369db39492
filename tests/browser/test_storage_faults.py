"""A reading that was shown as saved is never lost, and one that is not saved never looks it."""

import json

import pytest

from tests.browser.camera import photograph

LOSE_CONNECTION = """() => {
    const real = IDBDatabase.prototype.transaction;
    IDBDatabase.prototype.transaction = function (...given) {
        IDBDatabase.prototype.transaction = real;
        this.close();
        return real.apply(this, given);
    };
}"""
# Another connection's transaction that does not end keeps every write waiting.
JAM = """() => new Promise((resolve) => {
    indexedDB.open("proofbook").onsuccess = ({ target }) => {
        const store = target.result.transaction("drafts", "readwrite").objectStore("drafts");
        const spin = () => { if (window.isJammed) store.count().onsuccess = spin; };
        window.isJammed = true;
        spin();
        resolve();
    };
})"""
COUNT_PERSIST = """{
    const real = StorageManager.prototype.persist;
    StorageManager.prototype.persist = function () { window.hasAsked = true; return real.call(this); };
}"""
IPAD = "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 Version/17.0 Safari/605.1.15"


def leave_room(app, room_bytes):
    """None lifts the limit."""
    usage = app.browser.devtools("Storage.getUsageAndQuota", origin=app.url)["usage"]
    limit = {} if room_bytes is None else {"quotaSize": max(1, usage + room_bytes)}
    app.browser.devtools("Storage.overrideQuotaForOrigin", origin=app.url, **limit)


def restart_with_room(app, room_bytes):
    """Chromium goes on for a while by the room that it last saw, so the limit is set before the app opens."""
    app.browser.quit()
    app.browser.start().open(f"{app.url}/healthz")
    leave_room(app, room_bytes)
    app.open().unlock()


def test_killed_browser_reopens_at_the_same_step_with_all_that_was_saved(enrolled, browsers, network):
    app = enrolled(browsers())
    network.cut()
    app.reach_first_reading()
    app.enter("0.52")
    app.keys("4.4")
    app.is_saved()
    place = app.place

    app.browser.kill()
    app.browser.start()
    app.open().unlock().at(place)

    assert app.readings() == ["0.52", "4.4", ""]
    app.sees("Forces on: 1")


def test_full_disk_never_says_saved_and_keeps_the_value_on_screen(enrolled, browsers):
    app = enrolled(browsers())
    app.reach_first_reading()
    app.is_saved()
    restart_with_room(app, -(10**9))

    app.keys("0.52")
    app.tap("Enter")
    app.sees("Not saved: 0.52", "storage is full")
    app.look("not-saved")
    app.tap("Cancel")
    assert "Saved" not in app.text()
    assert app.page.locator(".entered").count() == 0
    # Leaving the screen must not take the only copy along.
    app.tap("Suomi", "English")
    app.lock()
    app.unlock().sees("Not saved")
    assert app.readings() == ["0.52", "", ""]

    leave_room(app, None)
    app.enter("")
    app.is_saved()
    app.reopen().browser.wait('//div[contains(@class, "entered")]')
    assert app.readings() == ["0.52", "", ""]


def test_last_of_the_room_is_kept_for_readings_and_not_given_to_photos(enrolled, browsers):
    app = enrolled(browsers())
    restart_with_room(app, 3_000_000)
    app.start("HS-1001")

    app.offer_photo(photograph())
    app.sees("what is left is kept for readings")
    app.look("photo-refused")
    app.tap("Close")

    app.step("Done")
    app.is_saved()
    app.sync()
    app.sees("Not ready for offline", "The storage is nearly full")


def test_storage_that_drops_or_hangs_is_reopened_and_never_deleted(clocked_tablet):
    app = clocked_tablet
    app.start("HS-1001")
    app.browser.script(LOSE_CONNECTION)
    app.step("Done")
    app.is_saved()

    app.browser.script(JAM)
    app.tap("Yes")
    while not app.page.locator("dialog").count():
        assert "Saved" not in app.text()
        app.page.clock.fast_forward(16_000)
    app.sees("Not saved: Yes", "storage does not answer")
    assert app.place == "identity@0"

    app.browser.script("window.isJammed = false")
    app.step("Try again")
    app.is_saved()
    app.reopen().sees("All steps 2/10")


def test_persistence_is_asked_for_at_each_start_and_its_lack_is_shown(tablet):
    tablet.page.add_init_script(COUNT_PERSIST)
    tablet.reopen().sees("The browser may clear this app's storage")
    assert tablet.browser.script("window.hasAsked")


def test_ipad_is_led_to_the_home_screen_app(windows, network):
    safari = windows(user_agent=IPAD, has_touch=True)
    safari.open(f"{network.url}/app/")
    safari.wait('//p[contains(., "Add to Home Screen")]')


@pytest.fixture
def unsent_file(tablet, network, tmp_path):
    network.cut()
    tablet.report_failure("XV-1520", "Air leaks from the actuator.", photo=photograph())
    tablet.begin_report("M-1701", "Not finished")
    tablet.is_saved()
    tablet.browser.click('//a[@class="status"]')
    with tablet.page.expect_download() as download:
        tablet.tap("Save unsent work as a file")
    download.value.save_as(tmp_path / "unsent.json")
    return tmp_path / "unsent.json"


def test_unsent_work_travels_as_a_file_with_signatures_checked_and_no_duplicates(
    unsent_file, tablet, network, office, arrived
):
    def bring(path):
        office.menu("Tablets")
        office.follow("Import unsent work")
        office.page.get_by_label("The tablet's file").set_input_files(path)
        office.press("Import")

    outbox = json.loads(unsent_file.read_text())
    record, draft = outbox["records"]
    altered = unsent_file.with_name("altered.json")
    wrongly_signed = {**record, "signature": draft["signature"]}
    altered.write_text(json.dumps({**outbox, "records": [wrongly_signed], "photos": []}))
    bring(altered)
    office.sees("New records: 0. Already here: 0. To quarantine: 1.")
    bring(unsent_file)
    office.sees("New records: 1. Already here: 0. To quarantine: 1. Photos: 1.")
    bring(unsent_file)
    office.sees("New records: 0. Already here: 2.")

    # A file is no receipt.
    tablet.sees("1 unsent since")
    network.mend()
    tablet.sync()
    tablet.sees("Nothing unsent", "Awaiting approval")
    assert [each.payload.content.report.text for each in arrived()] == ["Air leaks from the actuator."]


def test_second_tab_only_reads_a_draft_until_the_first_lets_go(tablet):
    tablet.start("HS-1001")
    first, second = tablet.page, tablet.browser.context.new_page()
    tablet.browser.page = second
    tablet.open().unlock().sees("open in another tab", "Tell the control room")
    tablet.look("read-only")
    assert second.locator("main :is(button, input, textarea)").count() == 0

    tablet.browser.page = first
    tablet.step("Done")
    tablet.is_saved()
    first.close()

    tablet.browser.page = second
    tablet.at("identity@0")
    tablet.step("Yes")
    tablet.sees("All steps 2/10")
