/** What a draft has found so far, for the office to hear before it is signed. */
import type { Fault } from "../evaluate/shapes.ts";
import type { Draft } from "../store/shapes.ts";
import { FUNCTION_LISTS } from "./events.ts";
import { type StepPlace, walkOf } from "./places.ts";

/** With a `tagId`, it is not of the draft's own tag. */
export type DraftFinding = Fault & { channel: number | null; tagId?: string };

/** A cause or an effect that fails in a test of a whole function is a dangerous failure of its own tag. */
function ofListedTag({ item, attempt }: StepPlace, { tag }: Draft): DraftFinding[] {
  const { each = "" } = item.step;
  if (!FUNCTION_LISTS.includes(each) || !attempt.fault) return [];
  const tagId = tag.parameters[`${each}_ids`]?.[Number(item.key.split("/")[1]) - 1];
  return tagId ? [{ tagId, mode: attempt.fault.mode, class: "dangerous-undetected", channel: null }] : [];
}

/** The safe ones too: the office knows in which directions a tag trips. */
export function findingsOf(draft: Draft): DraftFinding[] {
  const { procedure, report } = draft;
  // A report opens with a dangerous class, so it says nothing until something is written in it.
  if (!procedure) return report?.text.trim() ? [report] : [];
  const { results, steps } = walkOf(procedure.definition, draft);
  return [...results.findings, ...steps.flatMap((step) => ofListedTag(step, draft))];
}
