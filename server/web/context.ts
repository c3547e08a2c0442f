import type { Logger } from "pino";
import type { Ledger } from "../ledger/ledger.ts";
import type { Sessions } from "./guards/sessions.ts";
import type { Timeouts } from "./limits.ts";
import type { Queues } from "./work/queue.ts";
import type { SchedulerTimer } from "./work/scheduler-timer.ts";

/** What the routes work with. */
export interface WebContext {
  /** For quick reads alone. This thread never writes, so it never waits for the lock. */
  readonly ledger: Ledger;
  readonly now: () => number;
  /** The site's public address, ending in a slash. */
  readonly baseUrl: string;
  readonly queues: Queues;
  readonly scheduler: SchedulerTimer;
  readonly sessions: Sessions;
  readonly timeouts: Timeouts;
  readonly log: Logger;
}
