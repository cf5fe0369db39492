"""A failure in plain words: what will clear it, and what has been done about it."""

from collections.abc import Sequence
from functools import cached_property

from flask_babel import gettext as _

from proofbook.core.failure_history import Fault, Pass, Shortcoming, shortcoming
from proofbook.core.retests import Retest
from proofbook.procedures.library import current_procedures, procedure_title
from proofbook.records.failure_models import Closure, Failure, LoggedRepair
from proofbook.records.failure_rows import failures_of
from proofbook.records.history import History
from proofbook.records.models import Record
from proofbook.records.repairs import beyond_procedures
from proofbook.web.formats import in_language

_UNDECIDED = ("pending", "sent-back")


def run_words(retest: Retest) -> str:
    """The procedure's title, with the choices that must be made in it."""
    procedure = current_procedures().get(retest.procedure_id)
    steps = [step for step in (procedure["steps"] if procedure else ()) if "options" in step]
    needed = [
        in_language(option["title"]).lower()
        for step in steps
        for option in step["options"]
        if option["id"] in retest.conditions
        or (retest.is_full and not option["partial"] and any(each["partial"] for each in step["options"]))
    ]
    title = f"“{procedure_title(retest.procedure_id)}”"
    return f"{title} ({', '.join(needed)})" if needed else title


def any_of(retests: Sequence[Retest]) -> str:
    return f" {_('or')} ".join(map(run_words, retests))


class FailureStory:
    def __init__(self, failure: Failure, history: History | None = None) -> None:
        self.failure = failure
        self._history = history or History(failure.tag)

    @cached_property
    def _fault(self) -> Fault:
        own = self.failure.sightings[0].id
        return next(each for each in self._history.faults() if any(seen.id == own for seen in each.sightings))

    def shortcoming_of(self, test: Pass) -> Shortcoming | None:
        """None if the pass answers all that still waits."""
        found = (shortcoming(test, each, self._history.mends) for each in self._fault.waiting)
        return next(filter(None, found), None)

    @cached_property
    def passes(self) -> list[tuple[Record, Shortcoming | None]]:
        """Those since it was found, while it keeps its channel down."""
        if not self.failure.takes_channel_down:
            return []
        standing = {
            each.id: each for each in self._history.records if each.state in ("approved", *_UNDECIDED)
        }
        return [
            (standing[each.record_id], self.shortcoming_of(each))
            for each in sorted(self._history.passes, key=lambda each: each.ended_at)
            if each.record_id in standing
            and (each.ended_at >= self.failure.found_at or self.shortcoming_of(each) is None)
        ]

    @property
    def repairs(self) -> list[LoggedRepair]:
        """Those of the office, but for later ones that came after it was over."""
        over_at = self.failure.cleared_at
        return [
            each
            for each in self._history.logged_repairs
            if any(map(self._history.mend_of(each).follows, self._fault.sightings))
            and (over_at is None or each.done_at <= over_at)
        ]

    @property
    def closures(self) -> list[Closure]:
        own = {each.id for each in self.failure.sightings}
        return [each for each in self._history.closures if own.intersection(each.sighting_ids)]

    @property
    def takes_evidence(self) -> bool:
        return bool(beyond_procedures(self.failure))

    @property
    def others(self) -> list[Failure]:
        """The failures that it could be joined with."""
        alike = (each for each in failures_of(self.failure.tag) if each.device_id == self.failure.device_id)
        return [each for each in alike if each is not self.failure]

    @property
    def what_clears_it(self) -> str:
        state = self.failure.state
        if state == "closed":
            return ""
        if state == "not-repaired":
            return _("It takes no channel down. Logging its repair closes it.")
        if any(problem is None for _record, problem in self.passes):
            return _("It has been repaired and has passed. Approving that record brings the channel back.")
        if self.takes_evidence:
            return _(
                "No procedure can show that this fault is gone. Attach the evidence that it has been mended, "
                "and a second person closes it."
            )
        tests = f", {_('and also')} ".join(
            dict.fromkeys(any_of(each.retests) for each in self._fault.waiting)
        )
        if state == "needs-retest":
            return _(
                "It has been mended. The channel is back when a pass of %(tests)s is approved.", tests=tests
            )
        return _(
            "First repair or replace the device and log that, or have a supervisor log that no fault was found. "
            "Then the channel is back when a pass of %(tests)s is approved.",
            tests=tests,
        )


def bearings_of(record: Record) -> list[tuple[Failure, Shortcoming | None]]:
    """For a pass: each failure that keeps the tag down, and why this does not clear it."""
    if not record.has_passed or record.is_other_device or record.state not in ("approved", *_UNDECIDED):
        return []
    down = [each for each in failures_of(record.tag) if each.takes_channel_down]
    history = History(record.tag)
    found = [(each, FailureStory(each, history).shortcoming_of(history.pass_of(record))) for each in down]
    return [
        (each, problem) for each, problem in found if problem is None or record.finished_at >= each.found_at
    ]
