"""A tag as tablets hold it: with its plans, its planned work, its last results and what was sent back."""

from collections import defaultdict
from typing import Any

from sqlalchemy import ColumnElement, func, select, true
from sqlalchemy.orm import selectinload, undefer

from proofbook.outages.models import Outage
from proofbook.plant.models import Tag
from proofbook.plant.register import pinned
from proofbook.plant.schedule import whole_tags
from proofbook.records.models import Record
from proofbook.records.progress import progress_of
from proofbook.storage.database import MOST_NAMED, db


def _summary(record: Record) -> dict[str, Any]:
    """The as-found readings, and the answers that did not pass."""
    found = {item["key"]: item["attempts"][0] for item in record.results["items"]} if record.results else {}
    return {
        "tested_at": record.tested_at.isoformat(),
        "as_found": record.as_found,
        "as_left": record.as_left,
        "items": {
            key: {
                "outcome": attempt["outcome"],
                "values": attempt["values"],
                "figures": [figure for figure in attempt["figures"] if figure["ok"] is not None],
            }
            for key, attempt in found.items()
            if attempt["figures"] or attempt["outcome"] != "pass"
        },
    }


def _previous(chosen: ColumnElement[bool]) -> dict[str, dict[str, Any]]:
    age = func.row_number().over(
        partition_by=(Record.tag_id, Record.procedure_id), order_by=Record.tested_at.desc()
    )
    ranked = (
        select(Record.id, age.label("age"))
        .join(Record.tag)
        .where(chosen, Record.state == "approved")
        .subquery()
    )
    latest = select(Record).join(ranked, ranked.c.id == Record.id).where(ranked.c.age == 1)
    previous: dict[str, dict[str, Any]] = defaultdict(dict)
    for record in db.session.scalars(latest.options(undefer(Record.results))):
        if record.procedure_id:
            previous[record.tag_id][record.procedure_id] = _summary(record)
    return previous


def _sent_back(chosen: ColumnElement[bool]) -> dict[str, list[dict[str, Any]]]:
    query = select(Record).join(Record.tag).where(chosen, Record.state == "sent-back")
    sent_back = defaultdict(list)
    for record in db.session.scalars(query.options(selectinload(Record.decisions))):
        decision = record.decisions[-1]
        sent_back[record.tag_id].append(
            {
                "id": record.id,
                "by": decision.user_name,
                "reason": decision.reason,
                "signed": record.submission.signed.decode(),
            }
        )
    return sent_back


def _work(chosen: ColumnElement[bool]) -> dict[str, list[dict[str, Any]]]:
    work = defaultdict(list)
    for progress in progress_of(chosen, Outage.closed_at.is_(None)):
        item = progress.item
        work[item.tag_id].append(
            {
                "id": item.id,
                "outage": item.outage_id,
                "procedure": item.procedure_id,
                "is_partial": item.is_partial,
                "assignee": item.assignee_id,
                "work_order": item.work_order,
                "state": progress.recorded_state,
            }
        )
    return work


def tags_for_tablets(tag_ids: set[str] | None) -> list[dict[str, Any]]:
    """Those named, or all. A retired tag is sent as retired: absence never means deletion."""
    if tag_ids is not None and not tag_ids:
        return []
    chosen = true() if tag_ids is None or len(tag_ids) > MOST_NAMED else Tag.id.in_(tag_ids)
    tags = db.session.scalars(select(Tag).where(chosen).options(*whole_tags())).all()
    previous, sent_back, work = _previous(chosen), _sent_back(chosen), _work(chosen)
    return [
        {
            **pinned(tag),
            "kind": tag.device.type.kind,
            "is_retired": tag.retired_at is not None,
            "plans": [
                {"procedure": plan.procedure_id, "due_on": plan.due_on.isoformat()} for plan in tag.plans
            ],
            "work": work[tag.id],
            "previous": previous[tag.id],
            "sent_back": sent_back[tag.id],
        }
        for tag in tags
    ]
