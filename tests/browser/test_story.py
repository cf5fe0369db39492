"""The main job from end to end, in a real browser, with the server really stopped."""

from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from tests.browser.office_pages import OfficePages
from tests.browser.six_procedures import TAGS, work_a_day_offline
from tests.support.pdf import keep_for_looking, words_of

SERVED_BY_THE_VALVE = ("SIF-01", "SIF-02", "SIF-07", "SIF-08", "SIF-13")
VALVE_RATE = 4.7e-7


@pytest.fixture
def data(tmp_path):
    """An empty folder: the command makes the demo itself."""
    return tmp_path / "demo"


def figures(office):
    found = {}
    for name in SERVED_BY_THE_VALVE:
        office.open("Safety functions", name)
        found[name] = (float(office.tile("Design PFD")), float(office.tile("As-operated PFD")))
    return found


def valve_rate(office):
    office.open("Failure rates", "Neles X/M ball")
    return float(office.tile("As-operated rate"))


def send_back_and_amend(office, app):
    office.open("Records", "AT-1601A")
    office.press("Send back for amendment")
    office.sees("Give a reason.")
    office.fill({"Comment or reason": "The bottle's certificate says 0.51 %."})
    office.press("Send back for amendment")

    app.sync()
    app.look("tablet")
    app.find("AT-1601A")
    app.sees("Sent back by Second supervisor", "The bottle's certificate says 0.51 %.")
    app.look("tag-sent-back")
    app.tap("Amend the record")
    app.choose("Calibration gas")
    app.write("Reference", "0,51")
    app.tap("Enter")
    app.look("correction")
    app.tap("Misread")
    app.sees("Total error limit ±0.25✓ -0.130")
    app.browser.click('//button[@class="all-steps"]')
    app.sign()
    app.sees("Awaiting approval")
    office.open("Records", "AT-1601A")
    office.sees("Corrected from 0.52 to 0.51: Misread", "Superseded")
    office.look("record-amended")


def certificate(office, tag):
    office.open("Records", tag)
    address = office.main.get_by_role("link", name="Certificate (PDF)").get_attribute("href")
    content = office.page.request.get(office.url + address).body()
    keep_for_looking(f"certificate-{tag}", content)
    return words_of(content)


def test_offline_tests_become_certificates_due_dates_and_pfd(server, tablets, browsers):
    assert set(server.sign_ins) >= {"technician", "supervisor", "engineer", "inspector", "admin"}
    office = OfficePages(browsers(), server.url).sign_in("supervisor2", server.sign_ins["supervisor2"][0])
    before = figures(office)
    assert valve_rate(office) == VALVE_RATE

    app = tablets()
    work_a_day_offline(app, server)

    # Bad news counts at once, and the repair only after approval.
    office.menu("Today")
    office.look("today")
    office.open("Safety functions", "SIF-07")
    office.sees("Not protected", "XV-1520 is down")
    office.look("function-not-protected")

    send_back_and_amend(office, app)
    for tag in TAGS:
        office.open("Records", tag)
        if tag == "XV-1520":
            office.look("record")
        office.approve()

    stuck = certificate(office, "XV-1520")
    for words in (
        "XV-1520, Firing liquor quick-closing valve",
        "Neles X/M ball with B6 actuator",
        "Serial number 0049136",
        "pneumatic-actuator, version 2",
        "As found ✗ Fail As left ✓ Pass",
        "11.4 s (≤ 5 s) ✗ Fail",
        "Cleaned dried liquor off the stem",
        "Dangerous undetected (confirmed)",
        "Approved with password Second supervisor",
        "Sample data",
    ):
        assert words in stuck
    assert "20 mA 20 20.03 3745 -0.030 ±0.05 -0.56 ±1 -0.75 ✓ Pass" in certificate(office, "PT-1101A")
    assert "0.51 4.40 0.64 -0.115 -0.015 -0.130 ±0.25 ✓ Pass" in certificate(office, "AT-1601A")

    [(tested_at,)] = server.query(
        "SELECT tested_at FROM records WHERE as_found = 'fail' AND procedure_id LIKE 'pneu%' ORDER BY "
        "tested_at DESC LIMIT 1"
    )
    tested = datetime.fromisoformat(f"{tested_at}Z").astimezone(ZoneInfo("Europe/Helsinki"))
    office.open("Tags", "XV-1520")
    office.sees(f"{tested:%Y-%m-%d} {tested.year + 2}-{tested:%m}-")
    office.look("tag")

    # Of six valves in service for ten years, three have just been tested, and three were two years ago.
    expected_rate = (1 + 1) / (1 / VALVE_RATE + (3 * 10 + 3 * 8) * 8766)
    assert valve_rate(office) == pytest.approx(expected_rate, rel=0.005)
    office.look("pool")
    after = figures(office)
    office.look("function")
    for name, (design, operated) in after.items():
        assert design == before[name][0]
        assert operated > before[name][1]
    design, operated = after["SIF-07"]
    assert operated - design == pytest.approx((expected_rate - VALVE_RATE) * (17520 / 2 + 8), rel=0.01)
