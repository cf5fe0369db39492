"""The log of real demands and spurious trips, against the demand rate that was assumed."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from sqlalchemy import ColumnElement, select

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.plant.function_models import RiskAssessment, SafetyFunction
from proofbook.plant.settings import current_plant, require_past, today
from proofbook.reliability.failed_demands import failed_demands, is_answered, named_cause
from proofbook.reliability.models import Demand
from proofbook.storage.database import rows_of
from proofbook.web.access import PLANNERS

# Two demands in one year can be bad luck, even at a low rate.
_MOST_BY_CHANCE = 2


@dataclass(frozen=True, kw_only=True)
class DemandRate:
    """Rates are a year."""

    function_id: str
    function_name: str
    real: int
    failed: int
    spurious: int
    since: date
    assumed: float
    # Real ones in the last 365 days.
    lately: int = 0

    @property
    def seen(self) -> float:
        """Less than a year of records counts as one."""
        return self.real / max(1.0, (today() - self.since).days / 365.25)

    @property
    def is_exceeded(self) -> bool:
        """Also by a burst that the quiet years before it would hide."""
        return self.seen > self.assumed or self.lately > max(_MOST_BY_CHANCE, 2 * self.assumed)


def demand_rates(*conditions: ColumnElement[bool]) -> list[DemandRate]:
    """For the functions in service that have any logged. The lowest of what was assumed is what must hold."""
    own = (
        SafetyFunction.id,
        SafetyFunction.name,
        SafetyFunction.mode,
        SafetyFunction.demands_per_year,
        RiskAssessment.demands_per_year,
    )
    query = (
        select(*own, Demand.kind, Demand.happened_on)
        .select_from(Demand)
        .join(SafetyFunction)
        .outerjoin(RiskAssessment)
    )
    logged = defaultdict(list)
    for row in rows_of(
        query.where(Demand.retired_at.is_(None), SafetyFunction.retired_at.is_(None), *conditions)
    ):
        logged[row[:5]].append(row[5:])
    return [
        DemandRate(
            function_id=function_id,
            function_name=name,
            real=sum(kind != "spurious" for kind, _day in events),
            failed=sum(kind == "failed" for kind, _day in events),
            spurious=sum(kind == "spurious" for kind, _day in events),
            lately=sum(kind != "spurious" and (today() - day).days <= 365 for kind, day in events),
            since=min(
                current_plant().failure_records_since,
                *(day for kind, day in events if kind != "spurious"),
                today(),
            ),
            assumed=min(filter(None, (*assumed, 1.0 if mode == "low-demand" else float("inf")))),
        )
        for (function_id, name, mode, *assumed), events in logged.items()
    ]


def unexplained_demands(*conditions: ColumnElement[bool]) -> list[Demand]:
    """Demands that a function failed on, with no failure named as the cause and no pass from end to end."""
    return [each for each in failed_demands(*conditions) if not named_cause(each) and not is_answered(each)]


@trail.transaction()
def log_demand(
    actor: User, function: SafetyFunction, *, kind: str, happened_on: date, description: str
) -> Demand:
    actor.require(*PLANNERS)
    require_past(happened_on, field="happened_on")
    return trail.add(
        actor, Demand(function=function, kind=kind, happened_on=happened_on, description=description)
    )
