/** Checking a PIN offline, ever more slowly after wrong ones. */
import { fromBase64, toBase64, utf8 } from "./bytes.ts";
import { type Database, StorageFault } from "./database.ts";
import { updateSetting } from "./settings.ts";
import type { Settings, User } from "./shapes.ts";

const FREE_ATTEMPTS = 3;
const FIRST_WAIT_MS = 10_000;
const LONGEST_WAIT_MS = 600_000;

export type PinResult = { isRight: boolean; waitMs: number };

async function matches(pin: string, verifier: string): Promise<boolean> {
  const [, iterations, salt = "", expected] = verifier.split("$");
  const key = await crypto.subtle.importKey("raw", utf8(pin), "PBKDF2", false, ["deriveBits"]);
  const method = { name: "PBKDF2", hash: "SHA-256", salt: fromBase64(salt), iterations: Number(iterations) };
  return toBase64(new Uint8Array(await crypto.subtle.deriveBits(method, key, 256))) === expected;
}

function waitAfter(count: number): number {
  return count < FREE_ATTEMPTS ? 0 : Math.min(FIRST_WAIT_MS * 2 ** (count - FREE_ATTEMPTS), LONGEST_WAIT_MS);
}

export class PinChecker {
  readonly #database: Database;
  #wrong: Settings["wrongPins"] = {};

  constructor(database: Database) {
    this.#database = database;
  }

  /** A full disk must not lock anyone out of the work that is on it, so the count then lives in memory. */
  async #update(change: (wrong: Settings["wrongPins"]) => Settings["wrongPins"]): Promise<void> {
    try {
      this.#wrong = await updateSetting(this.#database, "wrongPins", (stored) => {
        this.#wrong = stored ?? {};
        return change(this.#wrong);
      });
    } catch (error) {
      if (!(error instanceof StorageFault)) throw error;
      this.#wrong = change(this.#wrong);
    }
  }

  async check(user: User, pin: string, now = Date.now()): Promise<PinResult> {
    let waitMs = 0;
    // Counted before it is checked, so closing the app in between gains nothing.
    await this.#update((wrong) => {
      const { count, at } = wrong[user.id] ?? { count: 0, at: now };
      // A clock that was set back starts the wait again, and does not stretch it.
      const since = Math.min(at, now);
      waitMs = Math.max(0, since + waitAfter(count) - now);
      return { ...wrong, [user.id]: waitMs ? { count, at: since } : { count: count + 1, at: now } };
    });
    if (waitMs) return { isRight: false, waitMs };
    if (!(await matches(pin, user.pin))) {
      return { isRight: false, waitMs: waitAfter(this.#wrong[user.id]?.count ?? 0) };
    }
    await this.#update((wrong) => ({ ...wrong, [user.id]: { count: 0, at: now } }));
    return { isRight: true, waitMs: 0 };
  }
}
