"""Which tests can show that a fault is gone. It is decided once, when the fault is noted."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from proofbook.core.evaluate.shapes import Option, Procedure, Step
from proofbook.core.failures import DANGEROUS, DOES_NOT_ACT, READS_WRONG, family_of


@dataclass(frozen=True, kw_only=True)
class Retest:
    """A run of one procedure. `conditions` are the ids of demanding options, such as "hot"."""

    procedure_id: str
    is_full: bool
    conditions: tuple[str, ...] = ()

    def is_met_by(self, run: "Retest") -> bool:
        return (
            run.procedure_id == self.procedure_id
            and (run.is_full or not self.is_full)
            and set(run.conditions) >= set(self.conditions)
        )


def family_judged_by(step: Step) -> str | None:
    """The family of dangerous faults that would fail this step, if any would."""
    if "failure" in step:
        return family_of(step["failure"]["mode"]) if step["failure"]["class"] in DANGEROUS else None
    return READS_WRONG if "points" in step or "target" in step else None


def revealed_families(procedure: Procedure) -> set[str]:
    """What a pass rules out: as the procedure says, or else the dangerous faults that its test steps look for."""
    if "reveals" in procedure:
        return set(map(family_of, procedure["reveals"]))
    steps = (step for step in procedure["steps"] if step["section"] == "test")
    return {family for step in steps if (family := family_judged_by(step))}


def tests_the_device(procedure: Procedure) -> bool:
    """Whether it shows that the device works. Blowing a line or inspecting a diaphragm does not."""
    return not revealed_families(procedure).isdisjoint((DOES_NOT_ACT, READS_WRONG, "OTH"))


def is_demanding(option: Option) -> bool:
    return option.get("demanding", option["id"] == "hot")


def conditions_of(procedure: Procedure) -> tuple[str, ...]:
    options = (option for step in procedure["steps"] for option in step.get("options", ()))
    return tuple(sorted({option["id"] for option in options if is_demanding(option)}))


def _is_short(procedure: Procedure) -> bool:
    suggestion = procedure.get("suggested")
    return procedure.get("partial", False) or bool(suggestion and suggestion["plan"] == "partial")


def _sees_more_than_the_device(procedure: Procedure) -> bool:
    """Maintenance and tests from end to end find what the device's own test cannot, such as a closed manifold."""
    suggestion = procedure.get("suggested")
    return not procedure.get("partial") and (suggestion is None or suggestion["plan"] == "maintenance")


def retests_for(
    mode: str,
    *,
    candidates: Iterable[Procedure],
    finder: Procedure | None = None,
    found_in: Retest | None = None,
    is_on_demand: bool = False,
) -> tuple[Retest, ...]:
    """The runs of which any one will do. `candidates` are the procedures that suit the device.

    The run that found the fault would find it again. So would a full run of another procedure that reveals
    its family, under the same conditions. A real trip comes under the most demanding conditions.
    """
    own = (found_in,) if found_in else ()
    if finder and _sees_more_than_the_device(finder):
        return own
    is_on_demand = is_on_demand or bool(finder and finder.get("event"))
    needed = found_in.conditions if found_in else ()
    others = (
        Retest(
            procedure_id=each["id"], is_full=True, conditions=conditions_of(each) if is_on_demand else needed
        )
        for each in candidates
        if family_of(mode) in revealed_families(each)
        and not _is_short(each)
        and set(conditions_of(each)) >= set(needed)
        and not (found_in and each["id"] == found_in.procedure_id)
    )
    return (*own, *others)


def retests_for_partner(
    mode: str, failed_ones: Collection[Retest], *, candidates: Collection[Procedure]
) -> tuple[Retest, ...]:
    """What looks for the same fault in a redundant channel: the same runs, or an unlike device's own full test."""
    suiting = {each["id"] for each in candidates}
    same = tuple(each for each in failed_ones if each.procedure_id in suiting)
    is_hot = any(each.conditions for each in failed_ones)
    alike = retests_for(mode, candidates=candidates, is_on_demand=is_hot)
    return same or alike
