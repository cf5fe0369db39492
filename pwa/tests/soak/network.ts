/** A network that drops, repeats, delays, reorders and forges. */
import { setTimeout as sleep } from "node:timers/promises";

const FAULT_ONE_IN = 4;
const lost = () => Promise.reject(new TypeError("fetch failed"));

export class Network {
  isFaulty = true;
  /** Requests that are still on their way, long after their sender gave up. */
  #strays = [];
  #plant;
  #chance;
  #count;

  constructor(plant, chance, count) {
    this.#plant = plant;
    this.#chance = chance;
    this.#count = count;
  }

  async #send(path, options) {
    await this.#plant.up;
    const response = await fetch(this.#plant.url + path, { ...options, signal: null });
    return new Response(response.status === 204 ? null : await response.arrayBuffer(), response);
  }

  async deliverStrays() {
    for (const send of this.#strays.splice(0).reverse()) await send().catch(() => {});
  }

  async fetch(path, options, crash) {
    const send = () => this.#send(path, options);
    if (crash) {
      await this.#plant.up;
      const reply = send();
      // Not waited for: the kill is to land while the server is writing.
      void Promise.resolve().then(() => this.#plant.crash(crash));
      return reply;
    }
    if (this.#chance.oneIn(6)) await this.deliverStrays();
    if (!this.isFaulty || !this.#chance.oneIn(FAULT_ONE_IN)) return send();
    const faults = {
      "request dropped": lost,
      "reply dropped": () => send().then(lost),
      "request repeated": async () => (await Promise.all([send(), send(), send()]))[1],
      "reply delayed": async () => (await Promise.all([send(), sleep(this.#chance.below(200))]))[0],
      "request delayed and reordered": () => this.#strays.push(send) && lost(),
      "reply cut off": async () => new Response((await (await send()).text()).slice(0, -2)),
      "portal answered": async () =>
        new Response(this.#chance.among(["<html>Sign in</html>", "{}", '{"receipts":[]}'])),
    };
    const name = this.#chance.among(Object.keys(faults));
    this.#count(name);
    return faults[name]();
  }
}
