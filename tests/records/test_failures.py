"""Bad news counts at once, good news after approval, and one fault once."""

from itertools import permutations

import pytest

from proofbook.errors import BadInput, NotAllowed
from proofbook.records import failures
from tests.support.mill import NO, STICKS


def is_protected(mill, function="SIF-07"):
    return mill.function(function).operated.is_protected


def repaired(mill, **options):
    return mill.run("XV-1520", **options).as_found(STICKS).repair("Greased", ["no-sticking"]).restore()


def test_repaired_failure_still_counts(mill):
    record = mill.send(repaired(mill))
    assert (mill.pool("XV-1520").failures, is_protected(mill)) == (1, False)
    mill.approve(record)
    assert (mill.pool("XV-1520").failures, is_protected(mill)) == (1, True)
    assert mill.failures("XV-1520")[0].repair == "Greased"
    mill.decline(record, "withdrawn")
    assert (mill.pool("XV-1520").failures, is_protected(mill)) == (1, False)


@pytest.mark.parametrize("kind", ["sent-back", "rejected"])
def test_failure_counts_until_it_is_reclassified_with_a_reason(mill, kind):
    mill.decline(mill.test("XV-1520", STICKS), kind)
    [failure] = mill.failures("XV-1520")
    with pytest.raises(BadInput):
        failures.classify(mill.user("supervisor"), failure, failure_class="no-effect", reason="")
    assert (mill.pool("XV-1520").failures, is_protected(mill)) == (1, False)

    page = mill.office("supervisor").post(
        f"/failures/{failure.id}",
        failure_class="no-effect",
        mode="OTH",
        cause="",
        reason="The wrong valve was watched",
    )
    assert "Saved." in page.text
    assert (mill.pool("XV-1520").failures, is_protected(mill)) == (0, True)


def test_nobody_reclassifies_their_own_finding(mill):
    mill.test("XV-1520", STICKS, by="supervisor")
    with pytest.raises(NotAllowed):
        failures.classify(
            mill.user("supervisor"), mill.failures("XV-1520")[0], failure_class="safe", reason="Fine"
        )


def test_only_an_approved_pass_after_the_failure_restores_the_channel(mill):
    mill.approve(mill.test("XV-1520", STICKS, hours_ago=5))
    mill.approve(mill.test("XV-1520", hours_ago=9))
    mill.repair("XV-1520")
    retest = mill.test("XV-1520", hours_ago=1)
    assert not is_protected(mill)
    mill.approve(retest)
    assert is_protected(mill)


def test_loop_test_does_not_clear_what_only_a_calibration_finds(mill):
    reads_low = {"pressure/5": {"reference": "120", "ma": "19.2", "sis": "3574"}}
    mill.test("PT-1101A", reads_low, procedure="pressure-calibration", hours_ago=9)
    mill.repair("PT-1101A", hours_ago=7)
    mill.approve(mill.test("PT-1101A", hours_ago=5))
    assert str(mill.function("SIF-01").operated.groups[0].group.vote) == "2oo2"
    mill.approve(mill.test("PT-1101A", procedure="pressure-calibration"))
    assert str(mill.function("SIF-01").operated.groups[0].group.vote) == "2oo3"


def test_labels_never_take_a_channel_down(mill):
    record = mill.test("XV-1520", {"labels": NO})
    assert (record.as_found, mill.pool("XV-1520").failures, is_protected(mill)) == ("fail", 0, True)


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_pass_between_two_sightings_makes_them_two_faults_in_any_order_of_arrival(mill, order):
    contents = [
        mill.content("XV-1520", changes, hours_ago=hours)
        for changes, hours in ((STICKS, 9), ({}, 6), (STICKS, 3))
    ]
    records = {n: mill.tablet.send(contents[n]) for n in order}
    mill.approve(records[1])
    assert mill.pool("XV-1520").failures == 2
    mill.repair("XV-1520", hours_ago=7)
    assert [failure.is_open for failure in mill.failures("XV-1520")] == [False, True]


def test_retest_that_fails_again_is_the_same_fault(mill):
    mill.test("XV-1520", STICKS, hours_ago=9)
    mill.approve(mill.send(repaired(mill)))
    assert (mill.pool("XV-1520").failures, is_protected(mill)) == (1, True)


def test_failing_again_after_a_repair_is_a_new_fault(mill):
    mill.approve(mill.send(repaired(mill, hours_ago=9)))
    mill.test("XV-1520", STICKS)
    assert (mill.pool("XV-1520").failures, is_protected(mill)) == (2, False)


def test_reclassified_failure_does_not_swallow_a_new_one(mill):
    mill.test("XV-1520", STICKS, hours_ago=9)
    failures.classify(
        mill.user("supervisor"), mill.failures("XV-1520")[0], failure_class="no-effect", reason="Slip"
    )
    mill.test("XV-1520", STICKS)
    assert (mill.pool("XV-1520").failures, is_protected(mill)) == (1, False)


def test_force_left_on_takes_the_tag_down_until_it_is_logged_off(mill):
    mill.approve(
        mill.send(mill.run("XV-1520").as_found().restore(leave_forces_on=True), handover="Night shift knows")
    )
    office = mill.office("supervisor")
    today = office.get("/")
    assert "Night shift knows" in today.text
    assert not is_protected(mill)
    assert "Night shift" not in office.post(today.link("Log off"), reason="Checked on the terminal").text
    assert is_protected(mill)
