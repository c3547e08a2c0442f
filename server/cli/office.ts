import { notice } from "../../verifier/node/terminal.ts";
import { type Office, systemClock } from "../draws/office.ts";
import { Ledger } from "../ledger/ledger.ts";
import type { Globals } from "./command.ts";
import { type RelayOptions, relaysFrom } from "./relays.ts";

/** Opens the ledger for the length of one command. One that may need drand adds `relayOption()`. */
export async function withOffice<T>(
  globals: Globals & RelayOptions,
  work: (office: Office) => T | Promise<T>,
): Promise<T> {
  const relays = relaysFrom(globals);
  const ledger = Ledger.open(globals.dir);
  try {
    return await work({ ledger, relays, now: systemClock, notify: (message) => notice(`Notice: ${message}`) });
  } finally {
    ledger.close();
  }
}
