"""Editing what a tag's due dates follow from. Once it has a record, no edit takes the place of a test or a review."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import Any

from flask_babel import gettext as _
from sqlalchemy import func, select

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.errors import BadInput
from proofbook.plant.models import DeviceType, Plan, Tag
from proofbook.plant.plans import PlanDesign, design_of, require_in_service_by, set_plans
from proofbook.plant.register import save_tag
from proofbook.plant.settings import local_day
from proofbook.records.failure_models import Failure
from proofbook.records.models import Record
from proofbook.storage.database import db
from proofbook.web.formats import day


def _first_tested_at(tag: Tag) -> datetime | None:
    return db.session.scalar(select(func.min(Record.tested_at)).where(Record.tag_id == tag.id))


def _require_no_shortcut(tag: Tag, design: PlanDesign) -> None:
    first = _first_tested_at(tag)
    if first is None:
        return
    alike = [plan for plan in tag.all_plans if plan.kind == design.kind]
    is_second = design.kind == "full" and tag.plan("partial")
    is_known = any(
        (plan.procedure_id, plan.tested_before) == (design.procedure_id, design.tested_before)
        for plan in alike
    )
    if design.tested_before and design.tested_before >= local_day(first) and not is_known:
        raise BadInput(
            _(
                "Proofbook has this tag's records from %(day)s. Enter a later test from its document, as an "
                "outside test.",
                day=day(first),
            ),
            field="full_last_tested" if is_second else "last_tested",
        )
    # Retiring a plan first is no way round.
    alike = [plan for plan in alike if not plan.retired_at] or alike
    if (
        design.kind != "maintenance"
        and alike
        and design.interval_months > max(plan.interval_months for plan in alike)
    ):
        raise BadInput(
            _(
                "This tag has records, so a longer interval takes an interval review. Start one on the tag's page."
            ),
            field="full_interval_months" if is_second else "test_interval_months",
        )


@trail.transaction()
def edit_plans(actor: User | None, tag: Tag, designs: Sequence[PlanDesign], *, reason: str = "") -> None:
    known = set(map(design_of, tag.plans))
    for design in (each for each in designs if each not in known):
        _require_no_shortcut(tag, design)
    set_plans(actor, tag, designs, reason=reason)


@trail.transaction()
def save_plan(
    actor: User | None, tag: Tag, plan: Plan | None, design: PlanDesign | None, *, reason: str = ""
) -> None:
    """Adds a plan, changes one, or with no design retires it."""
    others = [design_of(each) for each in tag.plans if each is not plan]
    old = plan and (plan.interval_months, plan.coverage or 0, plan.tested_before or tag.in_service_since)
    edit_plans(actor, tag, [*others, *filter(None, [design])], reason=reason)
    new = design and (
        design.interval_months,
        design.coverage or 0,
        design.tested_before or tag.in_service_since,
    )
    if old and new and not reason and (new[0] > old[0] or new[1] > old[1] or new[2] > old[2]):
        raise BadInput(
            _("A longer interval, a higher coverage or a later test date takes a reason."),
            code="reason-needed",
            field="reason",
        )


def require_sound_start(tag: Tag, since: date | None, *, reason: str = "") -> None:
    """A test that has never passed counts from the day of entering service, so a later day puts it off."""
    if since is None or (since <= tag.in_service_since and not tag.undated_on):
        return
    times = (
        _first_tested_at(tag),
        db.session.scalar(select(func.min(Failure.found_at)).where(Failure.tag_id == tag.id)),
    )
    if first := min(filter(None, times), default=None):
        require_in_service_by(since, local_day(first))
        if not reason and since > tag.in_service_since:
            raise BadInput(
                _(
                    "This tag has records or failures, so a later day takes a reason. Give it in the tag's form."
                ),
                code="reason-needed",
                field="in_service_since",
            )


@trail.transaction()
def edit_tag(
    actor: User, tag: Tag | None, cells: Mapping[str, Any], *, device_type: DeviceType, reason: str = ""
) -> Tag:
    if tag:
        require_sound_start(tag, cells["in_service_since"], reason=reason)
    return save_tag(actor, tag, cells, device_type=device_type, reason=reason)
