"""`proofbook calc rate`: a design rate, updated by the failures seen in the field."""

from collections.abc import Iterator
from typing import Any

from rich.console import RenderableType

from proofbook.core.field_rate import STANDALONE_HOURS, Evidence
from proofbook.core.pfd import HIGHEST_RATE
from proofbook.core.sil import scientific
from proofbook.documents.fields import Count, Quantity, StrictSchema, Words

_SHOWN = {
    "updated": "Updated rate",
    "upper_70": "70 % bound",
    "upper_90": "90 % bound",
    "field_only_upper_90": "90 % bound, field data alone",
    "as_operated": "As-operated rate",
    "adoptable": "May be adopted",
}


class CaseSchema(StrictSchema):
    name = Words(load_default="")
    design_lambda_du = Quantity(low=1e-15, high=HIGHEST_RATE, required=True)
    adopted_lambda_du = Quantity(low=1e-15, high=HIGHEST_RATE)
    failures = Count(high=100_000, required=True)
    hours = Quantity(required=True)


def calculate(case: dict[str, Any]) -> dict[str, Any]:
    evidence = Evidence(**{key: value for key, value in case.items() if key != "name"})
    return {
        "name": case["name"],
        "expected_failures": evidence.expected_failures,
        "refuted": evidence.is_refuted,
        "stands_alone": evidence.hours >= STANDALONE_HOURS,
        "as_operated": evidence.as_operated,
        "updated": evidence.updated,
        **{f"upper_{percent}": evidence.upper_bound(percent / 100) for percent in (70, 90)},
        **{f"field_only_upper_{percent}": evidence.field_only_bound(percent / 100) for percent in (70, 90)},
        "adoptable": evidence.adoptable,
    }


def describe(result: dict[str, Any]) -> Iterator[RenderableType]:
    for key, title in _SHOWN.items():
        if result[key] is not None:
            yield f" {title:<30}{scientific(result[key])} /h"
    if result["updated"] is None:
        yield " With no hours there is no field figure."
    elif result["refuted"]:
        yield f" The design rate is refuted: it leads one to expect {result['expected_failures']:.2g} failures."
    elif not result["stands_alone"]:
        yield " There are too few hours for the field data to stand alone."
