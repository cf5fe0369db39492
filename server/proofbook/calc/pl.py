"""`proofbook calc pl`: the PFH and performance level of machinery functions."""

from collections.abc import Iterator
from typing import Any

from marshmallow import ValidationError, post_load, validates_schema
from rich.console import RenderableType
from rich.text import Text

from proofbook.core import performance_level as pl
from proofbook.core.pfd import HIGHEST_RATE
from proofbook.core.sil import scientific
from proofbook.documents.fields import Choice, Count, Items, Nested, Quantity, StrictSchema, Switch, Words
from proofbook.web.labels import label

_CYCLE = ("days_per_year", "hours_per_day", "cycle_s")
_CAUTIONS = {
    "dc-above-90": "this level is reached only by a diagnostic coverage above 90 %. "
    "Confirm the coverage, and the level against the standard",
}


class ElementSchema(StrictSchema):
    name = Words(load_default="")
    mttfd_years = Quantity(low=1e-3)
    b10d = Quantity(low=1)
    operations_per_year = Quantity(low=1e-3)
    days_per_year = Quantity(low=1e-3, high=366)
    hours_per_day = Quantity(low=1e-3, high=24)
    cycle_s = Quantity(low=1e-3)

    @validates_schema
    def has_one_source_of_figures(self, given: dict[str, Any], **_context: Any) -> None:
        if set(given) - {"name", "dc"} not in (
            {"mttfd_years"},
            {"b10d", "operations_per_year"},
            {"b10d", *_CYCLE},
            {"elements"},
        ):
            raise ValidationError(
                "Give mttfd_years; or b10d with operations_per_year; or b10d with days_per_year, "
                "hours_per_day and cycle_s; or elements."
            )


class BlockSchema(ElementSchema):
    dc = Quantity(high=1, load_default=0.0)
    elements = Items(Nested(ElementSchema))


def _blocks(given: dict[str, Any], dc: float) -> list[pl.Block]:
    """Elements in series share their block's DC."""
    if "elements" in given:
        return [
            block
            for each in given["elements"]
            for block in _blocks(each | {"name": each["name"] or given["name"]}, dc)
        ]
    if "mttfd_years" in given:
        return [pl.Block(name=given["name"], mttfd_years=given["mttfd_years"], dc=dc)]
    operations = given.get("operations_per_year") or pl.operations_a_year(
        days=given["days_per_year"], hours_a_day=given["hours_per_day"], cycle_s=given["cycle_s"]
    )
    return [pl.wearing_block(name=given["name"], b10d=given["b10d"], operations_per_year=operations, dc=dc)]


def _channel(given: list[dict[str, Any]]) -> list[pl.Block]:
    return [block for each in given for block in _blocks(each, each["dc"])]


class SubsystemSchema(StrictSchema):
    name = Words(load_default="")
    declared_pfh = Quantity(low=1e-15, high=HIGHEST_RATE)
    declared_pl = Choice(pl.LEVELS)
    category = Choice(pl.CATEGORIES)
    channels = Items(Items(Nested(BlockSchema)), most=2)
    test_channel = Items(Nested(BlockSchema))
    tests_per_demand = Quantity()
    is_well_tried = Switch(data_key="well_tried")
    ccf_score = Count(high=100)
    mttfd_cap_years = Quantity(low=3, high=pl.CATEGORY_4_CAP_YEARS)

    @validates_schema
    def is_declared_or_built(self, given: dict[str, Any], **_context: Any) -> None:
        if "declared_pfh" in given:
            if given.keys() - {"name", "declared_pfh", "declared_pl", "category"}:
                raise ValidationError("Give a declared figure or channels, not both.", "declared_pfh")
            return
        if "declared_pl" in given:
            raise ValidationError("This goes with declared_pfh.", "declared_pl")
        for key in ("category", "channels"):
            if key not in given:
                raise ValidationError("This is missing, and the subsystem has no declared_pfh.", key)

    @post_load
    def build(self, given: dict[str, Any], **_context: Any) -> pl.Subsystem:
        given["channels"] = list(map(_channel, given.get("channels", [])))
        given["test_channel"] = _channel(given.get("test_channel", []))
        if "declared_pfh" in given and "category" in given:
            given["declared_pl"] = min(given.get("declared_pl", "e"), pl.HIGHEST_LEVEL[given["category"]])
        return pl.Subsystem(**given)


class CaseSchema(StrictSchema):
    name = Words(load_default="")
    required_pl = Choice(pl.LEVELS)
    subsystems = Items(Nested(SubsystemSchema), required=True)


def _subsystem(result: pl.SubsystemResult) -> dict[str, Any]:
    blocks = (
        block for channel in (*result.subsystem.channels, result.subsystem.test_channel) for block in channel
    )
    return {
        "name": result.subsystem.name,
        "pfh": result.pfh,
        "pl": result.level,
        "mttfd_years": result.mttfd_years,
        "channel_mttfd_years": list(result.channel_years),
        "dc_avg": result.dc,
        "unmet": [label(rule, "rule") for rule in result.unmet],
        "replacements": [
            {"name": block.name, "after_years": block.t10d_years} for block in blocks if block.wears_out
        ],
        **({"cautions": ["dc-above-90"]} if result.rests_on_dc_above_90 else {}),
    }


def calculate(case: dict[str, Any]) -> dict[str, Any]:
    rating, required = pl.rate_function(case["subsystems"]), case.get("required_pl")
    return {
        "name": case["name"],
        "pfh": rating.pfh,
        "pl": rating.level,
        **({"required_pl": required, "meets_required_pl": rating.meets(required)} if required else {}),
        "subsystems": list(map(_subsystem, rating.subsystems)),
    }


def _figures(result: dict[str, Any]) -> str:
    level = f"PL {result['pl']}" if result["pl"] else "no PL"
    return level if result["pfh"] is None else f"PFH {scientific(result['pfh'])}, {level}"


def describe(result: dict[str, Any]) -> Iterator[RenderableType]:
    for n, subsystem in enumerate(result["subsystems"], 1):
        yield Text(f" {subsystem['name'] or f'Subsystem {n}'}: {_figures(subsystem)}")
        yield from (Text(f"   {rule}", style="yellow") for rule in subsystem["unmet"])
        for caution in subsystem.get("cautions", ()):
            yield Text(f"   Caution: {_CAUTIONS[caution]}.", style="yellow")
        for part in subsystem["replacements"]:
            yield Text(f"   Replace {part['name']} after {part['after_years']:.1f} years.")
    yield f" Total: {_figures(result)}."
    if "required_pl" in result:
        yield f" The required PL {result['required_pl']} is {'met' if result['meets_required_pl'] else 'NOT met'}."
