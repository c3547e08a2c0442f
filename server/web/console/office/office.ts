import type { Ledger } from "../../../ledger/ledger.ts";
import { settingsOf } from "../../../ledger/settings.ts";
import { fromNow, inZone } from "../../../time/zones.ts";

export function officeName(ledger: Ledger): string {
  return settingsOf(ledger).name ?? ledger.key.name;
}

export function officeZone(ledger: Ledger): string {
  return settingsOf(ledger).timeZone ?? "UTC";
}

/** A time as the console shows it: in the office's zone, with UTC beside it. */
export function officeTime(ledger: Ledger, time: string): string {
  return inZone(time, officeZone(ledger));
}

/** The same, followed by how far off it is. */
export function officeTimeFromNow(ledger: Ledger, time: string, now: number): string {
  return `${officeTime(ledger, time)}, ${fromNow(time, now)}`;
}
