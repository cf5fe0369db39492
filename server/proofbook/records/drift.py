"""How a device's errors move from test to test, and the early warning that follows."""

from collections import defaultdict
from dataclasses import dataclass

from sqlalchemy import select

from proofbook.audit import trail
from proofbook.audit.trail import Actor
from proofbook.core.drift import Observation, projected_error
from proofbook.core.evaluate.shapes import Attempt, Figure
from proofbook.plant.models import Plan, Tag
from proofbook.plant.settings import start_of
from proofbook.records.models import Record
from proofbook.storage.database import db

LATEST_TESTS = 24


@dataclass(frozen=True, kw_only=True)
class Series:
    """One error at one test point. `figure` is the latest, and has the limit."""

    item: str
    figure: Figure
    observations: list[Observation]
    projected: float | None

    @property
    def limit(self) -> float:
        return float(self.figure["high"] or 0)

    @property
    def warns(self) -> bool:
        return self.projected is not None and round(abs(self.projected), 9) > self.limit


def _errors(attempt: Attempt) -> dict[str, Figure]:
    return {
        each["name"]: each
        for each in attempt["figures"]
        if each["name"].endswith("_error") and each["ok"] is not None
    }


def worst_series(plan: Plan) -> Series | None:
    """Of the device in place, from its approved tests by this plan: the series nearest to its limit."""
    query = select(Record.tested_at, Record.results).where(
        Record.tag_id == plan.tag_id,
        Record.procedure_id == plan.procedure_id,
        Record.device_id == plan.tag.device.id,
        Record.state == "approved",
    )
    tests = db.session.execute(query.order_by(Record.tested_at.desc()).limit(LATEST_TESTS)).all()
    observed, latest = defaultdict(list), {}
    for tested_at, results in reversed(tests):
        for item in results["items"] if results else ():
            left = _errors(item["attempts"][-1])
            for name, figure in _errors(item["attempts"][0]).items():
                key = item["key"], name, figure["unit"]
                observed[key].append(
                    Observation(tested_at, float(figure["value"]), float(left.get(name, figure)["value"]))
                )
                latest[key] = figure
    found = (
        Series(
            item=key[0],
            figure=latest[key],
            observations=each,
            projected=projected_error(each, at=start_of(plan.due_on)),
        )
        for key, each in observed.items()
    )

    def nearness(series: Series) -> float:
        error = series.observations[-1].as_found if series.projected is None else series.projected
        return abs(error) / (series.limit or 1e-9)

    return max(found, key=lambda series: (series.warns, nearness(series)), default=None)


def refresh(actor: Actor | None, tag: Tag) -> None:
    for plan in tag.plans:
        series = worst_series(plan) if plan.last_passed_at else None
        trail.change(actor, plan, {"is_drifting": bool(series and series.warns)})
