import assert from "node:assert/strict";
import { test } from "node:test";
import { findingsOf } from "../work/findings.ts";
import { walkOf } from "../work/places.ts";
import { placeForFailure } from "../work/skipping.ts";
import { AT } from "./fixtures.ts";

const DANGEROUS = "dangerous-undetected";
const STEPS = [
  { id: "time", kind: "number", failure: { mode: "DOP", class: DANGEROUS } },
  { id: "clean", kind: "check", failure: { mode: "PLU", class: DANGEROUS } },
  { id: "position", kind: "check", failure: { mode: "FTF", class: DANGEROUS } },
  { id: "labels", kind: "check", failure: { mode: "OTH", class: "no-effect" } },
  { id: "points", kind: "measurement", points: [{}] },
];

function placeFor(ids, entries = []) {
  const { steps } = walkOf({ steps: STEPS }, { tag: { parameters: {} }, entries });
  const skipped = steps.filter(({ item }) => ids.includes(item.step.id));
  const place = placeForFailure(skipped, steps);
  return place?.key ?? place;
}

test("a skipped time leads to the question on whether the device acted", () => {
  assert.equal(placeFor(["time"]), "position@0");
  assert.equal(placeFor(["time", "clean", "position", "labels"]), "position@0");
});

test("a skipped question leads to itself, and a skipped reading to a failure report", () => {
  assert.equal(placeFor(["clean"]), "clean@0");
  assert.equal(placeFor(["points"]), "report");
});

test("nothing is asked about a harmless step, or once the No is given", () => {
  const no = { type: "answer", item: "position", round: 0, field: "value", value: "no", at: AT };
  assert.equal(placeFor(["labels"]), null);
  assert.equal(placeFor(["time"], [no]), null);
});

test("a trip that never arrives leads to its effects, whose No is a finding of their own tag", () => {
  const effect = {
    id: "effect",
    kind: "check",
    each: "effects",
    failure: { mode: "FTF", class: "no-effect" },
  };
  const definition = { steps: [STEPS[2], effect, { ...STEPS[0], stopwatch: true }] };
  const tag = { parameters: { effects: ["XV-1", "XV-2"], effects_ids: ["first", "second"] } };
  const { steps } = walkOf(definition, { tag, entries: [] });
  assert.equal(placeForFailure(steps.slice(-1), steps).key, "effect/1@0");

  const entries = [{ type: "answer", item: "effect/2", round: 0, field: "value", value: "no", at: AT }];
  const dangerous = findingsOf({ procedure: { definition }, tag, entries }).filter(
    (each) => each.class === DANGEROUS,
  );
  assert.deepEqual(dangerous, [{ tagId: "second", mode: "FTF", class: DANGEROUS, channel: null }]);
});
