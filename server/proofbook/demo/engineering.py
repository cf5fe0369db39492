"""What the sample plant's engineer has been working on."""

from datetime import timedelta
from typing import Any

from proofbook.accounts.models import User
from proofbook.core.intervals import add_months
from proofbook.machinery import service as machinery
from proofbook.plant import risk
from proofbook.plant.areas import area_named
from proofbook.plant.device_types import add_device_type, all_types
from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.lookup import named, tag_named
from proofbook.plant.plans import PlanDesign, set_plans
from proofbook.plant.register import add_tag
from proofbook.plant.settings import today
from proofbook.records.failures import log_failure
from proofbook.reliability import deferrals, demands, reviews

SAMPLE = "Sample reason."
# The guard of ISO/TR 23849, as METSTA retells it: each block's channel, tag, description and B10d.
GUARD_BLOCKS = {
    "B1": ("1", "GS-1951", "Ash conveyor guard door, switch 1", 1e6),
    "Q1": ("1", "K-1953", "Ash conveyor contactor 1", 2e6),
    "B2": ("2", "GS-1952", "Ash conveyor guard door, switch 2", 5e5),
    "Q2": ("2", "K-1954", "Ash conveyor contactor 2", 2e6),
}
_RISK = {
    "demand": ("W2", "The liquor pressure has dropped about once in five years."),
    "people-consequence": ("CC", "Weak liquor on the bed can cause a smelt-water explosion."),
    "people-occupancy": ("FA", "The firing floor is visited on rounds only."),
    "people-avoidance": ("PB", "There is no warning."),
    "property-consequence": ("CB", "Cleaning the furnace would take days."),
    "property-avoidance": ("PA", "Operators can close the line by hand."),
}


def _guard_door(engineer: User) -> None:
    switch = add_device_type(
        engineer,
        kind="guard-switch",
        manufacturer="Generic",
        model="Position switch",
        lambda_du=4e-7,
        source="Invented for the sample plant",
    )
    contactor = next(each for each in all_types() if each.kind == "contactor")
    risk_classes = {"severity": "S2", "frequency": "F2", "avoidance": "P2", "reasons": SAMPLE}
    function = machinery.save_function(
        engineer, None, {"name": "MF-01", "description": "Guard door stops the ash conveyor", **risk_classes}
    )
    machinery.save_subsystem(engineer, function, None, {"name": "Safety logic K1", "declared_pfh": 2.31e-9})
    ccf = ["separation", "overload", "well-tried", "emc", "environment"]
    subsystem = machinery.save_subsystem(
        engineer, function, None, {"name": "Switches and contactors", "category": "4", "ccf": ccf}
    )
    use: dict[str, Any] = {"dc": 0.99, "days_per_year": 365, "hours_per_day": 24, "cycle_s": 900}
    for name, (channel, tag_name, description, b10d) in GUARD_BLOCKS.items():
        is_switch = name.startswith("B")
        tag = add_tag(
            engineer,
            name=tag_name,
            description=description,
            area=area_named(engineer, "Boiler house"),
            parameters={},
            device_type=switch if is_switch else contactor,
            serial=f"{tag_name[-4:]}-1",
            in_service_since=add_months(today(), -13 * 12),
        )
        plan = PlanDesign(
            kind="full",
            procedure_id="guard-interlock" if is_switch else "motor-trip",
            interval_months=12,
            tested_before=add_months(today(), -11),
        )
        set_plans(engineer, tag, [plan])
        machinery.save_block(
            engineer, subsystem, None, {"name": name, "channel": channel, "tag": tag, "b10d": b10d, **use}
        )


def add_engineering(users: dict[str, User]) -> None:
    engineer = users["engineer"]
    _guard_door(engineer)
    function = named(SafetyFunction, "SIF-07")
    assert function is not None
    choices = {name: {"code": code, "reason": reason} for name, (code, reason) in _RISK.items()}
    risk.assess(
        engineer, function, choices, team="Engineer, Supervisor", assessed_on=add_months(today(), -30)
    )
    for kind, months_ago in (("handled", 70), ("spurious", 41), ("handled", 15)):
        demands.log_demand(
            engineer,
            function,
            kind=kind,
            happened_on=add_months(today(), -months_ago),
            description="Simulated history.",
        )
    log_failure(
        engineer,
        tag_named("PT-1301B"),
        channel=None,
        mode="NOO",
        failure_class=None,
        found_by="diagnostics",
        found_on=today() - timedelta(days=9),
        description="Simulated: the transmitter went to its low alarm current. A spare is on order.",
    )
    scope = reviews.scope_around(tag_named("PT-1101A").plans[0])
    reviews.propose(
        engineer, scope, reviews.usual_inputs(scope), reason="Ten years without a hidden fault. " + SAMPLE
    )
    deferrals.propose(
        engineer,
        tag_named("XV-1420").plans[0],
        until=today() + timedelta(days=60),
        reason=SAMPLE,
        measures="Operators stroke the valve weekly.",
    )
