/** Building blocks of a judgement. */
import { asText, COMPARED_PLACES, type Decimal, isWithin } from "./decimals.ts";
import type { Fault, Figure, Judgement, Problem, Verdict } from "./shapes.ts";

export function judgement(
  outcome: Verdict,
  figures: Figure[] = [],
  { problem, fault }: { problem?: Problem | null; fault?: Fault | undefined } = {},
): Judgement {
  return { outcome, figures, problem: problem ?? null, fault: outcome === "fail" ? (fault ?? null) : null };
}

export function figure(
  name: Figure["name"],
  value: Decimal,
  unit: string,
  { low, high, spanPct }: { low: Decimal | null; high: Decimal | null; spanPct: Decimal | null },
): Figure {
  return {
    name,
    value: asText(value),
    unit,
    low: low && asText(low),
    high: high && asText(high),
    ok: low || high ? isWithin(value.round(COMPARED_PLACES), low, high) : null,
    span_pct: spanPct && asText(spanPct),
  };
}
