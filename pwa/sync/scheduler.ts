/** When to sync: on a timer that backs off, and whenever asked. One at a time. */
const INTERVAL_MS = 30_000;
const FIRST_RETRY_MS = 2000;
// Short, since a walk through the Wi-Fi may last a minute.
const LONGEST_RETRY_MS = 20_000;

export class Scheduler {
  readonly #sync: () => Promise<boolean>;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #running: Promise<void> | null = null;
  #isAskedAgain = false;
  #failures = 0;

  /** `sync` says whether it went well. */
  constructor(sync: () => Promise<boolean>) {
    this.#sync = sync;
  }

  /** Resolves after a sync that began no earlier than this call. */
  now(): Promise<void> {
    this.#isAskedAgain = true;
    this.#running ??= this.#run();
    return this.#running;
  }

  async #run(): Promise<void> {
    clearTimeout(this.#timer);
    while (this.#isAskedAgain) {
      this.#isAskedAgain = false;
      this.#failures = (await this.#sync().catch(() => false)) ? 0 : this.#failures + 1;
    }
    this.#running = null;
    const retryMs = Math.min(FIRST_RETRY_MS * 2 ** (this.#failures - 1), LONGEST_RETRY_MS);
    // Spread out, so that tablets that come back together do not keep in step.
    const waitMs = (this.#failures ? retryMs : INTERVAL_MS) * (1 - Math.random() / 4);
    this.#timer = setTimeout(() => this.now(), waitMs);
  }
}
