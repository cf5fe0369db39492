"""How many hours of each device's service its tests and failures have shown."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import Any, NamedTuple, Protocol

from sqlalchemy import select

from proofbook.core.field_rate import hours_between, observed_hours
from proofbook.plant.models import Device, Plan
from proofbook.plant.settings import current_plant, day_starts
from proofbook.records.failure_models import Failure, Sighting
from proofbook.records.models import IS_BLIND, Record
from proofbook.storage.database import Query, rows_of

_IS_EVIDENCE = (Record.state == "approved") & Record.is_complete
_INSTANT = timedelta(microseconds=1)


class TestPlan(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def kind(self) -> str: ...
    @property
    def coverage(self) -> float | None: ...
    @property
    def tested_before(self) -> date | None: ...


class ServiceSeen(NamedTuple):
    """The last fields of `facts.Service`."""

    hours: float
    failures: int
    untested: tuple[tuple[float, ...], ...]


class _Test(NamedTuple):
    at: datetime
    is_partial: bool


def _last_complete(*, is_partial: bool) -> Any:
    """For a query of devices and plans. It is one look into an index, however long the history."""
    is_of_them = (
        Record.tag_id == Plan.tag_id,
        Record.procedure_id == Plan.procedure_id,
        Record.device_id == Device.id,
    )
    query = select(Record.tested_at).where(*is_of_them, Record.is_partial == is_partial, _IS_EVIDENCE)
    return query.order_by(Record.tested_at.desc()).limit(1).scalar_subquery()


class ServiceHours:
    """For the tags with these ids, or for all."""

    def __init__(self, tag_ids: Collection[str] | None) -> None:
        self._tag_ids = tag_ids
        self._since = current_plant().failure_records_since
        self.start_of = day_starts()
        self.hidden_failures = self._read_hidden_failures()
        self._blind = self._read_blind()
        self._tests = self._read_tests()

    def _rows(self, query: Query, tag_id: Any) -> list[Any]:
        return rows_of(query if self._tag_ids is None else query.where(tag_id.in_(self._tag_ids)))

    def _read_hidden_failures(self) -> dict[str, list[list[datetime]]]:
        """By device: when each was seen as one. That of a device repaired unseen came before the repair."""
        query = (
            select(Failure.device_id, Failure.id, Sighting.seen_at, Record.tested_at, Record.is_blind)
            .join(Sighting, Sighting.failure_id == Failure.id)
            .outerjoin(Record, Record.id == Sighting.record_id)
            .where(Sighting.failure_class == "dangerous-undetected")
        )
        times = defaultdict(list)
        for row in self._rows(query, Failure.tag_id):
            times[row.device_id, row.id].append(row.tested_at - _INSTANT if row.is_blind else row.seen_at)
        found = defaultdict(list)
        for (device_id, _failure_id), seen_at in times.items():
            found[device_id].append(seen_at)
        return found

    def _read_blind(self) -> dict[str, list[datetime]]:
        """By device: when it was repaired unseen. Only an approved amendment can say that it was not."""
        query = select(Record.id, Record.state, Record.original_id, Record.device_id, Record.tested_at)
        blind = defaultdict(list)
        for row in self._rows(query.where(IS_BLIND), Record.tag_id):
            if row.state != "superseded" or row.id not in _replaced_by_approval(row.original_id):
                blind[row.device_id].append(row.tested_at)
        return blind

    def _read_tests(self) -> dict[tuple[str, str], list[_Test]]:
        """By device and plan: the latest tests, and all of them for a device that was once repaired unseen."""
        in_use = (Plan.tag_id == Device.tag_id) & Plan.retired_at.is_(None)
        latest = select(Device.id, Plan.id, _last_complete(is_partial=False), _last_complete(is_partial=True))
        tests = {
            (device_id, plan_id): [
                _Test(at, is_partial) for at, is_partial in ((whole, False), (part, True)) if at
            ]
            for device_id, plan_id, whole, part in self._rows(latest.join(Plan, in_use), Device.tag_id)
        }
        every = (
            select(Device.id, Plan.id, Record.tested_at, Record.is_partial)
            .join(Plan, in_use)
            .join(Record, (Record.tag_id == Plan.tag_id) & (Record.procedure_id == Plan.procedure_id))
            .where(Device.id.in_(self._blind), Record.device_id == Device.id, _IS_EVIDENCE)
        )
        for device_id, plan_id, at, is_partial in rows_of(every) if self._blind else ():
            tests.setdefault((device_id, plan_id), []).append(_Test(at, is_partial))
        return tests

    def _test_times(
        self, device_id: str, installed_on: date, removed_on: date | None, plan: TestPlan | None
    ) -> list[datetime]:
        if plan is None:
            return []
        tests = self._tests.get((device_id, plan.id), ())
        times = [each.at for each in tests if plan.kind == "partial" or not each.is_partial]
        before = plan.tested_before
        return (
            [*times, self.start_of(before)]
            if before and installed_on <= before <= (removed_on or before)
            else times
        )

    def _stretches(
        self,
        device_id: str,
        installed_on: date,
        removed_on: date | None,
        full: TestPlan | None,
        partial: TestPlan | None,
    ) -> Iterator[list[float]]:
        """One channel's hours in each stretch of evidence: by its tests alone, and then with each failure in turn.

        A repair that hid the state as found ends one stretch, and begins another.
        """
        full_tests = self._test_times(device_id, installed_on, removed_on, full)
        tests = [*full_tests, *self._test_times(device_id, installed_on, removed_on, partial)]
        first = self.start_of(max(installed_on, self._since))
        starts = [first, *sorted(each for each in self._blind.get(device_id, ()) if each > first)]
        failures = sorted(_least_telling(each, starts, tests) for each in self.hidden_failures[device_id])
        if removed_on:
            # A replacement may have been entered after tests that the tablet put down to the old device.
            gone_at = self.start_of(removed_on + timedelta(days=1))
            full_tests = [min(each, gone_at) for each in full_tests]
            tests = [min(each, gone_at) for each in tests]
            failures = [min(each, gone_at) for each in failures]
        full_coverage = 1.0 if full is None or full.coverage is None else full.coverage
        for start, end in pairwise([*starts, None]):
            yield [
                observed_hours(
                    start=start or first,
                    last_full_test=_last_before(end, full_tests),
                    last_seen=_last_before(end, [*tests, *failures[:count]]),
                    coverage=(partial.coverage or 0.0) if partial else full_coverage,
                    full_test_coverage=full_coverage,
                )
                for count in range(1 + sum(end is None or each < end for each in failures))
            ]

    def service(
        self,
        device_id: str,
        installed_on: date,
        removed_on: date | None,
        full: TestPlan | None,
        partial: TestPlan | None,
        *,
        channels: int,
    ) -> ServiceSeen:
        hours = 0.0
        untested = []
        for by_tests, *with_failures in self._stretches(device_id, installed_on, removed_on, full, partial):
            brought = tuple(channels * (each - by_tests) for each in with_failures if each > by_tests)
            hours += channels * (with_failures[-1] if brought else by_tests)
            untested += [brought] if brought else []
        return ServiceSeen(hours, len(self.hidden_failures[device_id]), tuple(untested))


def _least_telling(
    seen_at: Sequence[datetime], starts: Sequence[datetime], tests: Sequence[datetime]
) -> datetime:
    """Of one failure's sightings, that which vouches for the fewest hours. Within one stretch, it is the first."""

    def untested_h(at: datetime) -> float:
        end = min((each for each in starts[1:] if each > at), default=None)
        return hours_between(_last_before(end, [*starts, *tests]) or at, at)

    return min(sorted(seen_at), key=untested_h)


def _replaced_by_approval(original_id: str) -> set[str]:
    """The ids of the records in this line of amendments that an approved one has come after."""
    line = rows_of(select(Record.id, Record.amends_id, Record.state).where(Record.original_id == original_id))
    replaced = {each.amends_id for each in line if each.state == "approved"}
    for _step in line:
        replaced |= {each.amends_id for each in line if each.id in replaced}
    return replaced


def _last_before(end: datetime | None, times: Sequence[datetime]) -> datetime | None:
    return max((each for each in times if end is None or each < end), default=None)
