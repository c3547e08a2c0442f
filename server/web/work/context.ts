import type { Context } from "../../context.ts";

/** What a job in a worker thread works with. */
export interface WorkerContext extends Context {
  /** The site's public address, ending in a slash. */
  readonly baseUrl: string;
}
