import { Database, StorageFault } from "../../store/database.ts";

/** The app's database, in a tablet that loses power before, during or just after some write. */
export class MortalDatabase extends Database {
  isDead = false;
  #writesLeft;
  #moment;

  constructor(name, writesLeft, moment) {
    super(name, 60_000);
    this.#writesLeft = writesLeft;
    this.#moment = moment;
  }

  #dieIf(isNow) {
    this.isDead ||= isNow;
    if (this.isDead) throw new StorageFault("unavailable");
  }

  async read(stores, work) {
    this.#dieIf(false);
    return super.read(stores, work);
  }

  async write(stores, work) {
    this.#writesLeft -= 1;
    const at = (moment) => this.#writesLeft === 0 && this.#moment === moment;
    this.#dieIf(at("before"));
    const result = await super.write(stores, async (transaction) => {
      const value = await work(transaction);
      this.#dieIf(at("during"));
      return value;
    });
    this.#dieIf(at("after"));
    return result;
  }
}
