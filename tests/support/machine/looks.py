"""How the plant looks to somebody who reads its pages. It shares nothing with the gate's comparison."""

import math
from dataclasses import dataclass
from datetime import date

from sqlalchemy import select

from proofbook.plant.schedule import plans_in_use
from proofbook.records.failure_models import Failure
from proofbook.reliability.picture import read_picture
from proofbook.required_tests.queries import listed_required_tests
from proofbook.storage.database import db

BEST_FIRST = [
    "on-target",
    "close-to-limit",
    "overdue",
    "unproven",
    "below-target",
    "unfinished",
    "not-protected",
]


@dataclass(frozen=True)
class Look:
    """In `shown` and `beneath`, a higher number is worse. What is gone from `shown` is as good as can be."""

    shown: dict
    # What a worse figure can mask: each group's figure, the channels that are down, and the pools.
    beneath: dict
    # Those with hours that a test vouches for.
    tested_pools: set
    failures: list
    required: list

    @property
    def held_against_passes(self):
        return {(tag, cause, *tests) for tag, cause, tests, _exposure in self.required if cause != "partner"}


def _function_numbers(state):
    name = state.function.name
    return {
        (name, "state"): BEST_FIRST.index(state.standing),
        (name, "as operated"): state.operated.figure,
        (name, "design"): state.design.figure,
    }


def _group_numbers(state):
    for result, members in zip(state.operated.groups, state.members, strict=True):
        yield (state.function.name, result.group.name), result.figure
        yield from (((each.tag.name, each.channel, "is down"), each.is_down) for each in members)


def _has_tested_hours(pool):
    return any(each.hours - sum(map(max, each.untested)) > 1e-6 for each in pool.services)


def _described(failure):
    return (
        (failure.tag.name, failure.device.position, failure.channel or 0, failure.mode, failure.found_at),
        (failure.failure_class, failure.state, str(failure.cleared_at), len(failure.sightings)),
    )


def look():
    picture = read_picture()
    shown = {}
    beneath = {}
    for state in picture.functions:
        shown |= _function_numbers(state)
        beneath |= _group_numbers(state)
    for plan in db.session.scalars(plans_in_use()):
        shown[plan.tag.name, plan.kind, plan.procedure_id, "due"] = (date(2100, 1, 1) - plan.due_on).days
    for pool in picture.pools.values():
        beneath[pool.name, "rate"] = max(pool.as_operated, pool.evidence.adopted_lambda_du or 0)
        beneath[pool.name, "is refuted"] = pool.evidence.is_refuted
        beneath[pool.name, "failures"] = pool.evidence.failures
    required = db.session.scalars(listed_required_tests())
    return Look(
        shown=shown,
        beneath=beneath,
        tested_pools={pool.name for pool in picture.pools.values() if _has_tested_hours(pool)},
        failures=sorted(map(_described, db.session.scalars(select(Failure)))),
        required=sorted(
            (each.tag.name, each.cause, each.procedure_ids, each.exposure or 0) for each in required
        ),
    )


def _fallen(before, after):
    return {
        key: (old, after.get(key))
        for key, old in before.items()
        if key not in after or (after[key] < old and not math.isclose(after[key], old, rel_tol=1e-9))
    }


def gains(before, after):
    """The figures, states and due dates that look better, each with its two values."""
    return _fallen(before.shown, after.shown)


def masked_gains(before, after):
    """For a step that leaves the register as it is."""
    return _fallen(before.beneath, after.beneath)


def differences(one, other):
    """Of two looks that should be the same."""
    found = {**gains(one, other), **gains(other, one), **masked_gains(one, other), **masked_gains(other, one)}
    for name in ("failures", "required"):
        if getattr(one, name) != getattr(other, name):
            found[name] = (getattr(one, name), getattr(other, name))
    return found
