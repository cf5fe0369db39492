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
