"""The acts about failures that can make a figure better, and so go through the gate."""

from datetime import datetime

from flask_babel import lazy_gettext as _

from proofbook.changes.acts import Act
from proofbook.plant.retiring import set_retired
from proofbook.records import classing, repairs
from proofbook.records.failure_models import Failure
from proofbook.reliability import failed_demands
from proofbook.web.access import PLANNERS


def _is_history(*, failure: Failure, done_at: datetime, **_rest: object) -> bool:
    return repairs.only_completes_history(failure.tag, done_at=done_at)


REPAIR = Act("log-repair", _("Log a repair"), repairs.log_repair, roles=PLANNERS, is_free=_is_history)
TAKE_BACK = Act(
    "take-back-repair", _("Take back a repair"), repairs.take_back, roles=PLANNERS, takes_reason=True
)
JOIN = Act("join-failures", _("Join two failures"), classing.join, roles=("supervisor",), takes_reason=True)
ANSWER_DEMAND = Act(
    "answer-demand", _("Answer a failed demand"), failed_demands.answer, roles=PLANNERS, takes_reason=True
)
END_RECALL = Act("end-recall", _("Take back a recall"), set_retired, roles=PLANNERS, takes_reason=True)
ACTS = (REPAIR, TAKE_BACK, JOIN, ANSWER_DEMAND, END_RECALL)
