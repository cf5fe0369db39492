/** Why steps that have all their answers still cannot pass. */

import { problemOf } from "../../words/labels.ts";
import { inLanguage } from "../../words/translate.ts";
import type { StepPlace } from "../../work/places.ts";
import { useWork } from "./work.ts";

export function Shortfalls({ steps }: { steps: StepPlace[] }) {
  const { parameters } = useWork().editor.draft.tag;
  // A step's points share their problem.
  const byStep = new Map(
    steps
      .filter(({ attempt }) => attempt.outcome === "incomplete" && attempt.problem)
      .map((place) => [place.item.step.id, place]),
  );
  return (
    <>
      {[...byStep.values()].map(({ key, item, attempt }) => (
        <p key={key} class="notice doubt">
          {problemOf(item, attempt, parameters)}
          <small>{inLanguage(item.step.title)}</small>
        </p>
      ))}
    </>
  );
}
