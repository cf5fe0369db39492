"""The guard door of the demo. Its figures are those of ISO/TR 23849, as METSTA retells them."""

from datetime import timedelta

import pytest
from sqlalchemy import select

from proofbook import clock
from proofbook.machinery.rating import rating_of, whole_functions
from proofbook.outages.models import Outage
from proofbook.plant.register import replace_device
from proofbook.plant.settings import today
from proofbook.reliability.machine_report import machine_state
from proofbook.reliability.picture import current_picture
from proofbook.storage.database import db
from tests.support.changes import approve_held
from tests.support.mill import NO
from tests.support.pdf import words_of

pytestmark = pytest.mark.history


@pytest.fixture
def guard(mill):
    return whole_functions()[0]


def test_guard_door_reaches_pl_e_on_its_page_and_in_its_report(mill, guard):
    assert rating_of(guard).pfh == pytest.approx(2.7e-8, rel=0.02)
    office = mill.office("inspector")
    page = office.get(f"/machinery/{guard.id}")
    for text in (page.text, words_of(office.get(page.link("Report")).response.content)):
        assert all(
            words in text
            for words in (
                "Achieved PL e",
                "channels 190.2; 114.1",
                "35 040 operations",
                "T10d 14.2",
                "99 % (High)",
            )
        )


def test_failed_test_of_a_linked_tag_shows_on_the_function(mill, guard):
    mill.test("GS-1951", {"stops": NO})
    office = mill.office("inspector")
    text = office.get(f"/machinery/{guard.id}").text
    assert all(
        words in text
        for words in ("A part is down", "GS-1951 is down", "Fails to function", "Awaiting approval")
    )
    assert "MF-01" in office.get("/").text
    assert "MF-01" in office.get(f"/tags/{mill.tag('GS-1951').id}").text


def test_outage_picks_up_a_wearing_part_until_it_is_replaced(mill, guard):
    office, outage, tag = (
        mill.office("engineer"),
        db.session.scalars(select(Outage)).one(),
        mill.tag("GS-1952"),
    )
    due = tag.device.installed_on + timedelta(days=int(365 * 500_000 / 35_040))
    assert office.get(f"/outages/{outage.id}/list").rows("#replacements") == [f"GS-1952 (MF-01) {due}"]
    assert "GS-1952 (MF-01)" in office.get(f"/outages/{outage.id}/start-up").text
    with clock.fixed_at(clock.now() + timedelta(days=600)):
        assert machine_state(current_picture(), guard).standing == "worn"
    replace_device(None, tag, device_type=tag.device.type, serial="2", on=today())
    assert office.get(f"/outages/{outage.id}/list").rows("#replacements") == []


def test_result_follows_the_form_and_only_saving_keeps_it(mill, guard):
    office, block = mill.office("engineer"), guard.subsystems[1].blocks[0]
    path, fields = (
        f"/machinery/subsystems/{block.subsystem_id}/blocks/{block.id}",
        {"name": "B1", "channel": "1", "mttfd_years": "285", "dc": "90"},
    )
    assert (
        "Category 4 needs a DCavg of at least 99 percent" in office.post(path, preview="yes", **fields).text
    )
    assert rating_of(guard).level == "e"
    assert "No PL" in office.post(path, **fields).text
    assert rating_of(guard).level is None


def test_engineer_builds_a_function_and_removes_a_block(mill):
    office = mill.office("engineer")
    page = office.post("/machinery/new", name="MF-02", severity="S2", frequency="F1", avoidance="P1")
    page = office.post(page.link("New subsystem"), name="Stop", category="1", is_well_tried="y")
    wearing = {"b10d": "100000", "days_per_year": "365", "hours_per_day": "24", "cycle_s": "3600"}
    path = page.link("New block")
    assert "wears out within 20 years" in office.post(path, name="S1", channel="1", dc="0", **wearing).text
    block = {"name": "S1", "channel": "1", "dc": "0", "mttfd_years": "50", "tag": "HS-1002"}
    page = office.get(approve_held(mill, office.post(path, **block, reason="New machine")).link("MF-02"))
    assert all(
        words in page.text for words in ("Achieved PL c, PFH 2.28e-6", "On target", "Emergency-stop button")
    )
    removal = office.post(office.get(page.link("S1")).link("Remove"), reason="Wrong part")
    assert "have one channel" in office.get(approve_held(mill, removal).link("MF-02")).text
