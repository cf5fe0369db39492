"""Building blocks of a judgement."""

from decimal import Decimal

from proofbook.core.decimals import COMPARED_PLACES, as_text, is_within, round_to
from proofbook.core.evaluate.shapes import Fault, Figure, Judgement, Verdict


def judgement(
    outcome: Verdict,
    figures: list[Figure] | None = None,
    *,
    problem: str | None = None,
    fault: Fault | None = None,
) -> Judgement:
    return {
        "outcome": outcome,
        "figures": figures or [],
        "problem": problem,
        "fault": fault if outcome == "fail" else None,
    }


def figure(
    name: str,
    value: Decimal,
    unit: str,
    *,
    low: Decimal | None = None,
    high: Decimal | None = None,
    span_pct: Decimal | None = None,
) -> Figure:
    is_judged = low is not None or high is not None
    return {
        "name": name,
        "value": as_text(value),
        "unit": unit,
        "low": None if low is None else as_text(low),
        "high": None if high is None else as_text(high),
        "ok": is_within(round_to(value, COMPARED_PLACES), low, high) if is_judged else None,
        "span_pct": None if span_pct is None else as_text(span_pct),
    }
