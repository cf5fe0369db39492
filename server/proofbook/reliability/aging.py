"""The devices whose useful life has ended, or ends within a year."""

from datetime import date
from typing import NamedTuple

from proofbook.core.function_state import cause_in_age, life_ends_on
from proofbook.plant.settings import today
from proofbook.reliability.facts import TagFacts, TypeFacts
from proofbook.reliability.picture import Picture


class Aging(NamedTuple):
    tag: TagFacts
    device_type: TypeFacts
    ends_on: date
    has_ended: bool


def aging_devices(picture: Picture) -> list[Aging]:
    """Soonest first."""

    def work_out() -> list[Aging]:
        now = today()
        found = []
        for tag in picture.calculator.tags.values():
            kind = picture.calculator.types[tag.type_id]
            ends_on = tag.installed_on and life_ends_on(tag.installed_on, kind.life_years)
            if ends_on and not tag.is_retired and (age := cause_in_age(ends_on, now)):
                found.append(Aging(tag, kind, ends_on, has_ended=age == "past-life"))
        return sorted(found, key=lambda each: (each.ends_on, each.tag.name))

    return picture.once("aging", work_out)
