import type { Logger } from "pino";
import { failureOf, type HttpFailure } from "../http-error.ts";
import type { WorkerQueue } from "./queue.ts";

const TICK_MS = 500;

/** Wakes the scheduler twice a second, and when a write may have made something due. */
export class SchedulerTimer {
  /** Why each draw that should have its result has none. */
  stuck: ReadonlyMap<string, HttpFailure> = new Map();
  readonly #queue: WorkerQueue;
  readonly #log: Logger;
  readonly #timer = setInterval(() => this.wake(), TICK_MS);
  #isAwake = false;
  #failure: string | null = null;

  constructor(queue: WorkerQueue, log: Logger) {
    this.#queue = queue;
    this.#log = log;
    void this.wake();
  }

  get isHealthy(): boolean {
    return this.#failure === null;
  }

  async wake(): Promise<void> {
    if (this.#isAwake) return;
    this.#isAwake = true;
    try {
      this.stuck = await this.#queue.run("runDueWork", null);
      this.#failure = null;
    } catch (error) {
      const { code, message } = failureOf(error);
      if (message !== this.#failure) this.#log.error({ code }, `Draws cannot be completed. ${message}`);
      this.#failure = message;
    }
    this.#isAwake = false;
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#isAwake = true;
  }
}
