"""What holds of any history of sightings, repairs and passes."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from random import Random

import pytest

from proofbook.core.failure_history import DOWN_STATES, Mend, Pass, Seen, faults_of
from proofbook.core.retests import Retest

HIDDEN = "dangerous-undetected"
STROKE = Retest(procedure_id="stroke", is_full=True)
HOT_STROKE = replace(STROKE, conditions=("hot",))
TRIP = Retest(procedure_id="trip", is_full=False)
LEAK = Retest(procedure_id="leak", is_full=True)
REVEALS = {"stroke": {"does-not-act"}, "trip": set(), "leak": {"LCP"}}
CASES = 2000


def hour(n):
    return datetime(2026, 1, 1, tzinfo=UTC) + timedelta(hours=n)


def seen(name, at, until=None, **more):
    usual = {"device": 1, "channel": None, "mode": "FTC", "failure_class": HIDDEN, "retests": (STROKE,)}
    return Seen(id=name, at=hour(at), last_at=hour(until or at), **usual | more)


def any_sighting(chance, name, earlier=()):
    at = chance.randrange(12)
    mode = chance.choice(["FTC", "FTC", "DOP", "LCP"])
    strokes = [(STROKE,), (HOT_STROKE,), (TRIP, STROKE), ()]
    return seen(
        name,
        at,
        at + chance.choice([0, 0, 3]),
        channel=chance.choice([None, None, 1, 2]),
        mode=mode,
        failure_class=chance.choice([HIDDEN, HIDDEN, "dangerous-detected", "safe"]),
        retests=(LEAK,) if mode == "LCP" else chance.choice(strokes),
        closed_at=hour(at + 4) if chance.random() < 0.1 else None,
        stands_apart=chance.random() < 0.1,
        joined_to=chance.choice(earlier).id if earlier and chance.random() < 0.1 else None,
    )


def any_mend(chance):
    return Mend(
        at=hour(chance.randrange(16)),
        device=1,
        family=chance.choice([None, "does-not-act", "LCP"]),
        channel=chance.choice([None, None, 1]),
        is_approved=chance.random() < 0.8,
    )


def any_pass(chance, name):
    at = chance.randrange(16)
    run = chance.choice([STROKE, HOT_STROKE, replace(STROKE, is_full=False), TRIP, LEAK])
    return Pass(
        record_id=name,
        device=1,
        run=run,
        families=frozenset(REVEALS[run.procedure_id]),
        began_at=hour(at),
        ended_at=hour(at + 0.5),
        is_approved=chance.random() < 0.8,
    )


@pytest.fixture(scope="module")
def histories():
    """Few hours and few kinds, so that things often fall together."""
    chance = Random(0)
    found = []
    for _case in range(CASES):
        sightings = []
        for n in range(chance.randint(1, 5)):
            sightings.append(any_sighting(chance, f"sighting {n}", sightings))
        mends = [any_mend(chance) for _ in range(chance.randint(0, 3))]
        found.append((sightings, mends, [any_pass(chance, f"pass {n}") for n in range(chance.randint(0, 3))]))
    return found


def channels_down(faults):
    return {n for each in faults if each.state in DOWN_STATES for n in (1, 2) if each.channel in (None, n)}


def hidden_count(faults):
    return sum(each.worst.failure_class == HIDDEN for each in faults)


def assert_no_better(before, after):
    old = faults_of(*before)
    new = faults_of(*after)
    assert channels_down(new) >= channels_down(old), (before, after)
    assert hidden_count(new) >= hidden_count(old), (before, after)


def test_each_sighting_is_in_one_failure(histories):
    for sightings, mends, passes in histories:
        placed = [each.id for fault in faults_of(sightings, mends, passes) for each in fault.sightings]
        assert sorted(placed) == [each.id for each in sightings]


def test_order_of_telling_does_not_matter(histories):
    def told(history):
        return [(each.sightings, each.state, each.channel, each.cleared_at) for each in faults_of(*history)]

    chance = Random(1)
    for history in histories:
        assert told([chance.sample(each, len(each)) for each in history]) == told(history)


def test_another_sighting_makes_nothing_better(histories):
    chance = Random(2)
    for sightings, *rest in histories:
        assert_no_better((sightings, *rest), ([*sightings, any_sighting(chance, "new")], *rest))


@pytest.mark.parametrize("change", [{"failure_class": HIDDEN}, {"stands_apart": True, "joined_to": None}])
def test_worse_class_or_split_makes_nothing_better(histories, change):
    for (*others, last), *rest in histories:
        assert_no_better(([*others, last], *rest), ([*others, replace(last, **change)], *rest))


def test_unapproved_news_makes_nothing_better(histories):
    chance = Random(3)
    for sightings, mends, passes in histories:
        mend = replace(any_mend(chance), is_approved=False)
        test = replace(any_pass(chance, "new"), is_approved=False)
        assert_no_better((sightings, mends, passes), (sightings, [*mends, mend], [*passes, test]))


def test_withdrawing_a_pass_makes_nothing_better(histories):
    for sightings, mends, passes in histories:
        withdrawn = [replace(each, is_approved=False) for each in passes[:1]]
        assert_no_better((sightings, mends, passes), (sightings, mends, [*withdrawn, *passes[1:]]))


def test_channel_is_back_only_after_a_repair_and_then_an_approved_pass(histories):
    back = 0
    for sightings, mends, passes in histories:
        down = channels_down(faults_of(sightings, mends, passes))
        for each in sightings:
            channels = {each.channel} if each.channel else {1, 2}
            if each.failure_class.startswith("dangerous") and not each.closed_at and not channels <= down:
                back += 1
                assert any(
                    each.last_at <= mend.at <= test.began_at and test.is_approved and mend.is_approved
                    for mend in mends
                    for test in passes
                    if test.run.procedure_id in {retest.procedure_id for retest in each.retests}
                )
    assert back > 50


def test_sighting_that_spans_a_repair_does_not_make_two_failures_one():
    sightings = [seen("first", 1), seen("spanning", 2, until=4), seen("last", 5)]
    faults = faults_of(sightings, [Mend(at=hour(3), device=1)], [])
    assert [[each.id for each in fault.sightings] for fault in faults] == [["first", "spanning"], ["last"]]
