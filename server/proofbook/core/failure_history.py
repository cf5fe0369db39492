"""From a tag's sightings, repairs and passes to its failures, and to whether each keeps a channel down.

It looks only at when things happened, so the order in which they were told of does not matter.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from typing import Literal

from proofbook.core.failures import CLASSES, DANGEROUS, FailureClass, family_of
from proofbook.core.retests import Retest

FailureState = Literal["needs-repair", "needs-retest", "needs-evidence", "not-repaired", "closed"]
# In these the channel is down. A harmless failure is at worst "not-repaired".
DOWN_STATES: tuple[FailureState, ...] = ("needs-repair", "needs-retest", "needs-evidence")
Shortcoming = Literal["other-test", "less-demanding", "wider-limit", "too-early", "not-mended"]


@dataclass(frozen=True, kw_only=True)
class Seen:
    """One sighting. `device` counts the tag's devices from 1, and a `channel` of None is all of them."""

    id: str
    device: int
    channel: int | None
    mode: str
    failure_class: FailureClass
    at: datetime
    # Later than `at` if it failed again after a repair in the same test.
    last_at: datetime
    retests: tuple[Retest, ...]
    # When two people closed it on evidence.
    closed_at: datetime | None = None
    # A supervisor has said that a new failure begins here, or that this is the same failure as that sighting.
    stands_apart: bool = False
    joined_to: str | None = None


@dataclass(frozen=True, kw_only=True)
class Mend:
    """A repair, a "no fault found" or a replacement. A `family` or `channel` of None is all of them."""

    at: datetime
    device: int
    family: str | None = None
    channel: int | None = None
    text: str = ""
    # Only its day is known, and `at` is that day's start.
    is_replacement: bool = False
    record_id: str | None = None
    # A repair told of in a record is good news, and waits for the record's approval.
    is_approved: bool = True
    # Its record was rejected, replaced or withdrawn.
    is_void: bool = False

    def follows(self, seen: Seen) -> bool:
        """Whether it may have mended this fault."""
        if self.is_replacement:
            return self.device > seen.device and seen.last_at < self.at + timedelta(days=1)
        return (
            self.at >= seen.last_at
            and self.family in (None, family_of(seen.mode))
            and self.channel in (None, seen.channel)
        )


@dataclass(frozen=True, kw_only=True)
class Pass:
    """A test that passed as left. `record_id` is None for an imported date."""

    record_id: str | None
    device: int
    run: Retest
    families: frozenset[str]
    began_at: datetime
    ended_at: datetime
    is_approved: bool = True
    # The ids of the sightings that this very test found, repaired and passed.
    answers: frozenset[str] = frozenset()
    # The ids of those that failed by a limit which had been widened for this test.
    too_lenient_for: frozenset[str] = frozenset()

    def can_reveal(self, seen: Seen) -> bool:
        by_name = any(each.procedure_id == self.run.procedure_id for each in seen.retests)
        return by_name or family_of(seen.mode) in self.families

    def is_enough_for(self, retests: Sequence[Retest]) -> bool:
        return any(each.is_met_by(self.run) for each in retests)


@dataclass(frozen=True, kw_only=True)
class Fault:
    """One failure, as its sightings make it. They are in order of time."""

    sightings: Sequence[Seen]
    # Those that no pass or evidence has answered.
    waiting: Sequence[Seen]
    worst: Seen
    found_at: datetime
    state: FailureState
    mend: Mend | None
    proof: Pass | None
    cleared_at: datetime | None

    @property
    def channel(self) -> int | None:
        """While it keeps a channel down, that of the sightings which do."""
        channels = {each.channel for each in (self.waiting if self.state in DOWN_STATES else self.sightings)}
        return channels.pop() if len(channels) == 1 else None


def _mending_times(seen: Seen, mends: Sequence[Mend], passes: Sequence[Pass]) -> list[datetime]:
    """Any word of it counts, approved or not: two failures never look better than one."""
    times = [each.at for each in mends if each.follows(seen) and not each.is_replacement]
    times += [each.ended_at for each in passes if each.can_reveal(seen)]
    times += [seen.closed_at] if seen.closed_at else []
    return [at for at in times if at >= seen.last_at]


def was_mended_between(earlier: Seen, later: Seen, mends: Sequence[Mend], passes: Sequence[Pass]) -> bool:
    return any(at < later.at for at in _mending_times(earlier, mends, passes))


def _place(seen: Seen) -> tuple[int, int, str]:
    return seen.device, seen.channel or 0, family_of(seen.mode)


def _in_time(seen: Seen) -> tuple[datetime, datetime, str, str]:
    return seen.at, seen.last_at, seen.mode, seen.id


def grouped(sightings: Sequence[Seen], mends: Sequence[Mend], passes: Sequence[Pass]) -> list[list[Seen]]:
    """The sightings of each failure: one device, channel and family, with no word of a mending between them."""
    links = [(each.id, each.joined_to) for each in sightings if each.joined_to]
    for _key, of_place in groupby(sorted(sightings, key=_place), key=_place):
        alike = sorted(of_place, key=_in_time)
        # A mending of any of them ends a failure, so that a further sighting never makes two failures one.
        mended_at = {at for each in alike for at in _mending_times(each, mends, passes)}
        links += [
            (later.id, earlier.id)
            for earlier, later in pairwise(alike)
            if not later.stands_apart and not any(earlier.at <= at < later.at for at in mended_at)
        ]
    group_of = {each.id: [each] for each in sightings}
    for one, other in links:
        if group_of[one] is not group_of[other]:
            joined = sorted(group_of[one] + group_of[other], key=_in_time)
            group_of.update((each.id, joined) for each in joined)
    firsts = (each for each in sightings if group_of[each.id][0] is each)
    return [group_of[each.id] for each in sorted(firsts, key=_in_time)]


def shortcoming(test: Pass, seen: Seen, mends: Sequence[Mend]) -> Shortcoming | None:
    """Why this pass does not bring the channel back even when approved. First it is mended, then proven."""
    if all(each.procedure_id != test.run.procedure_id for each in seen.retests):
        return "other-test"
    if not test.is_enough_for(seen.retests):
        return "less-demanding"
    if seen.id in test.too_lenient_for:
        return "wider-limit"
    if seen.id in test.answers:
        return None
    if test.began_at < seen.last_at or test.device < seen.device:
        return "too-early"
    is_mended = any(
        mend.follows(seen)
        and mend.device <= test.device
        and ((mend.is_approved and mend.at <= test.began_at) or _is_told_in(mend, test))
        for mend in mends
    )
    return None if is_mended or seen.failure_class not in DANGEROUS else "not-mended"


def proves(test: Pass, seen: Seen, mends: Sequence[Mend]) -> bool:
    return shortcoming(test, seen, mends) is None


def _is_told_in(mend: Mend, test: Pass) -> bool:
    return mend.record_id is not None and mend.record_id == test.record_id


def _first_proof(seen: Seen, mends: Sequence[Mend], passes: Sequence[Pass]) -> Pass | None:
    proofs = (each for each in passes if each.is_approved and proves(each, seen, mends))
    return min(proofs, key=lambda each: (each.ended_at, each.record_id or ""), default=None)


def _first_mend(seen: Seen, mends: Sequence[Mend]) -> Mend | None:
    following = (each for each in mends if each.follows(seen) and not each.is_void)
    return min(following, key=lambda each: (each.at, each.text), default=None)


def _state(waiting: Sequence[Seen], mends: Sequence[Mend], *, is_dangerous: bool) -> FailureState:
    is_mended = all(_first_mend(each, mends) for each in waiting)
    if not waiting or not is_dangerous:
        return "closed" if is_mended else "not-repaired"
    if not all(each.retests for each in waiting):
        return "needs-evidence"
    return "needs-retest" if is_mended else "needs-repair"


def fault_of(sightings: Sequence[Seen], mends: Sequence[Mend], passes: Sequence[Pass]) -> Fault:
    """A failure takes its worst sighting's class, and is over when each dangerous sighting has been answered."""
    worst = min(sightings, key=lambda each: CLASSES.index(each.failure_class))
    dangerous = [each for each in sightings if each.failure_class in DANGEROUS]
    counted = dangerous or sightings
    proofs = {each.id: _first_proof(each, mends, passes) for each in counted}
    waiting = [each for each in counted if not (proofs[each.id] or each.closed_at)]
    found = [] if waiting else [each for each in proofs.values() if each]
    ends = [each.ended_at for each in found] + [each.closed_at for each in counted if each.closed_at]
    return Fault(
        sightings=sightings,
        waiting=waiting,
        worst=worst,
        found_at=counted[0].at,
        state=_state(waiting, mends, is_dangerous=bool(dangerous)),
        mend=_first_mend(counted[-1], mends),
        proof=max(found, key=lambda each: each.ended_at, default=None),
        cleared_at=None if waiting else max([*ends, counted[-1].last_at]),
    )


def is_over(seen: Seen, mends: Sequence[Mend], passes: Sequence[Pass]) -> bool:
    """Whether approved news has answered this sighting, whichever others it makes a failure with."""
    return fault_of([seen], [each for each in mends if each.is_approved], passes).state == "closed"


def faults_of(sightings: Sequence[Seen], mends: Sequence[Mend], passes: Sequence[Pass]) -> list[Fault]:
    """A tag's failures, oldest first."""
    return [fault_of(each, mends, passes) for each in grouped(sightings, mends, passes)]
