"""The plant at one moment, as plain values that outlive a rolled-back act."""

from collections.abc import Mapping
from dataclasses import dataclass

from proofbook.audit import trail
from proofbook.changes import queries
from proofbook.changes.machine_outlooks import Machine, machines_of
from proofbook.core import risk_graph
from proofbook.plant import risk
from proofbook.reliability.demands import demand_rates
from proofbook.reliability.picture import Picture, current_picture
from proofbook.storage.database import db


@dataclass(frozen=True, kw_only=True)
class Snapshot:
    picture: Picture
    plans: Mapping[str, queries.PlanRow]
    machines: Mapping[str, Machine]
    calibration: risk.Calibration
    # Tags with a record or a failure.
    tested: set[str]
    # These three name functions.
    failed_demands: Mapping[str, set[str]]
    too_many_demands: set[str]
    # What each assessment would give with today's calibration of the graph.
    graph_sils: Mapping[str, int]

    def beside_picture(self, function_id: str) -> object:
        """All that is known of a function apart from its state."""
        return (
            self.failed_demands.get(function_id),
            function_id in self.too_many_demands,
            self.graph_sils.get(function_id),
        )


def _graph_sils(calibration: risk.Calibration) -> dict[str, int]:
    return {
        function_id: risk_graph.required_sil(risk.highest(risk.outcomes_of(choices, calibration)))
        for function_id, choices in queries.risk_choices().items()
    }


def take_snapshot() -> Snapshot:
    """Inside a transaction.

    The picture may be kept: it is kept under the audit chain's hash, which no later state has if this is rolled back.
    """
    trail.catch_up()
    db.session.flush()
    # A loaded list still holds the rows that were deleted from it.
    db.session.expire_all()
    picture = current_picture()
    tested = queries.tags_with_history()
    calibration = risk.current_calibration()
    return Snapshot(
        picture=picture,
        plans=queries.plan_rows(),
        machines=machines_of(picture, tested),
        calibration=calibration,
        tested=tested,
        failed_demands=queries.failed_demands(),
        too_many_demands={rate.function_id for rate in demand_rates() if rate.is_exceeded},
        graph_sils=_graph_sils(calibration),
    )
