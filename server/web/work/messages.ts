import type { Addresses } from "../address.ts";
import type { HttpFailure } from "../http-error.ts";

/** What passes between the server and its worker threads. */

export interface WorkerSettings {
  readonly dir: string;
  readonly addresses: Addresses;
  readonly relays: readonly string[];
}

/** An error loses its fields on the way between threads, so a failure is returned as data. */
export type JobResult = { readonly output: unknown } | { readonly failure: HttpFailure };

/** What the server can call in a worker. */
export interface WorkerCalls {
  run(job: string, input: unknown): Promise<JobResult>;
  /** Closes the ledger and ends the thread. */
  stop(): void;
}

/** What a worker can call in the server. */
export interface ServerCalls {
  log(message: string): void;
}
