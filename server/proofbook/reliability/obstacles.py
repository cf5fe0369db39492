"""What the functions' states put in the way of a start-up."""

from collections.abc import Iterator

from proofbook.core.function_state import MISSING_TARGET
from proofbook.machinery.models import MachineFunction
from proofbook.machinery.rating import whole_functions
from proofbook.outages.models import Outage
from proofbook.procedures.library import procedure_title
from proofbook.records.start_up import Obstacle
from proofbook.reliability.explanations import main_cause
from proofbook.reliability.machine_report import machine_state
from proofbook.reliability.picture import Picture, current_picture
from proofbook.required_tests.queries import listed_required_tests
from proofbook.storage.database import db
from proofbook.web.labels import label


def _functions(picture: Picture) -> Iterator[Obstacle]:
    for state in (each for each in picture.functions if each.standing in MISSING_TARGET):
        kind = "unproven" if state.standing == "unfinished" else state.standing
        yield Obstacle(kind, state.function.id, state.function.name, main_cause(state))


def _machines(picture: Picture) -> Iterator[Obstacle]:
    for function in whole_functions(MachineFunction.retired_at.is_(None)):
        standing = machine_state(picture, function).standing
        if standing not in ("on-target", "overdue"):
            yield Obstacle("machine", function.id, function.name, label(standing, "machine-standing"))


def _required_tests() -> Iterator[Obstacle]:
    for each in db.session.scalars(listed_required_tests()):
        words = (procedure_title(each.procedure_id), label(each.cause, "required"))
        yield Obstacle("required", each.tag_id, each.tag.name, ": ".join(filter(None, words)))


def function_obstacles(_outage: Outage) -> list[Obstacle]:
    picture = current_picture()
    return [*_functions(picture), *_machines(picture), *_required_tests()]
