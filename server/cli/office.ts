import { notice } from "../../verifier/node/terminal.ts";
import { type Office, systemClock } from "../draws/office.ts";
import { Ledger } from "../ledger/ledger.ts";
import type { Globals } from "./command.ts";

/** Opens the ledger for the length of one command. */
export async function withOffice<T>(globals: Globals, work: (office: Office) => T | Promise<T>): Promise<T> {
  const ledger = Ledger.open(globals.dir);
  try {
    return await work({ ledger, now: systemClock, notify: (message) => notice(`Notice: ${message}`) });
  } finally {
    ledger.close();
  }
}
