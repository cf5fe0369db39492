"""The dates of tests that passed before the plant kept its records here."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import Any

from flask_babel import gettext as _
from flask_babel import lazy_gettext

from proofbook.core.evaluate.shapes import PASSING
from proofbook.documents.cells import Day
from proofbook.documents.tables import Column, Row
from proofbook.errors import BadInput
from proofbook.exchange.importing import Exchange
from proofbook.exchange.plan_cells import FAILED_TESTS, LAST_TESTED, PROCEDURE, last_day
from proofbook.exchange.register import in_name_order, tags_by_name
from proofbook.notifications.service import queue_failed_test
from proofbook.plant.columns import TAG
from proofbook.plant.lookup import TagNames, unknown_tag
from proofbook.plant.models import Plan, Tag
from proofbook.plant.plans import design_of
from proofbook.plant.schedule import whole_tags
from proofbook.plant.settings import require_in_service, require_past
from proofbook.records.replanning import edit_plans
from proofbook.web.coded import Coded
from proofbook.web.formats import day


def _plan_of(tag: Tag, row: Row) -> Plan:
    """Of two that fit, the partial one: a date never credits more than it says."""
    procedure_id, kind = (row.values.get("procedure") or "").lower(), row.values.get("plan")
    fitting = [
        plan for plan in tag.plans if procedure_id in ("", plan.procedure_id) and kind in (None, plan.kind)
    ]
    fitting = [plan for plan in fitting if procedure_id or kind or plan.kind != "maintenance"]
    if not fitting:
        known = ", ".join(plan.procedure_id for plan in tag.plans) or "–"
        raise BadInput(
            _("%(tag)s has no such test plan. It has: %(plans)s.", tag=tag.name, plans=known),
            field="procedure",
        )
    return min(fitting, key=lambda plan: plan.kind != "partial")


class PastTests(Exchange):
    title = lazy_gettext("Past test dates")
    lead = lazy_gettext("When each test last passed. Of several dates, the latest counts.")
    columns = (
        TAG,
        replace(PROCEDURE, help=lazy_gettext("If blank, the tag's shorter test.")),
        Column("plan", lazy_gettext("Kind of plan"), Coded("plan")),
        Column(
            "tested_on",
            lazy_gettext("Day of the test"),
            Day(),
            True,
            ("date", "pvm", "päivämäärä", "last_tested", *LAST_TESTED.aliases),
        ),
        Column(
            "result",
            lazy_gettext("Result"),
            Coded("verdict"),
            help=lazy_gettext("A blank, failed or incomplete result credits nothing."),
        ),
    )
    spans_rows = True
    needs_all_rows = False

    tags = cached_property(lambda self: tags_by_name())
    tag_names = cached_property(lambda self: TagNames(self.tags))

    def key_of(self, row: Row) -> str:
        return str(self.tag_names.key_of(row.values["tag"]))

    def take(self, rows: Sequence[Row]) -> str:
        tag = self.tags.get(self.key_of(rows[0]))
        if tag is None:
            raise unknown_tag(rows[0].values["tag"])
        latest: dict[Plan, date] = {}
        for self.row in rows:
            plan, tested_on = _plan_of(tag, self.row), self.row.values["tested_on"]
            require_past(tested_on, field="tested_on")
            require_in_service(tag, tested_on, field="tested_on")
            # A file with no such column lists passes.
            result = self.row.values.get("result", "pass")
            if "result" not in self.row.values:
                self.notes.append(_("The file has no results, so each row is taken as a pass."))
            if result is None:
                self.notes.append(_("Tests with a blank result credit nothing."))
            elif result == "fail":
                queue_failed_test(self.actor, tag, tested_on)
                self.notes.append(str(FAILED_TESTS))
            elif result not in PASSING:
                self.notes.append(_("Incomplete tests credit nothing."))
            elif tested_on > (last_day(plan) or date.min):
                latest[plan] = max(tested_on, latest.get(plan, tested_on))
        edit_plans(
            self.actor,
            tag,
            [
                replace(design_of(plan), tested_before=latest.get(plan, plan.tested_before))
                for plan in tag.plans
            ],
        )
        return f"{tag.name}: " + "; ".join(
            f"{plan.procedure_id} {day(last_day(plan))} → {day(plan.due_on)}" for plan in tag.plans
        )

    def values(self) -> Iterator[dict[str, Any]]:
        for tag in in_name_order(Tag, *whole_tags()):
            for plan in sorted(tag.plans, key=lambda plan: (plan.procedure_id, plan.kind)):
                if tested_on := last_day(plan):
                    yield {
                        "tag": tag.name,
                        "procedure": plan.procedure_id,
                        "plan": plan.kind,
                        "tested_on": tested_on,
                        "result": "pass",
                    }
