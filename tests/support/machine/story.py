"""The office's steps. Each goes through the gate as its form does, and a second person may then approve it."""

from dataclasses import asdict
from datetime import timedelta

from sqlalchemy import select

from proofbook import clock
from proofbook.changes import gate
from proofbook.changes.models import ChangeRequest
from proofbook.core.intervals import add_months
from proofbook.core.pfd import Vote
from proofbook.office import failure_acts
from proofbook.office.register import acts
from proofbook.plant.device_types import cells_of_type
from proofbook.plant.group_cells import cells_of_group
from proofbook.plant.plans import PlanDesign, design_of
from proofbook.plant.references import Recall
from proofbook.plant.settings import today
from proofbook.records.failure_models import LoggedRepair
from proofbook.reliability import deferrals, failed_demands, reviews
from proofbook.reliability.study import Inputs
from proofbook.storage.database import db
from tests.support.imports import carry_out
from tests.support.machine.field_steps import FieldSteps
from tests.support.machine.judge import all_sightings
from tests.support.machine.records import Visit, nth
from tests.support.machine.small_plant import BALL, BUTTERFLY, device_type


def _day(days_ago):
    return today() - timedelta(days=days_ago)


def _in_use(model, *order):
    return db.session.scalars(
        select(model).where(model.retired_at.is_(None)).order_by(*order, model.id)
    ).all()


class Story(FieldSteps):
    """The first supervisor is an engineer too, and so can do more alone than anybody else."""

    @property
    def actor(self):
        return self.mill.user("supervisor")

    def _submit(self, act, is_approved, *, by="supervisor", judged_as=None, **arguments):
        request = None
        with judged_as or self.one_person():
            passage = gate.submit(act, self.mill.user(by), arguments, subject="It", reason="Because")
            request = passage.request
        self._settle(request, is_approved)

    def _settle(self, request, is_approved):
        if request:
            assert self.latest == self.before, "A change that is held has changed something."
        if request and is_approved:
            with self.second_person():
                self.mill.approve_change(request, "engineer")

    def decide_request(self, n, by):
        if request := nth(sorted(self.mill.change_requests(), key=lambda each: each.id), n):
            is_own = request.proposer_id == self.mill.user(by).id
            with self.one_person() if is_own else self.second_person():
                self.mill.approve_change(request, by)

    def _mend(self, sighting, hours_after, kind, is_approved):
        self._submit(
            failure_acts.REPAIR,
            is_approved,
            by="supervisor2" if kind == "no-fault-found" else "supervisor",
            judged_as=self.repair(sighting.tag),
            failure=sighting.failure,
            done_at=min(sighting.last_seen_at + timedelta(hours=hours_after), clock.now()),
            description="Overhauled",
            kind=kind,
        )

    def log_repair(self, n, hours_after=1, kind="repair", is_approved=False):
        sightings = all_sightings()
        unmended = [each for each in sightings if each.failure.state == "needs-repair"]
        if sighting := nth(unmended or sightings, n):
            self._mend(sighting, hours_after, kind, is_approved)

    def log_history(self, tag, days_ago, mode=0, found_by="observation"):
        """A failure of the past, and at once its repair."""
        known = set(self.classes)
        self.log_failure(tag, days_ago, mode, found_by)
        for sighting in (each for each in all_sightings() if each.id not in known):
            self._mend(sighting, 1, "repair", is_approved=False)

    def repair_and_retest(self, n):
        """The way back, which chance alone would seldom find."""
        if sighting := nth((each for each in all_sightings() if each.failure.takes_channel_down), n):
            self._mend(sighting, 0, "repair", is_approved=True)
            self.pass_time(3)
            self.visit(
                Visit(sighting.tag.name, procedure={"LCP": 1, "PLU": 2}.get(sighting.mode, 0)), "approved"
            )

    def take_back_repair(self, n, is_approved=False):
        if entry := nth(_in_use(LoggedRepair, LoggedRepair.done_at), n):
            self._submit(failure_acts.TAKE_BACK, is_approved, entry=entry)

    def join(self, n, is_approved=False):
        sightings = all_sightings()
        pairs = [
            (one.failure, other.failure)
            for one in sightings
            for other in sightings
            if one.device is other.device and one.failure is not other.failure
        ]
        if pair := nth(pairs, n):
            self._submit(failure_acts.JOIN, is_approved, by="supervisor2", one=pair[0], other=pair[1])

    def name_cause(self, n, is_approved=False):
        demands = failed_demands.failed_demands()
        if pair := nth(((one, each) for one in demands for each in failed_demands.possible_causes(one)), n):
            demand, sighting = pair
            naming = {"demand": demand, "sighting_id": sighting.id, "record_id": None}
            self._submit(failure_acts.ANSWER_DEMAND, is_approved, **naming)

    def end_recall(self, n, is_approved=False):
        if recall := nth(_in_use(Recall, Recall.found_on), n):
            self._submit(failure_acts.END_RECALL, is_approved, row=recall, is_retired=True)

    def edit_plan(self, tag, kind, change, is_approved=False):
        """With no `change`, the plan is retired. A tag that lacks the plan gets it back, or a shutdown trip."""
        tag = self.mill.tag(tag)
        old = next((design_of(each) for each in tag.all_plans if each.kind == kind), None)
        old = old or PlanDesign(procedure_id="shutdown-trip", kind=kind, interval_months=12, coverage=0.5)
        design = change and asdict(old) | {"coverage_source": "Maker"} | change
        self._submit(acts.SAVE_PLAN, is_approved, tag=tag, plan=tag.plan(kind), design=design)

    def edit_tag(self, tag, change, is_approved=False):
        """A parameter that the tag does not have is left out."""
        tag = self.mill.tag(tag)
        cells = {"tag": tag.name, "description": "", "area": tag.area.name, "serial": tag.device.serial}
        cells |= {"in_service_since": tag.in_service_since, **tag.parameters}
        cells |= {key: value for key, value in change.items() if key in cells}
        self._submit(acts.EDIT_TAG, is_approved, tag=tag, cells=cells, device_type=tag.device.type)

    def edit_group(self, function, n, change, is_approved=False):
        function = self.mill.function_row(function)
        group = nth(function.groups, n)
        cells = cells_of_group(group) | change
        cells["vote"] = Vote(change.get("needed", group.needed), len(cells["members"]))
        self._submit(
            acts.SAVE_GROUP, is_approved, function=function, group_id=group.id, cells=cells, card=None
        )

    def edit_type(self, tag, change, is_approved=False):
        kind = self.mill.tag(tag).device.type
        self._submit(acts.SAVE_DEVICE_TYPE, is_approved, kind=kind, cells=cells_of_type(kind) | change)

    def move_to_pool(self, tag, name, is_approved=False):
        self._submit(acts.MOVE_TO_POOL, is_approved, tags=[self.mill.tag(tag)], name=name)

    def move_start_of_records(self, days_ago, is_approved=False):
        self._submit(acts.EDIT_PLANT, is_approved, failure_records_since=_day(days_ago))

    def retire(self, tag, is_approved=False):
        tag = self.mill.tag(tag)
        self._submit(acts.RETIRE, is_approved, row=tag, is_retired=tag.retired_at is None)

    def replace(self, tag, days_ago, is_other_type=False, is_approved=False):
        tag = self.mill.tag(tag)
        kind = tag.device.type
        if is_other_type and kind.model in (BALL, BUTTERFLY):
            kind = device_type(BUTTERFLY if kind.model == BALL else BALL)
        new = {"device_type": kind, "serial": str(len(tag.devices) + 1), "on": _day(days_ago)}
        self._submit(acts.REPLACE_DEVICE, is_approved, tag=tag, **new)

    def import_row(self, tag, cells, is_approved=False):
        text = f"tag,{','.join(cells)}\n{tag},{','.join(cells.values())}\n"
        request_id = None
        with self.one_person():
            request_id = carry_out(text, by=self.actor, reason="Because", content=text.encode()).request_id
        self._settle(request_id and db.session.get(ChangeRequest, request_id), is_approved)

    def _propose(self, propose, approve, by):
        proposal = None
        with self.one_person():
            proposal = propose()
        if proposal:
            with self.one_person() if by == "supervisor" else self.second_person():
                approve(self.mill.user(by), proposal)

    def defer(self, tag, n, months, by):
        if plan := nth(self.mill.tag(tag).plans, n):
            terms = {
                "until": add_months(max(plan.due_on, today()), months),
                "reason": "Busy",
                "measures": "Rounds",
            }
            self._propose(lambda: deferrals.propose(self.actor, plan, **terms), deferrals.approve, by)

    def review(self, tag, n, months, adopts_rate, by):
        if plan := nth(self.mill.tag(tag).plans, n):
            scope = reviews.scope_around(plan)
            inputs = Inputs(months=months, adopts_rate=adopts_rate)
            self._propose(
                lambda: reviews.propose(self.actor, scope, inputs, reason="Shown"), reviews.approve, by
            )
