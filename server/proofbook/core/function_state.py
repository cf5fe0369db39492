"""A safety function's state is the worst of its causes. With none, it is on target."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from typing import Literal, NamedTuple, get_args

from proofbook.core.intervals import add_months
from proofbook.core.sil import HIGHEST_SIL
from proofbook.core.verification import Verification

Standing = Literal[
    "not-protected", "unfinished", "below-target", "unproven", "overdue", "close-to-limit", "on-target"
]
# Worst first.
STANDINGS: tuple[Standing, ...] = get_args(Standing)
MISSING_TARGET = STANDINGS[: STANDINGS.index("overdue")]
CLOSE_TO_LIMIT = 0.8
LIFE_WARNING = timedelta(days=365)
# A rate that assumes partial strokes is not taken to hold when they are further apart than this.
LONGEST_STROKE_INTERVAL_MONTHS = 6

# What each kind of cause makes of a function. Those that leave it on target only explain its figure.
CAUSES: dict[str, Standing] = {
    "failed-demand": "not-protected",
    "too-few-channels": "not-protected",
    "no-part": "unfinished",
    "no-rate": "unfinished",
    "over-limit": "below-target",
    "architecture": "below-target",
    "device-limit": "below-target",
    "no-plan": "unproven",
    "undated": "unproven",
    "replaced": "unproven",
    "re-ranged": "unproven",
    "tighter-limit": "unproven",
    "instrument": "unproven",
    "unseen": "unproven",
    "failed-test": "unproven",
    "past-life": "unproven",
    "unweighed": "unproven",
    "partner": "overdue",
    "overdue": "overdue",
    "close-to-limit": "close-to-limit",
    "failure": "on-target",
    "force": "on-target",
    "retired": "on-target",
    "refuted": "on-target",
    "no-strokes": "on-target",
    "life-ending": "on-target",
}


class Cause(NamedTuple):
    """`group` is a position in the function. `subject_id` and `code` name the failure, plan or such, and its sort."""

    kind: str
    tag_id: str | None = None
    group: int | None = None
    channel: int | None = None
    subject_id: str = ""
    code: str = ""
    day: date | None = None


def standing_of(causes: Iterable[Cause]) -> Standing:
    """The worst that any of them makes of it.

    >>> standing_of([Cause("overdue"), Cause("no-plan")]), standing_of([])
    ('unproven', 'on-target')
    """
    return min((CAUSES[each.kind] for each in causes), key=STANDINGS.index, default="on-target")


def causes_in_figures(operated: Verification, *, required_sil: int, limit: float) -> Iterator[Cause]:
    """What the vote, the figure, the architecture and the devices' limits say, each with the group to blame."""
    results = list(enumerate(operated.groups))
    lost = [n for n, each in results if each.group.vote.fault_tolerance < 0]
    yield from (Cause("too-few-channels", group=n) for n in lost)
    if lost or not results:
        return
    largest = max(range(len(results)), key=lambda n: operated.groups[n].figure)
    figure = sum(each.figure for each in operated.groups)
    if required_sil > HIGHEST_SIL or (required_sil and figure >= limit):
        yield Cause("over-limit", group=largest)
    elif required_sil and figure >= CLOSE_TO_LIMIT * limit:
        yield Cause("close-to-limit", group=largest)
    wanted = min(required_sil, HIGHEST_SIL)
    yield from (Cause("architecture", group=n) for n, each in results if each.architecture_sil < wanted)
    yield from (Cause("device-limit", group=n) for n, each in results if each.device_sil < wanted)


def life_ends_on(installed_on: date, life_years: int) -> date:
    return add_months(installed_on, 12 * life_years)


def cause_in_age(ends_on: date, today: date) -> str | None:
    """Failure rates are constant only within the useful life.

    >>> [cause_in_age(date(2030, 1, 1), date(year, 6, 1)) for year in (2028, 2029, 2030)]
    [None, 'life-ending', 'past-life']
    """
    return "past-life" if ends_on < today else "life-ending" if ends_on - today <= LIFE_WARNING else None


def has_partial_strokes(*, months: int, is_late: bool) -> bool:
    """Whether strokes are planned and done, as a rate that assumes them needs. `months` is their interval."""
    return months <= LONGEST_STROKE_INTERVAL_MONTHS and not is_late
