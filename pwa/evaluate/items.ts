/** A procedure's steps, spread out for one tag: an item for each point, channel or listed device. */
import { type Decimal, readStored } from "./decimals.ts";
import { unusableScaleParameters } from "./measurement.ts";
import type { Bound, Field, Parameters, Point, Procedure, Step } from "./shapes.ts";

const FIELDS: Partial<Record<Step["kind"], Field[]>> = {
  measurement: ["reference", "ma", "sis"],
  loop: ["commanded", "ma", "sis"],
  force: [],
};

export interface Item {
  key: string;
  step: Step;
  fields: Field[];
  point?: Point;
  subject?: string;
  channel: number | null;
  /** Tag parameters that the item needs and lacks. */
  missing: string[];
}

export function resolve(bound: Bound | undefined, parameters: Parameters): Decimal | null {
  return bound ? readStored(parameters[bound.parameter ?? ""] ?? bound.value) : null;
}

function missingFor(step: Step, point: Point | undefined, parameters: Parameters): string[] {
  const names = point ? unusableScaleParameters(parameters) : [];
  for (const bound of [step.min, step.max, step.limit, step.tolerance_ma, point?.ma]) {
    if (!bound?.parameter || resolve(bound, parameters)) continue;
    // An optional limit may be absent, but an unreadable one must not pass as absent.
    if (bound.parameter in parameters || !bound.optional) names.push(bound.parameter);
  }
  return names;
}

function spread(step: Step, parameters: Parameters): Item[] {
  const whole: Item = {
    key: step.id,
    step,
    fields: FIELDS[step.kind] ?? ["value"],
    channel: null,
    missing: missingFor(step, undefined, parameters),
  };
  if (step.points) {
    return step.points.map((point, index) => ({
      ...whole,
      key: `${step.id}/${index + 1}`,
      point,
      missing: missingFor(step, point, parameters),
    }));
  }
  if (!step.each) return [whole];
  const subjects = parameters[step.each];
  if (!Array.isArray(subjects) || !subjects.length) return [{ ...whole, missing: [step.each] }];
  return subjects.map((subject, index) => ({
    ...whole,
    key: `${step.id}/${index + 1}`,
    subject,
    channel: step.each === "channels" ? index + 1 : null,
  }));
}

function applies(step: Step, parameters: Parameters): boolean {
  if (!step.when) return true;
  const value = parameters[step.when];
  return Boolean(value?.length) && value !== "no";
}

export function itemsOf(procedure: Procedure, parameters: Parameters): Item[] {
  return procedure.steps
    .filter((step) => applies(step, parameters))
    .flatMap((step) => spread(step, parameters));
}
