"""A copy of the small plant, and what must hold across each kind of step that is taken in it."""

import random
import shutil
import sqlite3
import tempfile
import uuid
from contextlib import ExitStack, closing, contextmanager
from datetime import timedelta
from pathlib import Path
from unittest import mock

from sqlalchemy import select

from proofbook import clock, integrity
from proofbook.audit import trail
from proofbook.errors import Refusal
from proofbook.plant.models import Tag
from proofbook.records.failure_models import Sighting
from proofbook.records.models import Record
from proofbook.records.standing import refresh_tag
from proofbook.reliability.picture import current_picture, read_picture
from proofbook.required_tests import service as required_tests
from proofbook.storage.database import db
from tests.support.machine.looks import differences, gains, look, masked_gains
from tests.support.machine.small_plant import BEGINNING
from tests.support.mill import opened_mill

MILDEST_FIRST = ["no-effect", "safe", "dangerous-detected", "dangerous-undetected"]


@contextmanager
def refusals_allowed():
    """The product may refuse a step. Whatever a refused step leaves behind is judged like any other."""
    try:
        yield
    except Refusal:
        db.session.rollback()


@contextmanager
def _copy_of(origin):
    with tempfile.TemporaryDirectory() as root:
        copy = shutil.copytree(origin, Path(root) / "plant", ignore=shutil.ignore_patterns("*-wal", "*-shm"))
        [name] = (each.name for each in copy.iterdir() if each.suffix in (".db", ".sqlite", ".sqlite3"))
        with (
            closing(sqlite3.connect(origin / name)) as source,
            closing(sqlite3.connect(copy / name)) as target,
        ):
            source.backup(target)
        with opened_mill(copy) as mill:
            yield mill


@contextmanager
def seeded_ids(seed):
    """Ids break ties, so a story takes the same course each time only if they are the same."""
    chance = random.Random(seed)
    with mock.patch("uuid.uuid4", side_effect=lambda: uuid.UUID(int=chance.getrandbits(128), version=4)):
        yield


def all_sightings():
    return db.session.scalars(select(Sighting).order_by(Sighting.seen_at.desc(), Sighting.id)).all()


class Judge:
    def __init__(self, origin):
        self._exits = ExitStack()
        self._exits.enter_context(seeded_ids("story"))
        self._exits.enter_context(clock.fixed_at(BEGINNING))
        self.mill = self._exits.enter_context(_copy_of(origin))
        self.latest = look()
        # By a sighting's id: the mildest class that it may have.
        self.classes = {}
        # By an office sighting's id: the look before it was logged, until a second person has acted.
        self.before_logging = {}

    def close(self):
        self._exits.close()

    def wait(self, span):
        self._exits.enter_context(clock.fixed_at(clock.now() + span))

    def second_plant(self):
        return _copy_of(self.mill.folder.path)

    @contextmanager
    def step(self):
        """Afterwards, `before` and `latest` are the looks on either side of it."""
        with refusals_allowed():
            yield
        db.session.rollback()
        self.before = self.latest
        self.latest = look()
        self._check_sightings()
        assert current_picture().states == read_picture().states, "The kept picture is stale."

    @contextmanager
    def bad_news(self):
        with self.step():
            yield
        found = gains(self.before, self.latest) | masked_gains(self.before, self.latest)
        assert not found, f"Bad news made this look better: {found}"

    @contextmanager
    def withdrawal(self):
        """It is bad news, with two exceptions. Both leave the plant as if that test had never been approved."""
        with self.step():
            yield
        # Failures give no rate when there are no hours to set them against.
        if self.before.tested_pools - self.latest.tested_pools:
            return
        found = masked_gains(self.before, self.latest)
        # What was held against that very pass goes with it: a recalled instrument, or the range that it had.
        if self.before.held_against_passes <= self.latest.held_against_passes:
            found |= gains(self.before, self.latest)
        assert not found, f"A withdrawal made this look better: {found}"

    @contextmanager
    def one_person(self):
        with self.step():
            yield
        found = gains(self.before, self.latest)
        assert not found, f"One person made this look better: {found}"

    @contextmanager
    def second_person(self):
        with self.step():
            yield
        self.before_logging.clear()

    @contextmanager
    def repair(self, tag):
        """One person may undo what a failure did that was logged in the office after its retest, and no more."""
        down = [each for each in all_sightings() if each.tag is tag and each.failure.takes_channel_down]
        with self.step():
            yield
        if found := gains(self.before, self.latest):
            is_history = down and all(
                each.record is None and _is_retested(each, by=each.noted_at) for each in down
            )
            assert is_history, f"One person's repair made this look better: {found}"
            if all(each.id in self.before_logging for each in down):
                first = min(down, key=lambda each: list(self.before_logging).index(each.id))
                found = gains(self.before_logging[first.id], self.latest)
                assert not found, f"Logging a failure and its repair made this look better: {found}"

    def _check_sightings(self):
        stored = {each.id: each for each in all_sightings()}
        assert stored.keys() >= self.classes.keys(), "A sighting is lost."
        for sighting in stored.values():
            gravity = MILDEST_FIRST.index(sighting.failure_class)
            assert gravity >= self.classes.get(sighting.id, 0), "A sighting turned milder by itself."
            self.classes[sighting.id] = gravity
            assert MILDEST_FIRST.index(sighting.failure.failure_class) >= gravity
            if sighting.failure_class.startswith("dangerous") and not _is_retested(sighting, by=clock.now()):
                for channel in [sighting.channel] if sighting.channel else range(1, 3):
                    is_down = self.latest.beneath.get((sighting.tag.name, channel, "is down"), True)
                    assert is_down, f"{sighting.tag.name} is back with no approved pass since its fault."

    def check_whole(self):
        """What was stored along the way is what would be worked out now, and `proofbook verify` is content."""
        with trail.rehearsal():
            for tag in db.session.scalars(select(Tag)).all():
                refresh_tag(None, tag)
                required_tests.refresh(tag)
            found = differences(self.latest, look())
        assert not found, f"This was not kept up to date: {found}"
        assert list(integrity.problems()) == []


def _is_retested(sighting, *, by):
    """Whether any approved pass at all lies between the sighting and then."""
    passes = select(Record).where(
        Record.tag_id == sighting.tag_id, Record.state == "approved", Record.as_left.like("pass%")
    )
    imported = (plan.tested_before for plan in sighting.tag.all_plans if plan.tested_before)
    return any(sighting.seen_at <= each.finished_at <= by for each in db.session.scalars(passes)) or any(
        day >= (sighting.seen_at - timedelta(days=1)).date() for day in imported
    )
