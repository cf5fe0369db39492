"""How far each planned test has come."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import ColumnElement, select

from proofbook.accounts.models import User
from proofbook.core.evaluate.shapes import PASSING
from proofbook.outages.models import Outage, WorkItem
from proofbook.outages.work_list import Listed, listed_tests
from proofbook.plant.settings import start_of
from proofbook.records.forces import unsigned_drafts
from proofbook.records.models import VOID_STATES, DraftReport, Record
from proofbook.storage.database import rows_of

STATES = ("not-started", "in-progress", "pending", "sent-back", "failed", "approved")


class Done(NamedTuple):
    """What a work list shows of a record."""

    id: str
    tag_id: str
    procedure_id: str | None
    work_item_id: str | None
    is_partial: bool
    state: str
    as_found: str | None
    as_left: str | None
    tested_at: datetime
    tablet_id: str | None
    signer_name: str
    is_other_device: bool = False


class Progress(NamedTuple):
    item: Listed
    record: Done | None
    draft: DraftReport | None
    # With no record that stands: the latest that was rejected or lost its approval.
    void: Done | None

    @property
    def recorded_state(self) -> str:
        """A test that ended without a pass is still to do, even once its record is approved."""
        if self.record is None:
            return "not-started"
        has_passed = self.record.as_left in PASSING and not self.record.is_other_device
        return self.record.state if has_passed or self.record.state == "sent-back" else "failed"

    @property
    def state(self) -> str:
        return "in-progress" if self.draft else self.recorded_state


def _serves(record: Done, item: Listed, start: datetime, end: datetime | None) -> bool:
    """A test made during the outage counts even if it was started as an unplanned one."""
    is_for_full_plan = not item.is_partial and item.full_procedure_id == item.procedure_id
    if record.is_partial and record.as_left in PASSING and is_for_full_plan:
        return False
    if item.required_since and record.as_left in PASSING:
        was_not_enough = record.state == "approved" or record.tested_at < item.required_since
        if was_not_enough:
            return False
    if record.work_item_id == item.id:
        return True
    alike = (item.procedure_id, item.full_procedure_id if item.is_partial else None)
    return (
        record.procedure_id is not None
        and record.procedure_id in alike
        and start <= record.tested_at <= (end or record.tested_at)
    )


def progress_of(outage: Outage, *on_tags: ColumnElement[bool]) -> Sequence[Progress]:
    start, end = start_of(outage.starts_on), outage.closed_at
    during = (Record.tested_at >= start) & (Record.tested_at <= end) if end else Record.tested_at >= start
    planned = Record.work_item_id.in_(select(WorkItem.id).where(WorkItem.outage_id == outage.id))
    columns = (User.name if name == "signer_name" else getattr(Record, name) for name in Done._fields)
    query = select(*columns).select_from(Record).join(Record.signer)
    # As two queries, each of which has an index.
    chosen = select(Record.id).where(during).union(select(Record.id).where(planned))
    query = query.where(Record.id.in_(chosen), Record.state != "superseded")
    latest_first = defaultdict(list)
    for row in rows_of(
        (query.join(Record.tag).where(*on_tags) if on_tags else query).order_by(Record.finished_at.desc())
    ):
        latest_first[row.tag_id].append(Done._make(row))
    drafts = {} if end else {draft.work_item_id: draft for draft in unsigned_drafts()}
    work = []
    for item in listed_tests(outage, *on_tags):
        serving = [each for each in latest_first.get(item.tag_id, ()) if _serves(each, item, start, end)]
        record = next((each for each in serving if each.state not in VOID_STATES), None)
        void = serving[0] if serving and not record else None
        work.append(Progress(item, record, drafts.get(item.id), void))
    return work
