import type { Ledger } from "./ledger/ledger.ts";

/** What the official's operations work with. The command line, the API and the console each supply one. */
export interface Context {
  readonly ledger: Ledger;
  /** In whole Unix seconds. */
  readonly now: () => number;
  /** Tells the official something that is neither the result nor an error. */
  readonly notify: (message: string) => void;
  /** The drand relays to ask, in turn. With none, a round's signature must be given by hand. */
  readonly relays?: readonly string[];
  /** Calls off any wait for a relay or a witness, as when a server stops. */
  readonly signal?: AbortSignal;
}

export function systemClock(): number {
  return Math.floor(Date.now() / 1000);
}
