"""What a pass proves, and what it leaves unproven."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from proofbook.core.decimals import read_stored
from proofbook.core.evaluate.items import resolve
from proofbook.core.evaluate.shapes import Procedure, Results, Step
from proofbook.core.failures import DANGEROUS
from proofbook.core.parameters import RANGE, SIS_SCALE, Parameters
from proofbook.core.retests import family_judged_by

IDENTITY_STEP = "identity"
_UPPER_BOUNDS = ("max", "limit", "tolerance", "tolerance_ma")


def step_of(procedure: Procedure, item_key: str) -> Step:
    step_id = item_key.partition("/")[0]
    return next(step for step in procedure["steps"] if step["id"] == step_id)


def is_of_another_device(results: Results) -> bool:
    """Whether the technician said at any point that tag and serial number do not match."""
    attempts = (
        each for item in results["items"] if item["key"] == IDENTITY_STEP for each in item["attempts"]
    )
    return any(each["values"].get("value") == "no" for each in attempts)


def unseen_as_found(procedure: Procedure, results: Results) -> list[str]:
    """The keys of the items that could have shown a dangerous fault, and were not carried out as found.

    There are none if such a fault was found anyway, or if the record only watches a trip.
    """
    if results["as_found"] == "pass" or procedure.get("event"):
        return []
    if any(each["class"] in DANGEROUS for each in results["findings"]):
        return []
    return [
        item["key"]
        for item in results["items"]
        if item["attempts"][0]["outcome"] == "incomplete"
        and (item["attempts"][0]["skipped"] or len(item["attempts"]) > 1)
        and family_judged_by(step_of(procedure, item["key"]))
    ]


def was_repaired(results: Results) -> bool:
    return any(len(item["attempts"]) > 1 for item in results["items"])


def is_blind(procedure: Procedure, results: Results) -> bool:
    """Whether the device was repaired before its state as found was seen."""
    return was_repaired(results) and bool(unseen_as_found(procedure, results))


def is_re_ranged(then: Parameters, now: Parameters) -> bool:
    """Whether the range, the SIS's scaling or the transfer function is another than it was."""
    has_moved = any(read_stored(then.get(name)) != read_stored(now.get(name)) for name in RANGE + SIS_SCALE)
    return has_moved or then.get("transfer", "linear") != now.get("transfer", "linear")


def _is_stricter(kind: str, then: Decimal | None, now: Decimal | None) -> bool:
    if now is None or then is None:
        return now is not None
    return now < then if kind in _UPPER_BOUNDS else now > then if kind == "min" else now != then


def _bounds(step: Step) -> Iterator[tuple[str, Any]]:
    """Those that come from the tag, each with its kind."""
    bounds: list[tuple[str, Any]] = [(kind, step.get(kind)) for kind in (*_UPPER_BOUNDS, "min", "target")]
    return ((kind, bound) for kind, bound in bounds if bound and "parameter" in bound)


def judged_parameters(procedure: Procedure) -> set[str]:
    """The tag parameters that decide what the procedure asks."""
    names = {bound["parameter"] for step in procedure["steps"] for _kind, bound in _bounds(step)}
    return names | {step["each"] for step in procedure["steps"] if "each" in step}


def tightened_parameters(procedure: Procedure, then: Parameters, now: Parameters) -> set[str]:
    """Those by which the procedure now asks more than it did: a tighter limit, another set point, a new channel."""
    names = set()
    for step in procedure["steps"]:
        for kind, bound in _bounds(step):
            name = bound["parameter"]
            has_new_basis = name == "error_limit" and then.get("error_basis") != now.get("error_basis")
            if has_new_basis or _is_stricter(kind, resolve(bound, then), resolve(bound, now)):
                names.add(name)
        if "each" in step and len(now.get(step["each"], ())) > len(then.get(step["each"], ())):
            names.add(step["each"])
    return names
