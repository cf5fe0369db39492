"""How far each planned test has come."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import contains_eager, joinedload

from proofbook.outages.models import WorkItem
from proofbook.plant.models import Tag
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


def progress_of(*conditions: ColumnElement[bool]) -> Sequence[Progress]:
    """For the work items that meet the conditions, which may name their outage and their tag."""
    items = (
        select(WorkItem)
        .join(WorkItem.outage)
        .join(WorkItem.tag)
        .where(WorkItem.dropped_at.is_(None), *conditions)
    )
    records = select(Record).where(
        Record.work_item_id.in_(items.with_only_columns(WorkItem.id)),
        Record.state.in_(("pending", "sent-back", "approved")),
    )
    latest = {
        record.work_item_id: record for record in db.session.scalars(records.order_by(Record.finished_at))
    }
    drafts = {draft.work_item_id: draft for draft in unsigned_drafts()}
    loaded = items.options(contains_eager(WorkItem.tag).joinedload(Tag.area), joinedload(WorkItem.assignee))
    return [
        Progress(item=item, record=latest.get(item.id), draft=drafts.get(item.id))
        for item in db.session.scalars(loaded.order_by(Tag.name, WorkItem.procedure_id))
    ]
