"""What keeps a few of the sample plant's functions from being plainly on target."""

from dataclasses import replace
from datetime import timedelta

from proofbook.accounts.models import User
from proofbook.plant.device_types import update_device_type
from proofbook.plant.lookup import tag_named
from proofbook.plant.plans import design_of, set_plans
from proofbook.plant.register import replace_device
from proofbook.plant.settings import start_of, today
from proofbook.records.failures import log_failure
from proofbook.records.repairs import log_repair


def _dead_contact(engineer: User) -> None:
    """It has been repaired and awaits its retest, and the button's other contact is in doubt."""
    failure = log_failure(
        engineer,
        tag_named("HS-1010"),
        channel=1,
        mode="FTF",
        failure_class=None,
        found_by="observation",
        found_on=today() - timedelta(days=6),
        description="Simulated: the contact block had come loose from the button.",
    )
    done_at = start_of(today() - timedelta(days=5)) + timedelta(hours=10)
    log_repair(engineer, failure, done_at=done_at, description="Fitted a new contact block.")


def add_doubts(users: dict[str, User]) -> None:
    engineer = users["engineer"]
    _dead_contact(engineer)
    transmitter = tag_named("PT-1720B")
    replace_device(
        engineer,
        transmitter,
        device_type=transmitter.device.type,
        serial="0061207",
        on=today() - timedelta(days=1),
        reason="Simulated: its housing was corroded.",
    )
    valve = tag_named("XV-1310")
    set_plans(
        engineer, valve, [replace(design_of(valve.plans[0]), coverage=0.7, coverage_source="Sample figure")]
    )
    update_device_type(engineer, tag_named("GS-1951").device.type, {"life_years": 14})
