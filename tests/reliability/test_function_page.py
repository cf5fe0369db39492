"""What a function's page shows beyond its figures: time, trials, traces, pools and drift."""

import math
import weakref
from datetime import timedelta
from decimal import Decimal

import pytest

from proofbook import clock
from proofbook.audit import trail
from proofbook.core.pfd import Vote
from proofbook.plant.functions import GroupDesign, add_function
from proofbook.plant.register import replace_device
from proofbook.plant.retiring import set_retired
from proofbook.plant.settings import start_of, today
from proofbook.records.failures import log_failure
from proofbook.reliability.picture import current_picture, read_picture
from proofbook.reliability.pools import move_to_pool
from proofbook.reliability.timeline import Timeline
from proofbook.reliability.what_if import Trial, tried
from tests.support.changes import approve_held
from tests.support.mill import NO, STICKS


@pytest.fixture
def valve_alone(mill):
    groups = [GroupDesign(name="Valve", part="final-element", needed=1, members=[(mill.tag("XV-1520"), 1)])]
    add_function(None, name="Alone", required_sil=2, groups=groups)
    return lambda: Timeline(current_picture().calculator, mill.function("Alone"))


def test_target_is_lost_when_the_time_since_the_real_test_gives_the_limit(mill, valve_alone):
    tested, timeline = mill.tag("XV-1520").plans[0].tested_before, valve_alone()
    hours = 2 * (1e-2 - 6.8e-7 * 8) / 4.7e-7
    assert abs((timeline.target_lost_on - tested).days - hours / 24) <= 1
    assert abs((timeline.momentary_over_on - tested).days + (math.log(0.99) + 2.1e-7 * 8) / 4.7e-7 / 24) <= 1


def test_momentary_pfd_drops_at_an_approved_pass_and_at_no_other(mill, valve_alone):
    record = mill.test("XV-1520")
    assert valve_alone().momentary(clock.now()) > 7e-3
    mill.approve(record)
    assert [valve_alone().momentary(record.tested_at + timedelta(hours=each)) > 1e-5 for each in (-1, 1)] == [
        True,
        False,
    ]


def test_trial_changes_votes_devices_and_intervals_and_saves_nothing(mill):
    picture, state, head = current_picture(), mill.function("SIF-07"), trail.head().number

    def valve(**trial):
        calculator, function = tried(picture.calculator, state.function, {4: Trial(**trial)})
        return calculator.state_of(function).design.groups

    assert valve(full_months=12)[-1].figure == pytest.approx(4.7e-7 * 4380 + 6.8e-7 * 8)
    assert valve(type_id=mill.tag("XV-1310").device.type_id)[-1].figure == pytest.approx(
        6.1e-7 * 8760 + 8.2e-7 * 8
    )
    assert [str(each.group.vote) for each in valve(vote=Vote(1, 2))[-2:]] == ["1oo2", "1oo2"]
    assert (mill.function("SIF-07"), trail.head().number) == (state, head)
    page = mill.office("engineer").post(f"/functions/{state.function.id}/what-if", **{"full_months-4": "120"})
    assert "Below target" in page.text


def test_each_test_date_leads_to_its_record(mill):
    record = mill.approve(mill.test("XV-1520"))
    page = mill.office("inspector").get(f"/functions/{mill.function('SIF-07').function.id}")
    assert f"/records/{record.id}" in [link["href"] for link in page.soup.select("main a")]
    assert "Risk reduction 231" in page.text


def test_overview_is_worst_first(mill):
    mill.test("HS-1010", {"latches": NO})
    with trail.transaction():
        trail.change(None, mill.tag("XV-1520").device.type, {"lambda_du": 9.5e-7})
        trail.change(None, mill.tag("XV-1910").device.type, {"lambda_du": 1e-5})
    standings = [state.standing for state in current_picture().functions]
    assert list(dict.fromkeys(standings)) == [
        "not-protected",
        "below-target",
        "overdue",
        "close-to-limit",
        "on-target",
    ]
    assert standings == sorted(standings, key=standings.index)


def test_kept_picture_equals_a_fresh_one_after_every_kind_of_change(mill):
    engineer, tag, record = mill.user("engineer"), mill.tag("XV-1521"), mill.test("XV-1530")
    changes = (
        lambda: mill.test("XV-1520", STICKS),
        lambda: mill.approve(mill.test("XV-1520", hours_ago=1)),
        lambda: mill.approve(record),
        lambda: mill.decline(record, "withdrawn"),
        lambda: mill.send(mill.run("M-1702").as_found().restore(leave_forces_on=True), handover="Open"),
        lambda: move_to_pool(engineer, [mill.tag("XV-1520")], name="Liquor valves", reason="Dirty service"),
        lambda: replace_device(
            engineer, tag, device_type=mill.tag("XV-1310").device.type, serial="2", on=today()
        ),
        lambda: set_retired(engineer, mill.tag("PT-1101A"), True),
        lambda: add_function(
            engineer,
            name="New",
            required_sil=1,
            groups=[GroupDesign(name="V", part="sensor", needed=1, members=[(tag, 1)])],
        ),
    )
    for change in changes:
        before = current_picture()
        change()
        assert current_picture() == read_picture() != before
    with trail.rehearsal():
        set_retired(engineer, tag, True)
        current_picture()
    assert current_picture() == read_picture()


def test_yesterdays_picture_is_let_go(mill):
    yesterdays = weakref.ref(current_picture())
    assert current_picture() is yesterdays()
    with clock.fixed_at(clock.now() + timedelta(days=1)):
        assert current_picture() == read_picture()
    assert yesterdays() is None


def test_own_pool_takes_its_devices_hours_and_failures(mill):
    mill.test("XV-1520", STICKS)
    whole = mill.pool("XV-1520")
    move = {"tags": "XV-1520; XV-1521", "name": "Liquor valves", "reason": "Dirty service"}
    approve_held(mill, mill.office("engineer").post("/pools/move", **move))
    dirty, clean = mill.pool("XV-1521"), mill.pool("XV-1810")
    assert (dirty.failures, clean.failures, dirty.hours + clean.hours) == (1, 0, pytest.approx(whole.hours))


def test_logged_failure_counts_at_once_and_a_test_that_finds_it_adds_nothing(mill):
    fields = {
        "tag": "XV-1520",
        "found_on": str(today() - timedelta(days=3)),
        "found_by": "demand",
        "mode": "FTC",
        "description": "Stayed open",
    }
    office = mill.office("engineer")
    assert "Dangerous undetected" in office.post("/failures/new", **fields).text
    assert "counted once" in office.post("/failures/new", **fields).text
    assert mill.function("SIF-07").standing == "not-protected"
    mill.approve(mill.send(mill.run("XV-1520").as_found(STICKS).repair("Cleaned", ["no-sticking"]).restore()))
    assert (mill.pool("XV-1520").failures, mill.function("SIF-07").operated.is_protected) == (1, True)
    assert "has no channel 2" in office.post("/failures/new", channel="2", **fields).text


def test_reading_low_is_suggested_as_safe_only_for_a_low_trip(mill):
    seen = {
        "channel": None,
        "mode": "LOO",
        "failure_class": None,
        "found_by": "observation",
        "found_on": today(),
        "description": "Low",
    }
    classes = [
        log_failure(mill.user("engineer"), mill.tag(name), **seen).failure_class
        for name in ("PT-1301A", "PT-1101A", "LT-1110A")
    ]
    assert classes == ["safe", "dangerous-undetected", "dangerous-undetected"]


@pytest.mark.parametrize(
    ("errors", "is_drifting"),
    [
        ((0.1, 0.2), False),
        ((0.05, 0.1, 0.15), False),
        ((0.08, 0.15, 0.22), True),
        ((0.22, 0.22, 0.22), False),
    ],
)
def test_drift_warns_from_three_tests_if_the_limit_would_be_passed_by_the_due_date(mill, errors, is_drifting):
    for n, error in enumerate(errors):
        with clock.fixed_at(start_of(today() - timedelta(days=730 * (len(errors) - 1 - n) + 1))):
            run = mill.run("AT-1601A")
            # 0.64 mA is one percentage point.
            run.offset_ma = Decimal(str(error)) * Decimal("0.64")
            mill.approve(mill.send(run.as_found().restore()))
    tag = mill.tag("AT-1601A")
    assert tag.plans[0].is_drifting == is_drifting
    assert ("is -0.29 by" in mill.office("inspector").get(f"/tags/{tag.id}").text) == is_drifting
