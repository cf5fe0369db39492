import pytest

from tests.support.machine.judge import seeded_ids
from tests.support.machine.small_plant import make_small_plant


@pytest.fixture(scope="session")
def small_plants(tmp_path_factory):
    """Folders for a `Story` to begin from."""
    with seeded_ids("plant"):
        return {
            age: make_small_plant(tmp_path_factory.mktemp(age), is_young=age == "young")
            for age in ("tested", "young")
        }
