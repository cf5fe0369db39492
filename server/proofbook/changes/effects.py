"""What an act does, as JSON: frozen in its request, and worked out again on approval."""

import json
import math
from collections.abc import Iterator, Mapping
from typing import Any

from proofbook.changes.comparison import Comparison, Difference

Effect = dict[str, Any]
# An overdue test's figure grows by the day, and a pool's hours with each test, while a request waits.
DRIFT = 0.05


def _changes(comparison: Comparison) -> Iterator[dict[str, Any]]:
    """Without what differs each time that the act is carried out: new rows' ids, and the time."""
    entries = comparison.entries
    new_names = {entry.subject_id: entry.subject_name for entry in entries if entry.action == "created"}

    def lasting(text: str) -> dict[str, Any]:
        return {
            key: new_names.get(value, value) if key.endswith("_id") else value
            for key, value in json.loads(text or "{}").items()
            if not key.endswith("_at")
        }

    for entry in entries:
        change: dict[str, Any] = {
            "kind": entry.subject_kind,
            "name": entry.subject_name,
            "action": entry.action,
            "before": lasting(entry.before),
            "after": lasting(entry.after),
        }
        if "retired_at" in json.loads(entry.after or "{}") and entry.action == "changed":
            change["action"] = "restored"
        if "risk_calibration" in change["before"]:
            # The starting one is not stored.
            change["before"]["risk_calibration"] = comparison.before.calibration
        if change["action"] != "changed" or change["after"] or change["before"]:
            yield change


def _listed(differences: Mapping[str, Difference], known: Mapping[str, object]) -> list[dict[str, Any]]:
    rows = [{**each.shown, "id": key if key in known else None} for key, each in differences.items()]
    return sorted(rows, key=lambda row: (not row["gains"], row.get("name") or row["after"]["name"]))


def effect_of(comparison: Comparison) -> Effect:
    before = comparison.before
    return {
        "changes": list(_changes(comparison)),
        "functions": _listed(comparison.functions, before.picture.states),
        "machines": _listed(comparison.machines, before.machines),
        "pools": _listed(comparison.pools, before.picture.pools),
        "completed": comparison.groups_of_completed(),
        "dates": sorted(
            (each.shown for each in comparison.plans.values()),
            key=lambda row: (not row["is_postponed"], row["tag"], row["procedure_id"], row["kind"]),
        ),
    }


def _is_close(shown: Any, fresh: Any) -> bool:
    if isinstance(shown, dict) and isinstance(fresh, dict):
        return shown.keys() == fresh.keys() and all(_is_close(shown[key], fresh[key]) for key in shown)
    if isinstance(shown, list) and isinstance(fresh, list):
        return len(shown) == len(fresh) and all(map(_is_close, shown, fresh))
    if isinstance(shown, float) and isinstance(fresh, float):
        return math.isclose(shown, fresh, rel_tol=DRIFT)
    return bool(shown == fresh)


def _in_any_order(changes: list[dict[str, Any]]) -> list[str]:
    return sorted(json.dumps(each, sort_keys=True) for each in changes)


def is_as_shown(shown: Effect, fresh: Effect) -> bool:
    """The same values, states and dates, and figures that have drifted little."""
    return _in_any_order(shown["changes"]) == _in_any_order(fresh["changes"]) and all(
        _is_close(shown.get(key), fresh[key]) for key in fresh.keys() - {"changes"}
    )
