/** Decimal arithmetic that gives the same digits as the server's (proofbook/core/decimals.py). */
import Big from "big.js";

export const Decimal = Big();
export type Decimal = Big;
Decimal.DP = 30;
Decimal.RM = Big.roundHalfUp;

export const COMPARED_PLACES = 9;

const STORED = /^-?[0-9]{1,12}(\.[0-9]{1,9})?$/;
const TYPED = /^([+-]?)([0-9]*)(?:[.,]([0-9]*))?$/;

/** The value of a reading in its stored form, such as "-4.020"; null for anything else. */
export function readStored(text: unknown): Decimal | null {
  return typeof text === "string" && STORED.test(text) ? Decimal(text) : null;
}

/** The stored form of what a person typed, with its trailing zeros; null if it is no number. */
export function normaliseTyped(text: string): string | null {
  const [, sign, whole, fraction] = TYPED.exec(text.trim().replaceAll("−", "-")) ?? [];
  if (!whole && !fraction) return null;
  const digits = (whole?.replace(/^0+/, "") || "0") + (fraction ? `.${fraction}` : "");
  const stored = sign === "-" ? `-${digits}` : digits;
  return STORED.test(stored) ? stored : null;
}

/** Rounded to the compared places, with no exponent, trailing zeros or negative zero. */
export function asText(value: Decimal): string {
  const rounded = value.round(COMPARED_PLACES);
  return rounded.eq(0) ? "0" : rounded.toFixed();
}

/** Exactly on a limit is within it. */
export function isWithin(
  value: Decimal,
  low: Decimal | string | null,
  high: Decimal | string | null,
): boolean {
  return (low === null || value.gte(low)) && (high === null || value.lte(high));
}

/** Round for display, keeping as many more digits as it takes to stay on the true side of a limit. */
export function shorten(
  value: string,
  low: string | null,
  high: string | null,
  fewestPlaces: number,
): string {
  const exact = Decimal(value);
  let places = fewestPlaces;
  while (isWithin(exact.round(places), low, high) !== isWithin(exact, low, high)) places += 1;
  const rounded = exact.round(places);
  return (rounded.eq(0) ? rounded.abs() : rounded).toFixed(places);
}
