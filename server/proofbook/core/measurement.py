"""Errors of a 4-20 mA measurement.

    total error       = reference     - value from the SIS
    transmitter error = reference     - value from mA
    channel error     = value from mA - value from the SIS

The sign is that of the Finnish Recovery Boiler Committee's report 16A0913-E0126 (2010).
Call these under `decimal.localcontext(EXACT)`.
"""

from dataclasses import dataclass
from decimal import Decimal

from proofbook.core.decimals import divide, read_stored, square_root
from proofbook.core.parameters import RANGE, SIS_SCALE, Parameters


@dataclass(frozen=True, kw_only=True)
class Scale:
    """A tag's range, and how the logic solver shows its current."""

    low: Decimal
    high: Decimal
    takes_root: bool
    # Raw count and mA at two points; None when the SIS shows engineering units.
    counts: tuple[Decimal, ...] | None

    @property
    def span(self) -> Decimal:
        return abs(self.high - self.low)

    def value_from_ma(self, ma: Decimal) -> Decimal:
        return self.low + divide((ma - 4) * (self.high - self.low), Decimal(16))

    def value_from_sis(self, sis: Decimal) -> Decimal:
        if self.counts is None:
            return sis
        raw_low, ma_low, raw_high, ma_high = self.counts
        return self.value_from_ma(ma_low + divide((sis - raw_low) * (ma_high - ma_low), raw_high - raw_low))

    def ideal_value(self, reference: Decimal) -> Decimal | None:
        """What a perfect loop would show; None below the range of a root-taking transmitter."""
        if not self.takes_root:
            return reference
        fraction = divide(reference - self.low, self.high - self.low)
        return None if fraction < 0 else self.low + square_root(fraction) * (self.high - self.low)

    def reference_at(self, percent: Decimal) -> Decimal:
        """What gives this percent of the output."""
        share = percent / 100
        return self.low + (self.high - self.low) * (share * share if self.takes_root else share)

    def percent_of_span(self, error: Decimal) -> Decimal:
        return divide(error * 100, self.span)


def unusable_scale_parameters(parameters: Parameters) -> list[str]:
    """Names of the range and scaling parameters that are absent, or that leave no span."""
    needed = RANGE + SIS_SCALE if any(name in parameters for name in SIS_SCALE) else RANGE
    values = {name: read_stored(parameters.get(name)) for name in needed}
    if absent := [name for name, value in values.items() if value is None]:
        return absent
    ends = (RANGE, ("sis_raw_low", "sis_raw_high"), ("sis_ma_low", "sis_ma_high"))
    return [high for low, high in ends if low in values and values[low] == values[high]]


def scale_of(parameters: Parameters) -> Scale:
    """For parameters in which `unusable_scale_parameters` finds nothing."""
    low, high, *counts = (Decimal(str(parameters[name])) for name in RANGE + SIS_SCALE if name in parameters)
    return Scale(
        low=low, high=high, takes_root=parameters.get("transfer") == "sqrt", counts=tuple(counts) or None
    )
