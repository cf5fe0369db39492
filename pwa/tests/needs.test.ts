import assert from "node:assert/strict";
import { test } from "node:test";
import { headlineOf, remedyOf } from "../words/needs.ts";
import { currentProcedures, jobsOf } from "../work/jobs.ts";
import { hasUnsentFailure, needsOf } from "../work/needs.ts";
import { PROCEDURE, TAG } from "./fixtures.ts";

const RUN = { procedure: "valve", is_full: true, conditions: [] };
const FOUND = { mode: "FTC", found_on: "2026-05-20" };
const FAILURE = { ...FOUND, state: "needs-retest", retests: ["valve"], cleared_by: [[RUN]] };
const IN_DOUBT = {
  required: [{ cause: "partner", procedure: "valve" }],
  failed_partners: [{ ...FOUND, name: "XV-2", runs: [RUN] }],
};

const tagWith = (more, state?) => ({
  ...TAG,
  work: state ? [{ id: "item", procedure: "valve", state }] : [],
  sent_back: [],
  failures: [],
  ...more,
});
const statesOf = (tag, records = [], drafts = []) => jobsOf([tag], drafts, records).map(({ state }) => state);

test("a tag that passed and has failed since is to do again, until a retest that counts has arrived", () => {
  const failed = { failures: [FAILURE] };
  const retested = { failures: [{ ...FAILURE, awaits_approval: true }] };
  assert.deepEqual(
    [tagWith(failed, "approved"), tagWith(failed, "pending"), tagWith(failed)].map((tag) => statesOf(tag)),
    [["failed"], ["failed"], ["failed"]],
  );
  assert.deepEqual(
    [tagWith(retested, "pending"), tagWith(retested)].map((tag) => statesOf(tag)),
    [["pending"], ["pending"]],
  );
});

test("a test that is due at once is to do with no work list too, and is listed once", () => {
  const passed = (state) => [{ tagId: TAG.id, procedureId: "valve", asLeft: "pass", state }];
  assert.deepEqual(statesOf(tagWith(IN_DOUBT)), ["not-started"]);
  assert.deepEqual(statesOf(tagWith(IN_DOUBT), passed("approved")), ["not-started"]);
  assert.deepEqual(statesOf(tagWith(IN_DOUBT), passed("unsent")), ["unsent"]);
  const begun = statesOf(tagWith(IN_DOUBT), [], [{ tag: TAG, procedure: PROCEDURE }]);
  assert.deepEqual(begun, ["in-progress", "unplanned"]);
});

test("what is due at once comes before other work, and is told on the test that can meet it", () => {
  const work = ["lines", "valve"].map((procedure) => ({ id: procedure, procedure, state: "not-started" }));
  const jobs = jobsOf([tagWith({ ...IN_DOUBT, work })], [], []);
  assert.deepEqual(
    jobs.map(({ procedure, needs = [] }) => [procedure, ...needs.map(headlineOf)]),
    [["valve", "Due at once: its redundant partner XV-2 has failed."], ["lines"]],
  );
});

test("the test that clears a failure is named with the choices that must be made in it", () => {
  const option = (id, en, more = {}) => ({ id, title: { en }, ...more });
  const steps = [
    { options: [option("full", "Full stroke"), option("partial", "Partial stroke", { partial: true })] },
    { options: [option("hot", "Hot"), option("cold", "Cold")] },
  ];
  const procedures = currentProcedures([
    { definition: { id: "valve", title: { en: "Motor valve" }, steps } },
  ]);
  const remedy = (cleared_by) =>
    remedyOf(needsOf(tagWith({ failures: [{ ...FAILURE, cleared_by }] }))[0], procedures);
  assert.equal(
    remedy([[{ ...RUN, conditions: ["hot"] }]]),
    "An approved pass of “Motor valve” (full stroke, hot) clears it.",
  );
  assert.equal(remedy([[{ ...RUN, is_full: false }]]), "An approved pass of “Motor valve” clears it.");
  assert.match(remedy([]), /closes it on evidence/);
});

test("a failure as an older server told of it is still shown, and nothing is made up about it", () => {
  const [job] = jobsOf([tagWith({ failures: [FOUND] }, "not-started")], [], []);
  assert.deepEqual([job.state, job.needs.map(headlineOf)], ["not-started", ["Failed."]]);
  assert.match(remedyOf(job.needs[0], new Map()), /until its repair is logged/);
});

test("a failure that is still in the outbox is known, unless it was repaired in its test or amended", () => {
  const stuck = { id: "stuck", tagId: TAG.id, procedureId: "valve", state: "unsent", asLeft: "fail" };
  const passed = { ...stuck, id: "passed", asLeft: "pass" };
  const outboxes = [[stuck], [{ ...stuck, procedureId: null, asLeft: null }], [passed]];
  outboxes.push([stuck, { ...passed, amends: "stuck" }]);
  assert.deepEqual(
    outboxes.map((records) => hasUnsentFailure(TAG, records)),
    [true, true, false, false],
  );
});
