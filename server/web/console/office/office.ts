import { isTime } from "../../../../shared/time.ts";
import { inZone } from "../../../../verifier/wording/times.ts";
import type { Ledger } from "../../../ledger/ledger.ts";
import { settingsOf } from "../../../ledger/settings.ts";
import { fromNow } from "../../../time/zones.ts";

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

const LEDGER_TIME = /(\bat )?(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ)/g;

/** A message that the command line and the API share, with each of its times as the console shows them. */
export function withOfficeTimes(ledger: Ledger, message: string): string {
  return message.replace(LEDGER_TIME, (whole, at: string | undefined, time: string) =>
    isTime(time) ? `${at ? "on " : ""}${officeTime(ledger, time)}` : whole,
  );
}

/** A time in the office's zone, followed by how far off it is. */
export function officeTimeFromNow(ledger: Ledger, time: string, now: number): string {
  return `${officeTime(ledger, time)}, ${fromNow(time, now)}`;
}
