import type { Ledger } from "../ledger/ledger.ts";
import { settingsOf } from "../ledger/settings.ts";

/** Where a server's public address comes from. Each ends in a slash. */
export interface Addresses {
  /** Given when the server was started. */
  readonly given: string | undefined;
  /** For a ledger that has none saved. */
  readonly otherwise: string;
}

/** It is read afresh each time, as the official can change the saved one while the server runs. */
export function publicAddress(ledger: Ledger, { given, otherwise }: Addresses): string {
  return given ?? settingsOf(ledger).url ?? otherwise;
}
