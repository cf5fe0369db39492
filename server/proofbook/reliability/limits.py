"""Whether putting tests off would take a function past its SIL's limit."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from flask_babel import gettext as _

from proofbook.core.improvement import Figure, as_figure, takes_past_limit
from proofbook.core.intervals import add_months
from proofbook.errors import BadInput
from proofbook.plant.settings import local_day, start_of
from proofbook.reliability.calculator import Calculator, FunctionState
from proofbook.reliability.facts import FunctionFacts, PlanFacts


def is_deferred(plan: PlanFacts) -> bool:
    return plan.due_on > add_months(local_day(plan.counted_from), plan.interval_months)


def _at_its_end(plan: PlanFacts | None, now: datetime) -> PlanFacts | None:
    if plan is None or not is_deferred(plan):
        return plan
    wait = max(timedelta(0), start_of(plan.due_on + timedelta(days=1)) - now)
    return plan._replace(counted_from=plan.counted_from - wait)


def with_deferrals_run_out(calculator: Calculator, tag_ids: Iterable[str]) -> Calculator:
    """Each deferred test of these tags is as old as on its last day."""
    tags = (calculator.tags[key] for key in tag_ids)
    return calculator.with_tags(
        tag._replace(
            full=_at_its_end(tag.full, calculator.now), partial=_at_its_end(tag.partial, calculator.now)
        )
        for tag in tags
    )


def with_all_up(calculator: Calculator, tag_ids: Iterable[str]) -> Calculator:
    """These tags have no open failure and no force."""
    return calculator.with_tags(calculator.tags[key]._replace(downs=()) for key in tag_ids)


def tags_of(states: Iterable[FunctionState]) -> set[str]:
    return {key for state in states for key in state.function.tag_ids}


class Peaks:
    """How high functions' figures may go under the plans and deferrals that have been agreed."""

    def __init__(self, calculator: Calculator, tag_ids: set[str]) -> None:
        self._on_time = calculator
        self._late = with_deferrals_run_out(calculator, tag_ids)
        self._mended = with_all_up(self._late, tag_ids)

    def of(self, function: FunctionFacts) -> list[Figure]:
        """Tested on time; with its late tests; and that with all channels up. One may mask another."""
        results = (
            self._on_time.verify(function, "field"),
            self._late.verify(function, "operated"),
            self._mended.verify(function, "operated"),
        )
        return [as_figure(result.figure) for result in results]


def is_taken_past_limit(state: FunctionState, before: Iterable[Figure], after: Iterable[Figure]) -> bool:
    """`before` and `after` are its peaks."""
    return bool(state.function.required_sil) and any(
        takes_past_limit(old, new, limit=state.limit) for old, new in zip(before, after, strict=True)
    )


def require_figures(states: Iterable[FunctionState]) -> None:
    if names := [each.function.name for each in states if each.function.required_sil and each.lacking_rates]:
        raise BadInput(
            _(
                "There is no figure to rest this on for %(names)s. Enter the missing failure rates first.",
                names=", ".join(names),
            ),
            code="no-figure",
        )


def past_limit(names: Iterable[str], *, field: str | None = None) -> BadInput:
    return BadInput(
        _(
            "With this and the other late tests, %(names)s would be past the SIL's limit. "
            "No reason or approval can allow that.",
            names=", ".join(names),
        ),
        code="past-limit",
        field=field,
    )
