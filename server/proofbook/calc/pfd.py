"""`proofbook calc pfd`: the PFD or PFH, and the SIL, of safety functions."""

from collections.abc import Iterator
from typing import Any, get_args

from marshmallow import ValidationError, post_load, validates_schema
from rich.console import RenderableType
from rich.table import Column, Table
from rich.text import Text

from proofbook.core import pfd, sil
from proofbook.core.spurious_trips import spurious_trip_rate
from proofbook.core.verification import Declared, Group, Member, verify
from proofbook.documents.fields import (
    Choice,
    Count,
    Items,
    Nested,
    Quantity,
    StrictSchema,
    Switch,
    VoteField,
    Words,
)

_DECLARED_KEYS: dict[sil.Mode, str] = {"low-demand": "declared_pfd", "high-demand": "declared_pfh"}
_CAUTIONS = {
    "beyond-equations": "λDU·T is above 0.1, where the simplified equations no longer hold",
    "beyond-declared-interval": "the test interval is longer than the declared figure's, so it was scaled up",
}
_BINDINGS = {"pfd": "the probability", "architecture": "the architecture", "device": "a device's SIL limit"}


class GroupSchema(StrictSchema):
    name = Words(load_default="")
    part = Choice(get_args(pfd.Part), required=True)
    vote = VoteField()
    lambda_du = Quantity(high=pfd.HIGHEST_RATE)
    lambda_dd = Quantity(high=pfd.HIGHEST_RATE)
    lambda_s = Quantity(high=pfd.HIGHEST_RATE)
    detected_fault_trips = Switch()
    declared_pfd = Quantity(high=1)
    declared_pfh = Quantity(high=pfd.HIGHEST_RATE)
    declared_interval_h = Quantity(low=1)
    test_interval_h = Quantity(low=1, required=True)
    test_coverage = Quantity(high=1)
    full_test_interval_h = Quantity(low=1)
    full_test_coverage = Quantity(high=1)
    life_h = Quantity(low=1)
    mttr_h = Quantity()
    beta = Quantity(high=1)
    beta_d = Quantity(high=1)
    sff_percent = Quantity(high=100)
    type = Choice(("A", "B"), load_default="B")
    sil_limit = Count(low=1, high=sil.HIGHEST_SIL)

    @validates_schema
    def has_one_source_of_figures(self, group: dict[str, Any], **_context: Any) -> None:
        is_declared = any(key in group for key in _DECLARED_KEYS.values())
        for key in ("lambda_du", "lambda_dd"):
            if is_declared and key in group:
                raise ValidationError("Give failure rates or a declared figure, not both.", key)
        for key in ("vote", "lambda_du", "lambda_dd"):
            if not is_declared and key not in group:
                raise ValidationError("This is missing, and the group has no declared figure.", key)
        if "declared_interval_h" in group and not is_declared:
            raise ValidationError("This goes with declared_pfd or declared_pfh.", "declared_interval_h")
        for key in ("lambda_s", "detected_fault_trips"):
            if is_declared and key in group:
                raise ValidationError("This goes with failure rates, and not with a declared figure.", key)

    @validates_schema
    def has_sound_full_test(self, group: dict[str, Any], **_context: Any) -> None:
        key = "full_test_interval_h"
        if key in group and "test_coverage" not in group:
            raise ValidationError(
                "This needs test_coverage: the share of faults that the shorter test finds.", key
            )
        if key in group and group[key] < group["test_interval_h"]:
            raise ValidationError("This is shorter than test_interval_h.", key)

    @validates_schema
    def has_sound_full_coverage(self, group: dict[str, Any], **_context: Any) -> None:
        key = "full_test_coverage"
        if key not in group or "test_coverage" not in group:
            return
        if "full_test_interval_h" not in group:
            raise ValidationError(
                "Beside a partial test's test_coverage, this needs full_test_interval_h.", key
            )
        if group[key] < group["test_coverage"]:
            raise ValidationError(
                "This is below test_coverage: a full test finds what a partial one does.", key
            )

    @validates_schema
    def outlives_its_tests(self, group: dict[str, Any], **_context: Any) -> None:
        for key in ("test_interval_h", "full_test_interval_h"):
            if "life_h" in group and group["life_h"] < group.get(key, 0):
                raise ValidationError(f"This is shorter than {key}. Give the life in hours.", "life_h")


def _effective_interval_h(given: dict[str, Any]) -> float:
    """Without test_coverage, test_interval_h is that of the full test."""
    interval_h = given["test_interval_h"]
    life_h = given.get("life_h", max(pfd.DEFAULT_LIFE_H, interval_h))
    is_partial = "test_coverage" in given
    return pfd.effective_interval_h(
        test_interval_h=interval_h,
        coverage=given.get("test_coverage", 0.0),
        full_test_interval_h=given.get("full_test_interval_h", life_h if is_partial else interval_h),
        full_test_coverage=given.get("full_test_coverage", 1.0),
        life_h=life_h,
    )


def _group(given: dict[str, Any], mode: sil.Mode) -> Group:
    channel = pfd.Channel(
        lambda_du=given.get("lambda_du", 0.0),
        lambda_dd=given.get("lambda_dd", 0.0),
        mttr_h=given.get("mttr_h", pfd.DEFAULT_MTTR_H),
        test_interval_h=_effective_interval_h(given),
    )
    member = Member(
        channel=channel,
        sff_percent=given.get("sff_percent"),
        element_type=given["type"],
        sil_limit=given.get("sil_limit"),
    )
    beta, beta_d = pfd.DEFAULT_BETAS[given["part"]]
    figure = given.get(_DECLARED_KEYS[mode])
    valid_for_h = given.get("declared_interval_h", given["test_interval_h"])
    return Group(
        name=given["name"],
        part=given["part"],
        vote=given.get("vote", pfd.Vote(1, 1)),
        members=(member,),
        beta=given.get("beta", beta),
        beta_d=given.get("beta_d", beta_d),
        declared=None if figure is None else Declared(figure=figure, valid_for_h=valid_for_h),
        detected_fault_trips=given.get("detected_fault_trips"),
    )


class CaseSchema(StrictSchema):
    name = Words(load_default="")
    mode = Choice(get_args(sil.Mode), load_default="low-demand")
    route = Choice(get_args(sil.Route), load_default="iec-61511")
    required_sil = Count(low=1, high=sil.HIGHEST_SIL)
    groups = Items(Nested(GroupSchema), required=True)

    @post_load
    def build_groups(self, case: dict[str, Any], **_context: Any) -> dict[str, Any]:
        wanted = _DECLARED_KEYS[case["mode"]]
        for n, group in enumerate(case["groups"]):
            if "lambda_du" not in group and wanted not in group:
                raise ValidationError({"groups": {n: {wanted: [f"A {case['mode']} function needs this."]}}})
        return {
            **case,
            "groups": [_group(group, case["mode"]) for group in case["groups"]],
            "safe_rates": [group.get("lambda_s") for group in case["groups"]],
        }


def _trip_rate(group: Group, lambda_s: float | None, mode: sil.Mode) -> float | None:
    if lambda_s is None:
        return None
    return spurious_trip_rate(
        group.vote,
        group.members[0].channel,
        lambda_s=lambda_s,
        beta=group.beta,
        detected_fault_trips=group.trips_on_detected_fault(mode),
    )


def _with_trip_rates(result: dict[str, Any], case: dict[str, Any]) -> dict[str, Any]:
    """The function has a rate only if all of its groups have one."""
    rates = [
        _trip_rate(group, lambda_s, case["mode"])
        for group, lambda_s in zip(case["groups"], case["safe_rates"], strict=True)
    ]
    known = [rate for rate in rates if rate is not None]
    if not known:
        return result
    return {
        **result,
        "groups": [
            group | {"spurious_trip_rate": rate} for group, rate in zip(result["groups"], rates, strict=True)
        ],
        "spurious_trip_rate": sum(known) if len(known) == len(rates) else None,
    }


def calculate(case: dict[str, Any]) -> dict[str, Any]:
    result = verify(case["groups"], mode=case["mode"], route=case["route"])
    key = "pfd" if case["mode"] == "low-demand" else "pfh"
    required = case.get("required_sil")
    figures = {
        "name": case["name"],
        key: result.figure,
        "sil": result.sil,
        "achieved_sil": result.achieved_sil,
        "binds": result.binds,
        **(
            {"required_sil": required, "meets_required_sil": result.achieved_sil >= required}
            if required
            else {}
        ),
        "groups": [
            {
                "name": each.group.name,
                "part": each.group.part,
                "vote": str(each.group.vote),
                key: each.figure,
                "cautions": list(each.cautions),
            }
            for each in result.groups
        ],
    }
    return _with_trip_rates(figures, case)


def describe(result: dict[str, Any]) -> Iterator[RenderableType]:
    key = "pfd" if "pfd" in result else "pfh"
    table = Table("Group", "Part", "Vote", Column(key.upper(), justify="right"), box=None)
    for group in result["groups"]:
        table.add_row(Text(group["name"]), group["part"], group["vote"], sil.scientific(group[key]))
    table.add_row("Total", "", "", sil.scientific(result[key]), style="bold")
    yield table
    achieved = f"SIL {result['achieved_sil']}" if result["achieved_sil"] else "No SIL"
    yield f" {achieved}, set by {_BINDINGS[result['binds']]}."
    if "required_sil" in result:
        yield f" The required SIL {result['required_sil']} is {'met' if result['meets_required_sil'] else 'NOT met'}."
    if (trip_rate := result.get("spurious_trip_rate")) is not None:
        yield f" Spurious trips: {sil.scientific(trip_rate)} an hour."
    elif "spurious_trip_rate" in result:
        yield " There is no rate of spurious trips until every group has lambda_s."
    for group in result["groups"]:
        for caution in group["cautions"]:
            yield Text(f" Caution, {group['name'] or group['part']}: {_CAUTIONS[caution]}.", style="yellow")
