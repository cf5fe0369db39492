/** The reference instruments that a draft says were used. */

import type { Entry } from "../evaluate/shapes.ts";
import type { Draft } from "../store/shapes.ts";

export type Use = Extract<Entry, { type: "instrument" }>;

export function instrumentsOf({ entries }: Draft): Use[] {
  const latest = new Map(
    entries.filter((entry) => entry.type === "instrument").map((entry) => [entry.instrument, entry]),
  );
  return [...latest.values()].filter(({ used }) => used);
}

/** The plant's day of the last first-hand answer; before any, the day of `now`. */
export function dayOfTest({ entries }: Draft, now: string): string {
  return (entries.findLast((entry) => entry.type === "answer" && !entry.reason)?.at ?? now).slice(0, 10);
}

/** Whether a reading has been entered that is only as good as the instrument behind it. */
export function takesReadings({ procedure, entries }: Draft): boolean {
  const measuring = procedure?.definition.steps.filter(({ points, target }) => points || target) ?? [];
  return entries.some(
    (entry) => entry.type === "answer" && measuring.some(({ id }) => id === entry.item.split("/")[0]),
  );
}
