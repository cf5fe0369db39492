/** One simulated tablet and its technicians. All storing and syncing is the app's own code. */
import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { itemsOf } from "../../evaluate/items.ts";
import { sha256Of } from "../../store/bytes.ts";
import { Database, StorageFault } from "../../store/database.ts";
import { newDraft, readDraft, saveDraft } from "../../store/drafts.ts";
import { DraftEditor } from "../../store/editor.ts";
import { readRecords, readSigned, signDraft } from "../../store/records.ts";
import { readSettings } from "../../store/settings.ts";
import { stamp } from "../../store/time.ts";
import { enrol } from "../../sync/enrol.ts";
import { syncOnce } from "../../sync/run.ts";
import { Server, SyncFault } from "../../sync/server.ts";
import { expectationOf } from "../../work/expected.ts";
import { MortalDatabase } from "./mortal-database.ts";
import { Network } from "./network.ts";

const PICTURE = readFileSync(new URL("../../../server/proofbook/built/app/icon-180.png", import.meta.url));
const NOTES = ["Höyryvuoto läheltä", "nul \0 and half \ud83d an emoji", "😀 <b>&</b> \\u0000"];
const WORDS = { confirm: "done", check: "yes", date: "2099-01-01", text: "v12" };

export class SimulatedTablet {
  /** What was shown as signed, by id. */
  signed = new Map();
  nextCrash = null;
  #unsent = new Set();
  #database;
  #observer;

  constructor(name, plant, chance, ledger) {
    Object.assign(this, { name, plant, chance, ledger, network: new Network(plant, chance, ledger.count) });
    this.#observer = new Database(name, 60_000);
    this.#restart();
  }

  #restart() {
    this.#database?.close();
    const writes = this.network.isFaulty ? 1 + this.chance.below(600) : Number.POSITIVE_INFINITY;
    this.#database = new MortalDatabase(this.name, writes, this.chance.among(["before", "during", "after"]));
  }

  /** Runs `act`, and again after each loss of power. */
  async #surviving(act) {
    for (;;) {
      try {
        return await act(this.#database);
      } catch (error) {
        if (!(error instanceof StorageFault && this.#database.isDead)) throw error;
        this.ledger.count("tablet restarted");
        this.#restart();
      }
    }
  }

  /** A record that the tablet calls delivered must be on the server, unless a restore has taken it since. */
  async #checkDelivered(restoresBefore) {
    const held = await this.#observer.read(["records"], (transaction) =>
      Promise.all([...this.#unsent].map((id) => transaction.objectStore("records").get(id))),
    );
    await this.plant.up;
    for (const { id, sha256 } of held.filter(({ state }) => state !== "unsent")) {
      this.#unsent.delete(id);
      const isStored = this.plant.query("SELECT 1 FROM submissions WHERE sha256 = ?", sha256).length > 0;
      if (!isStored && this.plant.restores === restoresBefore)
        this.ledger.violate("shown as delivered, and not on the server", id);
    }
  }

  /** Resolves to whether it went all the way. */
  sync() {
    return this.#surviving(async (database) => {
      const { restores } = this.plant;
      const fetch = async (path, options) => {
        await this.#checkDelivered(restores);
        const crash = path === "records" ? this.nextCrash : null;
        if (crash) this.nextCrash = null;
        if (crash) this.ledger.count(crash.restoreBack ? "server killed and restored" : "server killed");
        return this.network.fetch(path, options, crash);
      };
      const { enrolment } = await readSettings(database);
      const server = new Server({ url: "", fetch, token: enrolment?.token });
      try {
        if (!enrolment) throw new SyncFault("not-enrolled");
        return (await syncOnce(database, server, "soak")) === null;
      } catch (error) {
        if (!(error instanceof SyncFault)) throw error;
        if (error.kind === "not-enrolled")
          await enrol(database, server, "").catch(
            (cause) => cause instanceof SyncFault || Promise.reject(cause),
          );
        return false;
      } finally {
        await this.#checkDelivered(restores);
      }
    });
  }

  async prepare() {
    while (!(await this.sync()));
    this.settings = await readSettings(this.#observer);
    this.tags = await this.#observer.read(["tags"], (transaction) =>
      transaction.objectStore("tags").getAll(),
    );
    this.tags.sort((one, other) => one.name.localeCompare(other.name));
  }

  async #inputsFor({ procedure, tag }) {
    const { chance } = this;
    const items = itemsOf(procedure.definition, tag.parameters);
    const forces = items
      .filter(({ step }) => step.force)
      .map(({ key, step }) => ({ type: "force", force: key, kind: step.force }));
    const answers = items.flatMap((item) =>
      item.fields.map((field) => {
        const reading =
          expectationOf(item, field, {}, tag.parameters).value?.toFixed(3) ?? `1.${chance.below(99)}`;
        const value =
          item.step.kind === "check" && chance.oneIn(300) ? "no" : (WORDS[item.step.kind] ?? reading);
        return { type: "answer", item: item.key, round: 0, field, value };
      }),
    );
    const [on, off] = [true, false].map((on) => forces.map((force) => ({ ...force, on })));
    const inputs = [...on, ...answers, ...off].map((entry) => ({ entries: [entry] }));
    if (chance.oneIn(10)) inputs.push({ entries: [{ type: "note", text: chance.among(NOTES) }] });
    if (chance.oneIn(25)) {
      const bytes = new Uint8Array(Buffer.concat([PICTURE, Buffer.from(`${chance.below(2 ** 32)}`)]));
      const photo = { bytes, sha256: await sha256Of(bytes) };
      inputs.push({ entries: [{ type: "photo", sha256: photo.sha256 }], photo });
    }
    return inputs;
  }

  async recordOneTest() {
    const { chance } = this;
    const { plant, clock, users, procedures } = this.settings;
    const tag = chance.among(this.tags);
    const planned = chance.among(tag.plans).procedure;
    const [starter, signer] = [chance.among(users), chance.among(users)];
    const draft = newDraft(
      { plant, clock, user: starter },
      tag,
      procedures.find(({ definition }) => definition.id === planned),
    );
    const at = stamp(plant.time_zone);
    const inputs = (await this.#inputsFor(draft)).map((input, n) => ({
      ...input,
      at,
      by: n < 4 ? starter : signer,
    }));
    const entries = inputs.map(({ entries: [entry], by }) => ({ ...entry, by: by.id, at }));
    let shownSaved = 0;

    await this.#surviving((database) => saveDraft(database, draft));
    await this.#surviving(async (database) => {
      const stored = await readDraft(database, draft.id);
      // No draft: the signing landed just before the power went, and the list now shows it as signed.
      if (!stored) return;
      if (!isDeepStrictEqual(stored.entries.slice(0, shownSaved), entries.slice(0, shownSaved))) {
        this.ledger.violate("shown as saved, and gone after a restart", draft.id);
      }
      const editor = new DraftEditor(database, stored);
      for (const input of inputs.slice(stored.entries.length)) {
        const fault = await editor.add(input);
        if (fault) throw fault;
        shownSaved = editor.draft.entries.length;
      }
      await signDraft(database, editor.draft, {
        user: signer,
        at,
        strokes: [
          [
            [1, 2],
            [30, 40],
          ],
        ],
        handover: null,
        appVersion: "soak",
      });
    });
    const [bytes] = await readSigned(this.#observer, [draft.id]);
    this.signed.set(draft.id, { bytes: bytes?.signed, signer: signer.id, entries });
    this.#unsent.add(draft.id);
  }

  /** With the faults over, one clean sync after a first must leave nothing unsent. */
  async settle() {
    this.network.isFaulty = false;
    this.#restart();
    await this.network.deliverStrays();
    for (let round = 0; round < 3; round += 1) await this.sync();
    for (const { id, state } of await readRecords(this.#observer)) {
      if (state !== "pending") this.ledger.violate(`left ${state} on its tablet`, id);
    }
  }
}
