import { type Draw, lastTime } from "../../shared/record/state.ts";
import { formatTime } from "../../shared/time.ts";
import { append, type Step } from "../ledger/append.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { syncWitnesses } from "../remote/witnesses.ts";
import { consultOnlookers } from "./onlookers.ts";

/** What the official's operations work with. The command line, the API and the console each supply one. */
export interface Office {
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

/** The time for a draw's next entry. It never goes back, even if the clock has. */
export function entryTime(office: Office, draw: Draw): string {
  const now = formatTime(office.now());
  return now < lastTime(draw) ? lastTime(draw) : now;
}

/**
 * Logs a step, as `append` does. Every operation ends here. Before it, witnesses and sites are asked whether the
 * ledger is behind them; after it, witnesses are asked to cosign, even on a second try, as the first may have died.
 */
export async function record(office: Office, plan: () => Step | null, known?: Draw): Promise<boolean> {
  let isNew = false;
  if (!known?.end) {
    await consultOnlookers(office);
    isNew = append(office.ledger, plan, known, office.notify);
  }
  await syncWitnesses(office);
  return isNew;
}
