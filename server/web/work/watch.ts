import type { Logger } from "pino";
import { type Trouble, troubleOf } from "../http-error.ts";
import type { Lane } from "./lane.ts";

const TICK_MS = 500;

/** Wakes the keeper twice a second, and when a write may have made something due. */
export class Watch {
  /** Why each draw that should have its result has none. */
  stuck: ReadonlyMap<string, Trouble> = new Map();
  readonly #lane: Lane;
  readonly #log: Logger;
  readonly #timer = setInterval(() => this.wake(), TICK_MS);
  #isAwake = false;
  #failure: string | null = null;

  constructor(lane: Lane, log: Logger) {
    this.#lane = lane;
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
      this.stuck = await this.#lane.run("tend", null);
      this.#failure = null;
    } catch (error) {
      const { code, message } = troubleOf(error);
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
