/** What a tag must be tested for whatever its plans say: its own failures, and tests that are due at once. */
import type { FailedPartner, HeldRecord, OpenFailure, RequiredTest, Run, Tag } from "../store/shapes.ts";

export interface Need {
  cause: RequiredTest["cause"] | "other-channel" | "failure";
  /** Those that can meet it. The first is the one to plan. */
  procedures: string[];
  /** It takes one run from each list. */
  runs: Run[][];
  failure?: OpenFailure;
  partner?: FailedPartner;
}

function ofFailure(failure: OpenFailure): Need {
  return { cause: "failure", procedures: failure.retests ?? [], runs: failure.cleared_by ?? [], failure };
}

function ofPartner(partner: FailedPartner, ownName: string): Need {
  const procedures = partner.runs.map(({ procedure }) => procedure);
  const cause = partner.name === ownName ? "other-channel" : "partner";
  return { cause, procedures, runs: procedures.length ? [partner.runs] : [], partner };
}

function ofRequired({ cause, procedure }: RequiredTest): Need {
  return { cause, procedures: procedure ? [procedure] : [], runs: [] };
}

export function needsOf({
  name,
  is_retired,
  failures = [],
  required = [],
  failed_partners = [],
}: Tag): Need[] {
  if (is_retired) return [];
  return [
    ...failures.map(ofFailure),
    ...failed_partners.map((partner) => ofPartner(partner, name)),
    ...required.filter(({ cause }) => cause !== "partner").map(ofRequired),
  ];
}

/** Whether a pass would clear nothing, since the office knows of no repair. */
export function lacksRepair({ failure }: Need): boolean {
  return failure?.state === "needs-repair" && failure.retests?.length !== 0;
}

/** A failure report, or a test that ended failed, of which the office has not heard. */
export function hasUnsentFailure(tag: Tag, records: HeldRecord[]): boolean {
  const amended = new Set(records.map(({ amends }) => amends));
  return records.some(
    ({ id, tagId, state, procedureId, asLeft }) =>
      tagId === tag.id && state === "unsent" && !amended.has(id) && (!procedureId || asLeft === "fail"),
  );
}
