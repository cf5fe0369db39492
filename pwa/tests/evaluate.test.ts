import assert from "node:assert/strict";
import { test } from "node:test";
import { normaliseTyped, shorten } from "../evaluate/decimals.ts";
import { evaluate } from "../evaluate/record.ts";
import { AT, casesIn } from "./fixtures.ts";

for (const { input, expect, abs } of casesIn("calc-error").cases) {
  test(`errors: ${input.name}`, () => {
    const { range, limit, sis_scale: scale, transfer = "linear", points } = input;
    const parameters = {
      range_low: range.low,
      range_high: range.high,
      transfer,
      ...(scale && {
        sis_raw_low: scale.raw[0],
        sis_raw_high: scale.raw[1],
        sis_ma_low: scale.ma[0],
        sis_ma_high: scale.ma[1],
      }),
    };
    const step = { id: "p", kind: "measurement", points: points.map(() => ({})), limit, basis: limit.basis };
    const entries = points.flatMap((point, n) =>
      Object.entries(point).map(([field, value]) => ({
        type: "answer",
        item: `p/${n + 1}`,
        round: 0,
        field,
        value,
        at: AT,
      })),
    );

    const results = evaluate({ steps: [step] }, parameters, entries);

    assert.equal(results.as_found, expect.verdict);
    expect.points.forEach(({ verdict, ...errors }, n) => {
      const [{ outcome, figures }] = results.items[n].attempts;
      assert.equal(outcome, verdict);
      for (const [key, error] of Object.entries(errors)) {
        assert.ok(Math.abs(figures.find(({ name }) => `${name}_pct` === key).span_pct - error) <= abs, key);
      }
    });
  });
}

const { cases, steps, at } = casesIn("verdicts");
for (const { name, expect, ...given } of cases) {
  test(`verdicts: ${name}`, () => {
    const entries = given.entries.map((entry) => ({ ...entry, by: "someone", at }));
    const results = evaluate({ steps: given.steps.map((id) => steps[id]) }, given.parameters, entries);
    const figures = results.items[0].attempts[0].figures.map(({ name, value }) => [
      name,
      +Number(value).toFixed(6),
    ]);
    const seen = {
      ...results,
      problem: results.items[0].attempts[0].problem,
      findings: results.findings.map((finding) => [finding.mode, finding.class, finding.channel]),
      figures: Object.fromEntries(figures),
    };
    assert.deepEqual(Object.fromEntries(Object.keys(expect).map((key) => [key, seen[key]])), expect);
  });
}

test("row 18: a reading is read in any locale, and the rest is refused", () => {
  const read = ["4,02", "4.02", "−0,5", " 4,02 ", ",5", "+004.0"].map(normaliseTyped);
  assert.deepEqual(read, ["4.02", "4.02", "-0.5", "4.02", "0.5", "4.0"]);
  for (const text of ["", " ", "-", ",", "4,0.2", "1_5", "NaN", "1e999", "Infinity", "0x10", "4 02", "٤"]) {
    assert.equal(normaliseTyped(text), null, text);
  }
});

test("an error past its limit is never rounded onto it", () => {
  assert.equal(shorten("-2.0004", "-2", "2", 2), "-2.0004");
  assert.equal(shorten("-0.0004", "-2", "2", 2), "0.00");
});
