"""A change that waits for the sample plant's second person."""

from proofbook.accounts.models import User
from proofbook.changes import gate
from proofbook.office.register.acts import SAVE_PLAN
from proofbook.plant.lookup import tag_named
from proofbook.plant.plans import design_of


def add_change_request(users: dict[str, User]) -> None:
    tag = tag_named("XV-1310")
    plan = tag.plans[0]
    design = {**vars(design_of(plan)), "interval_months": 12}
    gate.submit(
        SAVE_PLAN,
        users["engineer"],
        {"tag": tag, "plan": plan, "design": design},
        subject=tag.name,
        reason="The valve can be stroked at the summer wash too. Sample reason.",
    )
