"""An outage's work list for the maintenance system: work orders in, and results out."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from flask_babel import gettext as _
from flask_babel import lazy_gettext

from proofbook.accounts.models import User
from proofbook.accounts.users import technicians
from proofbook.audit import trail
from proofbook.documents.cells import Name, Serial
from proofbook.documents.fields import Words
from proofbook.documents.tables import Column, Row
from proofbook.errors import BadInput
from proofbook.exchange.importing import Exchange
from proofbook.exchange.plan_cells import PROCEDURE
from proofbook.outages.models import Outage, WorkItem
from proofbook.outages.planning import items_of, require_open
from proofbook.outages.work_list import minutes_of
from proofbook.plant.columns import TAG
from proofbook.plant.lookup import TagNames
from proofbook.plant.settings import local_day
from proofbook.records.models import Record
from proofbook.records.progress import Done, progress_of
from proofbook.storage.database import db

_RESULTS = (
    "description",
    "area",
    "minutes",
    "state",
    "tested_on",
    "as_found",
    "as_left",
    "tested_by",
    "record",
)


def _tester_of(done: Done) -> str:
    outside = db.session.get_one(Record, done.id).content.outside if done.tablet_id is None else None
    return outside.performed_by if outside else done.signer_name


class WorkOrders(Exchange):
    title = lazy_gettext("Work orders")
    lead = lazy_gettext("The maintenance system's work-order numbers, for tests that are on the list.")
    columns = (
        TAG,
        replace(PROCEDURE, help=lazy_gettext("If blank, all of the tag's tests.")),
        Column(
            "work_order",
            lazy_gettext("Work order"),
            Serial(),
            aliases=("työnumero", "työtilaus", "tilaus", "order"),
        ),
        Column(
            "assignee",
            lazy_gettext("Assigned to"),
            Name(),
            aliases=("tekijä",),
            help=lazy_gettext("A technician's name or username."),
        ),
    )

    def __init__(self, actor: User | None, outage: Outage) -> None:
        super().__init__(actor)
        self.outage = outage

    @cached_property
    def items(self) -> dict[str, list[WorkItem]]:
        by_tag = defaultdict(list)
        for item in items_of(self.outage):
            if not item.dropped_at:
                by_tag[item.tag.name.lower()].append(item)
        return by_tag

    tag_names = cached_property(lambda self: TagNames(self.items))
    people = cached_property(lambda self: technicians())

    def key_of(self, row: Row) -> Hashable:
        return self.tag_names.key_of(row.values["tag"]), (row.values.get("procedure") or "").lower()

    def _assignee(self, name: str) -> User:
        found: list[User] = [each for each in self.people if each.username == name.lower()] or [
            each for each in self.people if each.name.lower() == name.lower()
        ]
        if len(found) != 1:
            raise BadInput(_("“%(text)s” names no single technician.", text=name), field="assignee")
        return found[0]

    def take(self, rows: Sequence[Row]) -> str:
        require_open(self.outage)
        cells = rows[0].values
        items = [
            item
            for item in self.items[self.tag_names.key_of(cells["tag"])]
            if (cells.get("procedure") or "").lower() in ("", item.procedure_id)
        ]
        if not items:
            raise BadInput(_("The outage's list has no such test of %(tag)s.", tag=cells["tag"]), field="tag")
        if "work_order" not in cells and "assignee" not in cells:
            raise BadInput(_("The file has no such column."), field="work_order")
        values = {"work_order": cells["work_order"]} if cells.get("work_order") else {}
        if cells.get("assignee"):
            values["assignee"] = self._assignee(cells["assignee"])
        for item in items:
            trail.change(self.actor, item, values)
        return "; ".join(f"{item.name} {item.work_order}" for item in items)

    def values(self) -> Iterator[dict[str, Any]]:
        for progress in progress_of(self.outage):
            item, record = progress.item, progress.record
            yield {
                "tag": item.tag.name,
                "procedure": item.procedure_id,
                "work_order": item.work_order,
                "assignee": item.assignee_id and db.session.get_one(User, item.assignee_id).username,
                "description": item.tag.description,
                "area": item.area_name,
                "minutes": Decimal(minutes_of([item])),
                "state": progress.state,
                "tested_on": record and local_day(record.tested_at),
                "as_found": record and record.as_found,
                "as_left": record and record.as_left,
                "tested_by": record and _tester_of(record),
                "record": record and record.id,
            }


class Results(WorkOrders):
    """For export only."""

    columns = (*WorkOrders.columns, *(Column(key, key, Words()) for key in _RESULTS))  # type: ignore[assignment]
