"""Steps by which news comes from the field, and a supervisor decides on it. Each `n` counts round the choices."""

import random
from datetime import timedelta
from functools import partial

from sqlalchemy import select

from proofbook.plant.references import all_references, log_recall
from proofbook.plant.settings import today
from proofbook.records import classing, forces
from proofbook.records.failure_models import Force
from proofbook.records.failures import sightings_in
from proofbook.records.models import Record
from proofbook.reliability.demands import log_demand
from proofbook.storage.database import db
from tests.support.machine.judge import MILDEST_FIRST, Judge, all_sightings, refusals_allowed
from tests.support.machine.looks import differences, look
from tests.support.machine.records import FAILING, amending_entries, nth, run_of

MODES = {"XV": ["FTC", "DOP", "LCP", "SPO"], "PT": ["LOO", "HIO", "PLU"], "MV": ["FTC"], "HS": ["FTF", "SPO"]}
DECISIONS = ("approved", "approved as failed", "sent-back", "rejected", "withdrawn")


def _decide(mill, record_id, decision):
    record = db.session.get_one(Record, record_id)
    if decision.startswith("approved"):
        had_failed = decision == "approved as failed" and "as-found-unseen" in record.flags
        mill.approve(record, had_failed=had_failed)
    else:
        mill.decline(record, decision)


class FieldSteps(Judge):
    def __init__(self, origin):
        super().__init__(origin)
        self.tablet = self.mill.tablet
        # Each is a visit and a record's content, the latest first.
        self.made = []
        self.unsent = []

    def sign(self, visit):
        """The record stays on the tablet."""
        run = run_of(self.mill, visit)
        self._keep(visit, self.tablet.content_of(run, handover="Told the shift"))

    def _keep(self, visit, content):
        self.made.insert(0, (visit, content))
        self.unsent.append((visit, content))

    def _deliver(self, visit, content):
        with self.bad_news():
            self.tablet.send(content)
        record = db.session.get_one(Record, content["id"])
        if visit.outcome in FAILING and not content["amends"]:
            assert sightings_in(record), "A failed test left no sighting."

    def _decide(self, record_id, decision):
        kinds = {"sent-back": self.bad_news, "rejected": self.bad_news, "withdrawn": self.withdrawal}
        if db.session.get_one(Record, record_id).amends_id:
            # Withdrawing an amendment puts its original back in force, which may be an approved pass.
            del kinds["withdrawn"]
        with kinds.get(decision, self.second_person)():
            _decide(self.mill, record_id, decision)

    def visit(self, visit, decision=None):
        self.sign(visit)
        self._send_latest(decision)

    def _send_latest(self, decision):
        visit, content = self.unsent.pop()
        self._deliver(visit, content)
        if decision == "withdrawn":
            self._decide(content["id"], "approved")
        if decision:
            self._decide(content["id"], decision)

    def amend(self, n, how, is_sent=True, decision=None):
        if not self.made:
            return
        visit, content = nth(self.made, n)
        self.pass_time(1)
        entries = amending_entries(self.mill, visit, content, how)
        self._keep(visit, self.mill.amendment(content, *entries))
        if is_sent:
            self._send_latest(decision)

    def decide(self, n, decision):
        states = ("approved",) if decision == "withdrawn" else ("pending", "sent-back", "withdrawn")
        query = select(Record.id).where(Record.state.in_(states)).order_by(Record.tested_at.desc(), Record.id)
        if record_id := nth(db.session.scalars(query), n):
            self._decide(record_id, decision)

    def sync(self, visits, decisions, seed):
        """All unsent records arrive. A second plant gets them, and the decisions, in another order."""
        for visit in visits:
            self.sign(visit)
        unsent = self.unsent
        self.unsent = []
        # A decision on a line of amendments is about the line as it stood, so it cannot change places.
        amended = {content["amends"]["id"] for _visit, content in self.made if content["amends"]}
        decided = {
            content["id"]: decision
            for (_visit, content), decision in zip(reversed(unsent), decisions, strict=False)
            if decision and not content["amends"] and content["id"] not in amended
        }
        with self.second_plant() as second:
            for _visit, content in reversed(unsent):
                self.tablet.send(content)
            for record_id in random.Random(seed).sample(list(decided), len(decided)):
                with refusals_allowed():
                    _decide(second, record_id, decided[record_id])
            other = look()
        for visit, content in random.Random(seed).sample(unsent, len(unsent)) if seed else unsent:
            self._deliver(visit, content)
            if decision := decided.get(content["id"]):
                self._decide(content["id"], decision)
        found = differences(self.latest, other)
        assert not found, f"The order of arrival mattered: {found}"

    def log_failure(self, tag, days_ago, mode=0, found_by="observation", channel=None):
        log = partial(self.mill.log_failure, tag, nth(MODES[tag[:2]], mode), by="supervisor")
        known = set(self.classes)
        with self.bad_news():
            log(days_ago=days_ago, found_by=found_by, channel=channel if tag == "HS" else None)
            assert len(all_sightings()) == len(known) + 1
        self.before_logging |= dict.fromkeys(self.classes.keys() - known, self.before)

    def reclass(self, n, failure_class, by="supervisor2"):
        """Office sightings are the first supervisor's own, and records are the technician's."""
        sighting = nth(all_sightings(), n)
        if sighting is None:
            return
        is_worse = MILDEST_FIRST.index(failure_class) >= MILDEST_FIRST.index(sighting.failure_class)
        is_own = sighting.record is None and by == "supervisor"
        with self.bad_news() if is_worse or is_own else self.second_person():
            classing.classify_sighting(
                self.mill.user(by), sighting, failure_class=failure_class, reason="Seen"
            )
            # An amendment's sighting and its original's are one observation.
            line = sighting.record and sighting.record.original_id
            for each in all_sightings():
                if each is sighting or (each.record and each.record.original_id == line):
                    del self.classes[each.id]

    def split(self, n):
        later = [each for each in all_sightings() if each is not each.failure.sightings[0]]
        if sighting := nth(later, n):
            with self.bad_news():
                classing.split(self.mill.user("supervisor"), sighting, reason="Another fault")

    def fail_on_demand(self, function, days_ago):
        facts = {
            "kind": "failed",
            "happened_on": today() - timedelta(days=days_ago),
            "description": "No trip",
        }
        with self.bad_news():
            log_demand(self.mill.user("engineer"), self.mill.function_row(function), **facts)

    def recall(self, n, days_ago, days_wrong):
        found_on = today() - timedelta(days=days_ago)
        days = {"found_on": found_on, "last_good_on": found_on - timedelta(days=days_wrong)}
        with self.bad_news():
            log_recall(self.mill.user("engineer"), nth(all_references(), n), **days, description="Reads high")

    def see_forces_off(self):
        with self.second_person():
            for force in db.session.scalars(select(Force).where(Force.cleared_at.is_(None))).all():
                forces.clear(self.mill.user("supervisor2"), force, reason="Seen off")

    def pass_time(self, hours):
        with self.bad_news():
            self.wait(timedelta(hours=hours))
