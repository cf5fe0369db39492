import assert from "node:assert/strict";
import { createHash, createPublicKey, pbkdf2Sync, verify } from "node:crypto";
import { test } from "node:test";
import { discardDraft, newAmendment, readDraft, readDrafts, saveDraft } from "../store/drafts.ts";
import { DraftEditor } from "../store/editor.ts";
import { identityOf } from "../store/identity.ts";
import { PinChecker } from "../store/pins.ts";
import { readRecords, readSigned, signDraft } from "../store/records.ts";
import { stamp } from "../store/time.ts";
import {
  AT,
  newDatabase,
  openEditor,
  PROCEDURE,
  SIGNING,
  START,
  signedRecord,
  USER,
  YES,
} from "./fixtures.ts";

const addition = (entry) => ({ entries: [entry], by: USER, at: AT });

test("the stored bytes are the ones that were hashed and signed, by a key that cannot be read out", async () => {
  const database = newDatabase();
  const record = await signedRecord(database);
  const [{ signed, signature }] = await readSigned(database, [record.id]);
  const { publicKey, privateKey } = await identityOf(database);
  const key = createPublicKey({ key: Buffer.from(publicKey, "base64"), format: "der", type: "spki" });
  assert.equal(record.sha256, createHash("sha256").update(signed).digest("hex"));
  assert.ok(verify("sha256", signed, { key, dsaEncoding: "ieee-p1363" }, signature));
  assert.equal(privateKey.extractable, false);
  assert.deepEqual(await readDrafts(database), []);
});

test("signing twice at once gives one record, and the draft cannot come back", async () => {
  const database = newDatabase();
  const { draft } = await openEditor(database);
  const [one, other] = await Promise.all([1, 2].map(() => signDraft(database, draft, SIGNING)));
  assert.deepEqual(one, other);
  await assert.rejects(saveDraft(database, draft), { kind: "changed" });
});

test("row 19: records are ordered by a counter, whatever the clock says", async () => {
  const database = newDatabase();
  const times = ["2027-01-01T00:00:00Z", "1970-01-01T00:00:00Z", AT];
  for (const at of times) await signDraft(database, (await openEditor(database)).draft, { ...SIGNING, at });
  assert.deepEqual(
    (await readRecords(database)).map(({ signedAt }) => signedAt),
    times,
  );
});

test("a stale writer can neither overwrite, sign away nor discard a saved answer", async () => {
  const database = newDatabase();
  const editor = await openEditor(database);
  const stale = new DraftEditor(database, editor.draft);
  await editor.add(addition({ ...YES, value: "no" }));
  await assert.rejects(signDraft(database, stale.draft, SIGNING), { kind: "changed" });
  await assert.rejects(discardDraft(database, stale.draft), { kind: "changed" });
  await assert.rejects(discardDraft(database, editor.draft), { kind: "changed" });
  assert.equal((await stale.add(addition(YES))).kind, "changed");
  assert.deepEqual(
    stale.draft.entries.map(({ value }) => value),
    ["no"],
  );
});

test("a double tap logs one answer, and typing meanwhile is not lost", async () => {
  const database = newDatabase();
  const editor = await openEditor(database);
  const taps = [editor.add(addition(YES)), editor.add(addition(YES))];
  for (const text of ["1", "12"]) editor.type("next", text);
  await Promise.all([...taps, editor.settled()]);
  const { entries, typing } = await readDraft(database, editor.draft.id);
  assert.deepEqual([entries.length, typing, editor.status], [1, { next: "12" }, "saved"]);
});

test("row 3: a write that never settles is tried again, and then given up with nothing deleted", async () => {
  const database = newDatabase(300);
  const record = await signedRecord(newDatabase());
  await database.write(["records"], (transaction) => transaction.objectStore("records").put(record));
  let attempts = 0;
  const hanging = () => {
    attempts += 1;
    return new Promise(() => {});
  };
  await assert.rejects(database.write(["records"], hanging), { kind: "unavailable" });
  assert.ok(attempts > 1);
  assert.deepEqual(await readRecords(database), [record]);
});

test("an amendment keeps the original's entries under their own authors", async () => {
  const database = newDatabase();
  const [{ signed }] = await readSigned(database, [(await signedRecord(database)).id]);
  const original = JSON.parse(Buffer.from(signed));
  const draft = newAmendment(
    { ...START, user: { id: "second", name: "Second" } },
    original,
    PROCEDURE,
    "Why",
  );
  assert.deepEqual([draft.entries[0].by, draft.amends], ["first", { id: original.id, reason: "Why" }]);
});

test("wrong PINs slow down, also across a restart and a clock that is set back", async () => {
  const database = newDatabase();
  const salt = Buffer.from("salt");
  const pin = `pbkdf2-sha256$10$${salt.toString("base64")}$${pbkdf2Sync("1234", salt, 10, 32, "sha256").toString("base64")}`;
  const check = (given, now) => new PinChecker(database).check({ ...USER, pin }, given, now);
  const waits = [];
  for (const now of [0, 0, 0, 10_000]) waits.push((await check("0000", 1e6 + now)).waitMs);
  assert.deepEqual(waits, [0, 0, 10_000, 20_000]);
  assert.deepEqual(await check("1234", 1e6 + 15_000), { isRight: false, waitMs: 15_000 });
  assert.deepEqual(await check("1234", 0), { isRight: false, waitMs: 20_000 });
  assert.deepEqual(await check("1234", 20_000), { isRight: true, waitMs: 0 });
  assert.equal((await check("0000", 20_000)).waitMs, 0);
});

test("a time begins with the plant's own date", () => {
  const moment = new Date("2026-05-19T21:30:00Z");
  assert.deepEqual(
    ["Europe/Helsinki", "UTC", "America/St_Johns"].map((zone) => stamp(zone, moment)),
    ["2026-05-20T00:30:00+03:00", "2026-05-19T21:30:00+00:00", "2026-05-19T19:00:00-02:30"],
  );
});
