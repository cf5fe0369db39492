import { createHash } from "node:crypto";

/** Seeded choices. Each tablet has its own, so that timing does not reshuffle another's. */
export class Chance {
  #seed;
  #drawn = 0;

  constructor(seed) {
    this.#seed = seed;
  }

  below(limit) {
    this.#drawn += 1;
    return createHash("md5").update(`${this.#seed} ${this.#drawn}`).digest().readUInt32BE() % limit;
  }

  oneIn(n) {
    return this.below(n) === 0;
  }

  among(choices) {
    return choices[this.below(choices.length)];
  }
}
