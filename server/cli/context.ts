import { notice } from "../../verifier/terminal/terminal.ts";
import { type Context, systemClock } from "../context.ts";
import { Ledger } from "../ledger/ledger.ts";
import type { Globals } from "./command.ts";
import { type RelayOptions, relaysFrom } from "./relays.ts";

/** Opens the ledger for the length of one command. One that may need drand adds `relayOption()`. */
export async function withContext<T>(
  globals: Globals & RelayOptions,
  work: (context: Context) => T | Promise<T>,
): Promise<T> {
  const relays = relaysFrom(globals);
  const ledger = Ledger.open(globals.dir);
  try {
    return await work({ ledger, relays, now: systemClock, notify: (message) => notice(`Notice: ${message}`) });
  } finally {
    ledger.close();
  }
}
