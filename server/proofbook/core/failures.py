"""How failures are described."""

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
