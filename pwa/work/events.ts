/** A test of many tags at once: a draft for each tag, under one event id. */

import { newDraft, type Start } from "../store/drafts.ts";
import type { Draft, ProcedureVersion, Tag, Trip } from "../store/shapes.ts";

export const FUNCTION_LISTS = ["causes", "effects", "other_effects"];

export function suits(tag: Tag, { definition }: ProcedureVersion): boolean {
  return definition.only_for?.includes(tag.kind) ?? true;
}

/** The functions to choose from, where the procedure goes through the causes or effects of one. */
export function tripsFor(tag: Tag, { definition }: ProcedureVersion, trips: Trip[] = []): Trip[] {
  const isOfFunction = definition.steps.some(({ each }) => FUNCTION_LISTS.includes(each ?? ""));
  return isOfFunction ? trips.filter(({ tags }) => tags.includes(tag.id)) : [];
}

export function startDraft(start: Start, tag: Tag, version: ProcedureVersion | null, trip?: Trip): Draft {
  const item = tag.work.find(({ procedure }) => procedure === version?.definition.id);
  const parameters = { ...tag.parameters, ...trip?.parameters };
  const draft = newDraft(start, { ...tag, parameters }, version, item?.id);
  return version?.definition.event ? { ...draft, event: draft.id } : draft;
}

/** The preparation is done once, so its plain answers come along under their own author and time. */
export function joinEvent(start: Start, tag: Tag, first: Draft): Draft {
  const steps = first.procedure?.definition.steps ?? [];
  const shared = steps.filter(
    ({ section, kind, each, when, unless }) =>
      section === "prepare" && kind === "confirm" && !each && !when && !unless,
  );
  const entries = first.entries.filter(
    (entry) => entry.type === "answer" && !entry.round && shared.some(({ id }) => id === entry.item),
  );
  const draft = startDraft(start, tag, first.procedure);
  const next = steps.find(({ id }) => !entries.some((entry) => "item" in entry && entry.item === id));
  return {
    ...draft,
    event: first.event,
    clock: first.clock,
    entries,
    people: { ...first.people, ...draft.people },
    place: `${next?.id}@0`,
  };
}
