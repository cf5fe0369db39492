/** Whether a tablet can be taken out of reach of the server. */
import type { Settings, Tag } from "../store/shapes.ts";

export const CLOCK_TOLERANCE_MS = 5 * 60_000;
export const FRESH_FOR_MS = 60 * 60_000;

export interface Findings {
  isAppComplete: boolean;
  isPersistent: boolean;
  hasRoom: boolean;
  isEnrolled: boolean;
  settings: Partial<Settings>;
  tags: Tag[];
  now: number;
}

export type Readiness = Record<"app" | "work" | "procedures" | "persistence" | "room" | "clock", boolean>;

export function clockErrorMs({ clock }: Partial<Settings>): number {
  return clock ? Date.parse(clock.tablet_time) - Date.parse(clock.server_time) : Number.NaN;
}

export function readinessOf({ settings, tags, now, ...found }: Findings): Readiness {
  const sinceSyncMs = now - Date.parse(settings.clock?.tablet_time ?? "");
  const held = new Set(settings.procedures?.map(({ definition }) => definition.id));
  return {
    app: found.isAppComplete,
    work: found.isEnrolled && Math.abs(sinceSyncMs) <= FRESH_FOR_MS,
    procedures: held.size > 0 && tags.every(({ work }) => work.every(({ procedure }) => held.has(procedure))),
    persistence: found.isPersistent,
    room: found.hasRoom,
    clock: Math.abs(clockErrorMs(settings)) <= CLOCK_TOLERANCE_MS && sinceSyncMs >= -CLOCK_TOLERANCE_MS,
  };
}
