import type { Addresses } from "../address.ts";
import type { HttpFailure } from "../http-error.ts";

/** What passes between the server and its worker threads. */

export interface WorkerSettings {
  readonly dir: string;
  readonly addresses: Addresses;
  readonly relays: readonly string[];
}

export type Order = { readonly id: number; readonly job: string; readonly input: unknown } | "stop";

export type Answer =
  | { readonly id: number; readonly output: unknown }
  | { readonly id: number; readonly failure: HttpFailure }
  | { readonly notice: string };
