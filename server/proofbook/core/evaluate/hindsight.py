"""Whether a pass would stand under rules or limits that came after it. Its stored verdict never changes."""

from collections.abc import Sequence
from typing import Any

from proofbook.core.evaluate.record import evaluate
from proofbook.core.evaluate.shapes import PASSING, Entry, Procedure, Step, Verdict
from proofbook.core.parameters import LIMITS, Parameters

_WORDING = ("title", "help")


def _rules_of(step: Step) -> dict[str, Any]:
    return {key: value for key, value in step.items() if key not in _WORDING}


def changed_part(old: Procedure, new: Procedure) -> Procedure:
    """The new version, cut down to the steps that can judge a record of the old one differently."""
    old_rules = [_rules_of(step) for step in old["steps"]]
    return {**new, "steps": [step for step in new["steps"] if _rules_of(step) not in old_rules]}


def with_limits_of(today: Parameters, pinned: Parameters) -> Parameters:
    """The range and scale stay as pinned: the readings were taken on them."""
    limits = {name: today[name] for name in LIMITS if name in today}
    kept = {
        name: value for name, value in pinned.items() if name != "error_basis" or "error_limit" not in limits
    }
    return kept | limits


def loses_its_pass(
    procedure: Procedure, parameters: Parameters, entries: Sequence[Entry], *, as_found: Verdict | None
) -> bool:
    """For a record that passed as left. An as-found pass that would now be none counts too."""
    items = evaluate(procedure, parameters, entries)["items"]
    verdicts = {item["as_left"] for item in items}
    if as_found in PASSING:
        verdicts |= {item["as_found"] for item in items}
    return not verdicts <= set(PASSING)
