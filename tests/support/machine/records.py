"""The records that a tablet can make on the small plant."""

from typing import NamedTuple

from tests.support.mill import NO

_READS_LOW = {"pressure/5": {"reference": "120", "ma": "19.2", "sis": "3574"}}
_READS_HIGH = {"pressure/3": {"reference": "60", "ma": "13", "sis": "2420"}}
_LOOP_IS_LOW = {"loop/4": {"commanded": "20", "ma": "19", "sis": "3537"}}
# By the tag's first two letters: its procedures, each with ways to fail it. The first way is a dangerous one.
FAULTS = {
    "XV": {
        "pneumatic-actuator": [{"no-sticking": NO}, {"stroke-time": {"value": "31"}}, {"no-leak": NO}],
        "valve-leak": [{"leak": {"value": "3"}}],
        "shutdown-trip": [{"went-safe": NO}],
        "function-end-to-end": [{"combinations": NO}],
    },
    "PT": {
        "pressure-calibration": [_READS_LOW, _READS_HIGH],
        "hart-loop-test": [_LOOP_IS_LOW],
        "impulse-lines": [{"open": NO}],
    },
    "MV": {"motor-valve": [{"position": NO}, {"limit-switches": NO}]},
    "HS": {"emergency-stop": [{"contact/1": NO}, {"contact/2": NO}, {"latches": NO}, {"releases": NO}]},
}
FAILING = ("fails", "is repaired", "fails again", "fails after a repair unseen")
OUTCOMES = ("passes", *FAILING, "is repaired unseen", "is of another device", "leaves a force on")
AMENDMENTS = ("corrects to sound", "corrects to faulty", "adds a repair", "takes forces off")


class Visit(NamedTuple):
    """`procedure` and `fault` count round those that the tag has."""

    tag: str
    outcome: str = "passes"
    hours_ago: int = 2
    procedure: int = 0
    fault: int = 0
    # These two are for the motor valve.
    is_cold: bool = False
    is_partial: bool = False

    @property
    def procedure_id(self):
        return nth(FAULTS[self.tag[:2]], self.procedure)

    @property
    def faulty_answers(self):
        return nth(FAULTS[self.tag[:2]][self.procedure_id], self.fault)


def nth(choices, n):
    choices = list(choices)
    return choices[n % len(choices)] if choices else None


def run_of(mill, visit):
    run = mill.run(visit.tag, visit.procedure_id, hours_ago=visit.hours_ago)
    fault = visit.faulty_answers
    answers = {
        "stroke": {"value": "partial" if visit.is_partial else "full"},
        "temperature": {"value": "cold" if visit.is_cold else "hot"},
    }
    if "unseen" in visit.outcome:
        run.as_found(answers | {key: {} for key in fault})
        for key in fault:
            run.log("skip", item=key, round=0, reason="Did not move")
    elif visit.outcome == "is of another device":
        run.as_found(answers | {"identity": NO})
    else:
        run.as_found(answers | (fault if visit.outcome in FAILING else {}))
    if visit.outcome in ("is repaired", "is repaired unseen"):
        run.repair("Freed", list(fault))
    elif visit.outcome in ("fails again", "fails after a repair unseen"):
        run.repair("Oiled", list(fault), fault)
    return run.restore(leave_forces_on=visit.outcome == "leaves a force on")


def amending_entries(mill, visit, content, how):
    """What an amendment adds to the record of this visit, without authors and times."""
    fault = visit.faulty_answers
    sound = [
        {key: entry[key] for key in ("type", "item", "round", "field", "value")}
        for entry in mill.run(visit.tag, visit.procedure_id).as_found().entries
        if entry["type"] == "answer" and entry["item"] in fault
    ]
    if how == "corrects to sound":
        return [each | {"reason": "A slip"} for each in sound]
    if how == "corrects to faulty":
        return [each | {"value": fault[each["item"]][each["field"]], "reason": "A slip"} for each in sound]
    if how == "adds a repair":
        next_round = 1 + sum(entry["type"] == "repair" for entry in content["entries"])
        repair = {"type": "repair", "text": "Overhauled", "repeat": list(fault)}
        return [repair, *(each | {"round": next_round} for each in sound)]
    forces = {each["force"]: each["kind"] for each in content["entries"] if each["type"] == "force"}
    return [{"type": "force", "force": key, "kind": kind, "on": False} for key, kind in forces.items()]
