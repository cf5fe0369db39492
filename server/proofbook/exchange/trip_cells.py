"""What a trip limit with a comparison says of its tag: a value and a direction, or a valve's stroke time."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

from flask_babel import gettext as _

from proofbook.documents.limits import Compared, TripLimit
from proofbook.documents.units import is_time
from proofbook.errors import BadInput
from proofbook.plant import columns
from proofbook.web.labels import label

PARAMETERS = [
    replace(column, field=TripLimit()) if column.key == "trip_value" else column
    for column in columns.PARAMETERS
]
# Their tests time the stroke to the safe position.
_TIMED_KINDS = ("pneumatic-valve", "motor-valve", "rapid-drain-valve")


class SpelledOut(NamedTuple):
    cells: dict[str, Any]
    notes: list[str]


def _with_time(cells: Mapping[str, Any], limit: Compared, device_kind: str) -> SpelledOut:
    others = {key: value for key, value in cells.items() if key != "trip_value"}
    is_longest_time = limit.side != "high" and Decimal(limit) > 0
    if is_longest_time and device_kind in _TIMED_KINDS and not cells.get("stroke_time_s"):
        note = _("A valve's time in the column of trip values is read as the limit of its stroke time.")
        return SpelledOut({**others, "stroke_time_s": limit}, [note])
    note = _(
        "%(tag)s: the time %(time)s is not a trip value, and is left out.",
        tag=cells["tag"],
        time=f"{limit} {limit.unit}",
    )
    return SpelledOut(others, [note])


def _direction(cells: Mapping[str, Any], limit: Compared, stored: Mapping[str, Any]) -> str:
    """One limit does not say that the tag has no other, so a tag that trips both ways still does."""
    given = cells.get("trip_direction")
    if given not in (None, "both", limit.side):
        message = _(
            "The trip value's comparison means “%(meant)s”, but the trip direction is “%(given)s”.",
            meant=label(limit.side, "setting"),
            given=label(str(given), "setting"),
        )
        raise BadInput(message, field="trip_value")
    return "both" if (given or stored.get("trip_direction")) == "both" else limit.side


def spelled_out(cells: Mapping[str, Any], *, stored: Mapping[str, Any], device_kind: str) -> SpelledOut:
    """For a row whose trip value is `Compared`. `stored` has the parameters that the tag has now."""
    limit = cells["trip_value"]
    measures_time = is_time(cells.get("unit", stored.get("unit")) or "")
    if limit.side == "stroke" or (is_time(limit.unit) and not measures_time):
        return _with_time(cells, limit, device_kind)
    value = limit if limit.unit else str(limit)
    spelled = {**cells, "trip_value": value, "trip_direction": _direction(cells, limit, stored)}
    if not limit.other:
        return SpelledOut(spelled, [])
    note = _(
        "%(tag)s trips both ways. A tag holds one trip value, so no test checks “%(other)s”.",
        tag=cells["tag"],
        other=limit.other,
    )
    return SpelledOut(spelled, [note])
