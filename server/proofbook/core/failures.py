"""How failures are described."""

from collections.abc import Iterable
from typing import Literal, get_args

FailureClass = Literal["dangerous-undetected", "dangerous-detected", "safe", "no-effect"]

# Worst first.
CLASSES: tuple[FailureClass, ...] = get_args(FailureClass)
DANGEROUS: tuple[FailureClass, ...] = ("dangerous-undetected", "dangerous-detected")

# ISO 14224 failure mode codes.
Mode = Literal[
    "FTC", "FTO", "FTF", "DOP", "LCP", "HIO", "LOO", "NOO", "ERO", "SPO", "PLU", "ELU", "STD", "OTH"
]
MODES: tuple[Mode, ...] = get_args(Mode)


def suggested_class(mode: str, *, found_by: str, trip_direction: str) -> FailureClass:
    """For a failure seen outside a procedure. In doubt, it is dangerous.

    >>> [suggested_class("LOO", found_by="observation", trip_direction=each) for each in ("high", "low")]
    ['dangerous-undetected', 'safe']
    """
    if mode == "SPO" or (mode, trip_direction) in (("HIO", "high"), ("LOO", "low")):
        return "safe"
    return "dangerous-detected" if found_by == "diagnostics" else "dangerous-undetected"


DOES_NOT_ACT = "does-not-act"
READS_WRONG = "reads-wrong"
_FAMILIES = {
    **dict.fromkeys(("FTC", "FTO", "FTF", "DOP"), DOES_NOT_ACT),
    **dict.fromkeys(("HIO", "LOO", "NOO", "ERO"), READS_WRONG),
}


def family_of(mode: str) -> str:
    """The modes that one fault can show as. Any other mode is a family by itself.

    >>> [family_of(mode) for mode in ("DOP", "FTC", "LOO", "LCP")]
    ['does-not-act', 'does-not-act', 'reads-wrong', 'LCP']
    """
    return _FAMILIES.get(mode, mode)


def is_worse(one: FailureClass, other: FailureClass) -> bool:
    return CLASSES.index(one) < CLASSES.index(other)


def combined_direction(tag_direction: str | None, group_directions: Iterable[str | None]) -> str:
    """The way in which a tag trips, over all that it serves. A group that states none follows the tag.

    >>> combined_direction("high", [None]), combined_direction("high", [None, "low"])
    ('high', 'both')
    """
    own = tag_direction or "both"
    directions = {each or own for each in group_directions} or {own}
    return directions.pop() if len(directions) == 1 else "both"


def class_by_direction(
    mode: str, failure_class: FailureClass, *, found_by: str, trip_direction: str
) -> FailureClass:
    """Reading high or low is safe only if no trip of the tag is delayed by it.

    >>> class_by_direction("HIO", "safe", found_by="test", trip_direction="both")
    'dangerous-undetected'
    """
    if failure_class == "safe" and mode in ("HIO", "LOO"):
        return suggested_class(mode, found_by=found_by, trip_direction=trip_direction)
    return failure_class


def counted_class(mode: str, reported: FailureClass, *, found_by: str, trip_direction: str) -> FailureClass:
    """The class of a failure that a person reports. One person's word does not make a lost function harmless.

    >>> [counted_class(mode, "safe", found_by="demand", trip_direction="both") for mode in ("FTC", "ELU")]
    ['dangerous-undetected', 'safe']
    """
    suggested = suggested_class(mode, found_by=found_by, trip_direction=trip_direction)
    stops_it_working = family_of(mode) in (DOES_NOT_ACT, READS_WRONG, "LCP", "PLU")
    return suggested if stops_it_working and is_worse(suggested, reported) else reported
