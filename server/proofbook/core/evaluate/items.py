"""A procedure's steps, spread out for one tag: an item for each point, channel or listed device."""

from dataclasses import dataclass
from decimal import Decimal

from proofbook.core.decimals import read_stored
from proofbook.core.evaluate.shapes import Bound, Point, Procedure, Step
from proofbook.core.measurement import unusable_scale_parameters
from proofbook.core.parameters import Parameters

FIELDS = {"measurement": ("reference", "ma", "sis"), "loop": ("commanded", "ma", "sis"), "force": ()}


@dataclass(frozen=True, kw_only=True)
class Item:
    key: str
    step: Step
    point: Point | None = None
    subject: str | None = None
    channel: int | None = None
    # Tag parameters that the item needs and lacks.
    missing: tuple[str, ...] = ()

    @property
    def fields(self) -> tuple[str, ...]:
        return FIELDS.get(self.step["kind"], ("value",))


def resolve(bound: Bound | None, parameters: Parameters) -> Decimal | None:
    if bound is None:
        return None
    name = bound.get("parameter", "")
    return read_stored(parameters[name] if name in parameters else bound.get("value"))


def _missing(step: Step, point: Point | None, parameters: Parameters) -> tuple[str, ...]:
    names = unusable_scale_parameters(parameters) if point is not None else []
    point_ma = point.get("ma") if point else None
    for bound in (step.get("min"), step.get("max"), step.get("limit"), step.get("tolerance_ma"), point_ma):
        if bound and "parameter" in bound and resolve(bound, parameters) is None:
            # An optional limit may be absent, but an unreadable one must not pass as absent.
            is_needed = bound["parameter"] in parameters or not bound.get("optional")
            names += [bound["parameter"]] if is_needed else []
    return tuple(names)


def _spread(step: Step, parameters: Parameters) -> list[Item]:
    if "points" in step:
        return [
            Item(key=f"{step['id']}/{n}", step=step, point=point, missing=_missing(step, point, parameters))
            for n, point in enumerate(step["points"], 1)
        ]
    missing = _missing(step, None, parameters)
    if "each" not in step:
        return [Item(key=step["id"], step=step, missing=missing)]
    subjects = parameters.get(step["each"])
    if not isinstance(subjects, list) or not subjects:
        return [Item(key=step["id"], step=step, missing=(step["each"],))]
    return [
        Item(
            key=f"{step['id']}/{n}",
            step=step,
            subject=subject,
            channel=n if step["each"] == "channels" else None,
            missing=missing,
        )
        for n, subject in enumerate(subjects, 1)
    ]


def _applies(step: Step, parameters: Parameters) -> bool:
    return "when" not in step or parameters.get(step["when"]) not in (None, "", "no", [])


def items_of(procedure: Procedure, parameters: Parameters) -> list[Item]:
    return [
        item
        for step in procedure["steps"]
        if _applies(step, parameters)
        for item in _spread(step, parameters)
    ]
