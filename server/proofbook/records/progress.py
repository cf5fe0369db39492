"""How far each planned test has come."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import contains_eager, joinedload, selectinload

from proofbook.outages.models import WorkItem
from proofbook.plant.models import Tag
from proofbook.plant.settings import start_of
from proofbook.records.forces import unsigned_drafts
from proofbook.records.models import DraftReport, Record
from proofbook.storage.database import db

STATES = ("not-started", "in-progress", "pending", "sent-back", "failed", "approved")


@dataclass(frozen=True, kw_only=True)
class Progress:
    item: WorkItem
    record: Record | None
    draft: DraftReport | None

    @property
    def recorded_state(self) -> str:
        """A test that ended without a pass is still to do, even once its record is approved."""
        if self.record is None:
            return "not-started"
        if self.record.state == "sent-back":
            return "sent-back"
        return self.record.state if self.record.has_passed else "failed"

    @property
    def state(self) -> str:
        return "in-progress" if self.draft else self.recorded_state


def _serves(record: Record, item: WorkItem) -> bool:
    """A test made during the outage counts even if it was started as an unplanned one."""
    outage, full = item.outage, item.tag.plan("full")
    if (
        record.is_partial
        and record.has_passed
        and not item.is_partial
        and full
        and full.procedure_id == item.procedure_id
    ):
        return False
    is_alike = record.procedure_id in (item.procedure_id, item.is_partial and full and full.procedure_id)
    is_during = start_of(outage.starts_on) <= record.tested_at <= (outage.closed_at or record.tested_at)
    return record.work_item_id == item.id or (is_alike and is_during)


def progress_of(*conditions: ColumnElement[bool]) -> Sequence[Progress]:
    """For the work items that meet the conditions, which may name their outage and their tag."""
    chosen = (
        select(WorkItem)
        .join(WorkItem.outage)
        .join(WorkItem.tag)
        .where(WorkItem.dropped_at.is_(None), *conditions)
    )
    tag = contains_eager(WorkItem.tag)
    loaded = (
        tag.joinedload(Tag.area),
        tag.options(selectinload(Tag.all_plans)),
        contains_eager(WorkItem.outage),
        joinedload(WorkItem.assignee),
    )
    items = db.session.scalars(chosen.options(*loaded).order_by(Tag.name, WorkItem.procedure_id)).all()
    if not items:
        return []
    is_recent = Record.tested_at >= start_of(min(item.outage.starts_on for item in items))
    query = select(Record).where(
        Record.tag_id.in_(chosen.with_only_columns(WorkItem.tag_id)),
        is_recent | Record.work_item_id.in_(chosen.with_only_columns(WorkItem.id)),
        Record.state.in_(("pending", "sent-back", "approved")),
    )
    latest_first = defaultdict(list)
    for record in db.session.scalars(query.order_by(Record.finished_at.desc())):
        latest_first[record.tag_id].append(record)
    drafts = {draft.work_item_id: draft for draft in unsigned_drafts()}
    return [
        Progress(
            item=item,
            record=next((record for record in latest_first[item.tag_id] if _serves(record, item)), None),
            draft=None if item.outage.closed_at else drafts.get(item.id),
        )
        for item in items
    ]
