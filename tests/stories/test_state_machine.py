"""Stories that nobody has thought of. `tests/support/machine/judge.py` says what must hold in each.

PROOFBOOK_TEST_STORIES=500 tells that many, longer ones and new ones each time. A failure prints its steps: each
is the name of a method of `Story`, and its arguments.
"""

import os

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from tests.support.machine.steps import STEP
from tests.support.machine.story import Story

LONG_RUN = int(os.environ.get("PROOFBOOK_TEST_STORIES", "0"))
SETTINGS = settings(
    max_examples=LONG_RUN or 5,
    stateful_step_count=40 if LONG_RUN else 20,
    derandomize=not LONG_RUN,
    # A story takes seconds, and shrinking one would take hours.
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)


class PlantMachine(RuleBasedStateMachine):
    """One rule takes every kind of step: Hypothesis turns rules off at random, and most need a failure first."""

    def __init__(self, small_plants):
        super().__init__()
        self.small_plants = small_plants
        self.story = None
        self.is_sound = False

    @initialize(age=st.sampled_from(["young", "tested"]))
    def open_plant(self, age):
        self.story = Story(self.small_plants[age])

    @rule(step=STEP)
    def take(self, step):
        name, arguments = step
        self.is_sound = False
        getattr(self.story, name)(**arguments)
        self.is_sound = True

    def teardown(self):
        try:
            if self.is_sound:
                self.story.check_whole()
        finally:
            if self.story:
                self.story.close()


def test_no_story_ends_in_a_false_green(small_plants):
    run_state_machine_as_test(lambda: PlantMachine(small_plants), settings=SETTINGS)
