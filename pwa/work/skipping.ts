/** A device that does not act leaves nothing to measure, and that must not pass for a step left out. */
import type { Step } from "../evaluate/shapes.ts";
import { FUNCTION_LISTS } from "./events.ts";
import type { StepPlace } from "./places.ts";

const DOES_NOT_ACT = ["FTC", "FTO", "FTF", "DOP"];

function canShowDanger(step: Step): boolean {
  if (FUNCTION_LISTS.includes(step.each ?? "")) return true;
  if (step.failure) return step.failure.class.startsWith("dangerous");
  return Boolean(step.points || step.target);
}

function takesNo({ item, attempt, isOvertaken }: StepPlace): boolean {
  const isLate = isOvertaken && attempt.outcome === "incomplete";
  return item.step.kind === "check" && canShowDanger(item.step) && !item.missing.length && !isLate;
}

/** A question answers for itself. A time or a trip value has the first question on whether the device acts. */
function questionFor(place: StepPlace, steps: StepPlace[]): StepPlace | undefined {
  if (takesNo(place)) return place;
  if (place.item.step.kind !== "number") return undefined;
  const questions = steps.filter(
    (other) =>
      takesNo(other) &&
      other.attempt.round === place.attempt.round &&
      DOES_NOT_ACT.includes(other.item.step.failure?.mode ?? ""),
  );
  // The time of a whole trip ends at its effects.
  const effects = place.item.step.stopwatch
    ? questions.filter(({ item }) => item.step.each === "effects")
    : [];
  return effects.find(({ attempt }) => attempt.outcome === "fail") ?? effects[0] ?? questions[0];
}

/**
 * Where a failure belongs if that is why these steps are skipped: in a question, or else in a failure report.
 * Null if they can hide no dangerous fault, or if their question already has its No.
 */
export function placeForFailure(skipped: StepPlace[], steps: StepPlace[]): StepPlace | "report" | null {
  const places = skipped
    .filter(({ item }) => canShowDanger(item.step))
    .map((place) => questionFor(place, steps) ?? "report");
  return places.find((place) => place === "report" || place.attempt.outcome !== "fail") ?? null;
}
