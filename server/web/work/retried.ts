import type { Context } from "../../context.ts";
import { failureOf, type HttpFailure } from "../http-error.ts";

/** A task that is never run twice at once. After each failure, the pause before the next attempt doubles. */
export class Retried {
  /** Why the last attempt failed. */
  failure: HttpFailure | null = null;
  #failures = 0;
  #pausedAt: number | null = null;
  #isRunning = false;

  /** Does nothing during a pause, which lasts at most `maxPause` seconds. */
  async attempt(context: Context, subject: string, maxPause: number, task: () => Promise<void>): Promise<void> {
    const pause = Math.min(maxPause, 2 ** (this.#failures - 1));
    // The clock may have been set back, and that must not lengthen the pause.
    if (this.#isRunning || (this.#pausedAt !== null && Math.abs(context.now() - this.#pausedAt) < pause)) return;
    this.#isRunning = true;
    try {
      await task();
      [this.failure, this.#failures, this.#pausedAt] = [null, 0, null];
    } catch (error) {
      const failure = failureOf(error);
      const { message } = failure;
      if (message !== this.failure?.message) context.notify(`${subject} failed, and will be tried again. ${message}`);
      [this.failure, this.#failures, this.#pausedAt] = [failure, this.#failures + 1, context.now()];
    }
    this.#isRunning = false;
  }
}
