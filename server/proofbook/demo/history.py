"""Ten simulated years of tests on the sample boiler, sent and approved as real ones are."""

import random
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from decimal import Decimal

from proofbook import clock
from proofbook.accounts.models import User
from proofbook.core.intervals import add_months
from proofbook.demo.simulation import Run, SimulatedTablet
from proofbook.plant.models import Plan, Tag
from proofbook.plant.settings import start_of
from proofbook.procedures.library import current_versions
from proofbook.records import review
from proofbook.records.failures import sightings_in

NOTE = "Simulated history. This test never took place."
# By tag, which of its tests it fails, counted from the first.
STICKING = {"XV-1910": 1, "XV-1930": 3}
DRIFTING = "AT-1601B"
# Never adjusted, it is 0.05 points further off at each test.
DRIFT_MA = Decimal("0.033")


def _days(plan: Plan, last: date) -> Iterator[date]:
    for n in range(100):
        if (day := add_months(last, -n * plan.interval_months)) < add_months(plan.tag.in_service_since, 6):
            return
        yield day


def _run(tag: Tag, procedure_id: str, n: int, user: User, start: datetime, chance: random.Random) -> Run:
    run = Run(
        tag,
        current_versions()[procedure_id],
        user,
        start=start,
        chance=None if tag.name == DRIFTING else chance,
    )
    run.log("note", text=NOTE)
    run.offset_ma = DRIFT_MA * (n + 1) if tag.name == DRIFTING else Decimal(0)
    if STICKING.get(tag.name) != n:
        return run.as_found().restore()
    run.as_found({"no-sticking": {"value": "no"}})
    return run.repair("Washed deposits out of the valve.", ["no-sticking"]).restore()


def add_history(users: dict[str, User], tablet: SimulatedTablet, last_tests: dict[Plan, date]) -> None:
    """Each plan was last carried out on its day in `last_tests`, and at its interval before that."""
    tests = [
        (day, n, plan) for plan, last in last_tests.items() for n, day in enumerate(sorted(_days(plan, last)))
    ]
    full = {(day, plan.tag) for day, _n, plan in tests if plan.kind == "full"}
    chance = random.Random(2)
    for k, (day, n, plan) in enumerate(sorted(tests, key=lambda test: (test[0], test[2].name))):
        if plan.kind == "partial" and (day, plan.tag) in full:
            continue
        run = _run(
            plan.tag,
            plan.procedure_id,
            n,
            users["technician2"],
            start_of(day) + timedelta(hours=7 + k % 8),
            chance,
        )
        with clock.fixed_at(run.time + timedelta(minutes=30)):
            record = tablet.send(tablet.content_of(run))
            found = sightings_in(record) if record.as_found == "fail" else []
            review.approve(
                users["supervisor"],
                record,
                decisions_seen=0,
                classes={each.failure_id: each.failure.failure_class for each in found},
            )
