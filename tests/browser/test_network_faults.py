"""Only the server's own receipt takes a record out of the outbox, whatever the network does."""

import base64
import json
import shutil
import threading

import pytest

from proofbook.accounts import tablets as enrolment
from tests.browser.camera import photograph
from tests.browser.field_app import FieldApp
from tests.support.process import until
from tests.support.proxy import HANG_UP, Reply

PORTAL = Reply(b"<html><h1>Accept the terms of the guest network</h1></html>")
LAN_WITHOUT_INTERNET = """
    Object.defineProperty(Navigator.prototype, "onLine", { get: () => false });
    delete ServiceWorkerRegistration.prototype.sync;
"""


def cut_off(request):
    reply = request.forward()
    reply.body = reply.body[:-3]
    return reply


def texts(records):
    return [record.payload.content.report.text for record in records]


def test_nothing_that_a_wifi_portal_says_counts_as_delivery(tablet, network, arrived):
    network.cut()
    tablet.report_failure("XV-1520", "Leaks.")
    for fault in (
        lambda _request: PORTAL,
        lambda _request: Reply(status=302, headers=[("Location", "/portal")]),
        lambda _request: Reply(b"{}", type="application/json"),
        cut_off,
    ):
        network.fault, sent = fault, network.count("/records")
        tablet.sync()
        assert network.count("/records") > sent
        tablet.sees("1 unsent since", "No server")

    network.fault = lambda _request: PORTAL
    tablet.reopen().sees("1 unsent since")
    network.mend()
    tablet.sync()
    tablet.sees("Nothing unsent")
    assert texts(arrived()) == ["Leaks."]


@pytest.mark.parametrize("spoilt", ["/index.html", "/service-worker.js"])
def test_portals_page_is_never_stored_as_the_app(windows, network, mill, spoilt):
    network.fault = lambda request: PORTAL if request.path.endswith(spoilt) else None
    app = FieldApp(windows(), network.url, mill.pins).open()
    app.write("Code", enrolment.issue_code(None, name="Boiler tablet"))
    app.tap("Enrol")
    app.unlock().tap("Ready for offline?")
    app.sees("The app is not fully stored")

    network.mend()
    app.tap("Sync and check again")
    app.sees("The app is stored")
    network.cut()
    app.reopen().sees("Boiler tablet")


def test_refused_record_stays_in_view_and_holds_up_no_other(tablet, network, arrived):
    network.cut()
    tablet.report_failure("XV-1520", "Refused.")
    tablet.begin_report("M-1701", "")
    tablet.browser.script("""(() => {
        const field = document.querySelector("textarea");
        field.value = "Nul \\0 and half \\ud83d an emoji";
        field.dispatchEvent(new Event("input", { bubbles: true }));
    })()""")
    tablet.sign()

    def refuse(request, status):
        records = json.loads(request.body)["records"] if request.path.endswith("/records") else []
        is_among = any(b"Refused." in base64.b64decode(each["signed"]) for each in records)
        return Reply(b"<h1>No</h1>", status) if is_among else None

    for status in (400, 413, 500):
        network.fault = lambda request, status=status: refuse(request, status)
        tablet.sync()
        tablet.sees("1 unsent since", "Server reachable", f"The server did not take it: HTTP {status}")
        [other] = arrived()
        assert other.tag.name == "M-1701"
    assert rb"Nul \u0000 and half \ud83d an emoji" in other.submission.signed
    tablet.look("record-refused")

    network.mend()
    tablet.sync()
    tablet.sees("Nothing unsent")
    assert [record.tag.name for record in arrived()] == ["XV-1520", "M-1701"]


def test_revoked_tablet_keeps_its_outbox_and_sends_it_once_enrolled_again(tablet, network, office, arrived):
    tablet.start("HS-1001")
    tablet.step("Done")
    network.fault = lambda request: Reply(status=500) if request.path.endswith("/records") else None
    tablet.report_failure("XV-1520", "Leaks.")
    tablet.sync()
    version = tablet.page.locator("meta[name=app-version]").get_attribute("content")

    office.menu("Tablets")
    row = office.main.get_by_role("row", name="Boiler tablet")
    for words in (version, "Unsent: 1", "HS-1001: 1/10, Technician"):
        assert words in row.inner_text()
    office.look("tablets")
    row.get_by_role("link", name="Revoke").click()
    office.fill({"Reason": "Left in the boiler house."})
    office.look("revoke")
    office.press("Revoke")
    office.sees("Boiler tablet can no longer sync.")

    network.mend()
    tablet.sync()
    tablet.lock()
    tablet.sees("Not enrolled", "sending is paused", "1 unsent since")
    tablet.look("revoked")
    assert arrived() == []

    code = office.enrolment_code("Boiler tablet")
    tablet.browser.click('//a[contains(., "Enrol it again")]')
    tablet.write("Code", code)
    tablet.tap("Enrol")
    tablet.sees("Server reachable", "Nothing unsent")
    tablet.unlock().sees("In progress")
    assert texts(arrived()) == ["Leaks."]


def test_approval_waits_for_a_photo_whose_upload_was_cut_off(tablet, network, office, mill):
    network.fault = lambda request: request.forward(only_bytes=500) if request.method == "PUT" else None
    tablet.report_failure("XV-1520", "Leaks.", photo=photograph())
    tablet.sees("Photos unsent: 1")
    until(lambda: any(request.method == "PUT" for request in network.requests))

    office.open("Records", "XV-1520")
    office.fill({"Your password, to sign": office.password})
    office.press("Approve")
    office.sees("This photo has not arrived yet.")
    assert list(mill.folder.files.glob("*/*")) == []

    network.mend()
    tablet.sync()
    tablet.sees("Nothing unsent")
    office.open("Records", "XV-1520")
    office.browser.until("document.querySelector('img.photo').naturalWidth === 640")
    office.approve()


def test_sync_runs_in_the_foreground_whatever_the_browser_thinks_of_the_network(
    clocked_tablet, network, arrived
):
    app, clock = clocked_tablet, clocked_tablet.page.clock
    app.page.add_init_script(LAN_WITHOUT_INTERNET)
    network.cut()
    app.reopen().report_failure("XV-1520", "Leaks.")
    app.sync()
    # From here on, no timer runs unless the test lets it.
    clock.pause_at(app.browser.script("Date.now()") / 1000 + 30)
    app.sees("No server")

    for prompt in (
        app.page.reload,
        lambda: app.browser.script("document.dispatchEvent(new Event('visibilitychange'))"),
    ):
        asked = network.count("/hello")
        prompt()
        until(lambda asked=asked: network.count("/hello") > asked)
        app.sees("No server")

    asked = network.count("/hello")
    until(lambda: clock.run_for(5000) or network.count("/hello") > asked)
    network.mend()
    until(lambda: clock.run_for(5000) or "Nothing unsent" in app.text())
    assert texts(arrived()) == ["Leaks."]


def test_server_that_never_answers_is_given_up_on(clocked_tablet, network):
    app, released = clocked_tablet, threading.Event()
    app.sees("Server reachable")
    network.fault = lambda _request: released.wait() and HANG_UP
    try:
        until(lambda: app.page.clock.fast_forward(20_000) or "No server" in app.text())
    finally:
        released.set()


def test_server_restored_from_an_old_copy_gets_its_records_and_photos_back(app, server, tmp_path):
    def holdings():
        query = "SELECT signed FROM submissions JOIN records ON submission_id = submissions.id"
        photos = [path.read_bytes() for path in server.data.glob("files/*/*")]
        return server.query(f"{query} WHERE procedure_id IS NULL"), photos

    server.kill()
    backup = shutil.copytree(server.data, tmp_path / "backup")
    server.start()
    app.report_failure("XV-1520", "Leaks.", photo=photograph())
    app.sync()
    app.sees("Nothing unsent")
    [record], [photo] = holdings()

    server.kill()
    shutil.rmtree(server.data)
    backup.rename(server.data)
    assert holdings() == ([], [])
    server.start()
    app.sync()
    assert holdings() == ([record], [photo])
