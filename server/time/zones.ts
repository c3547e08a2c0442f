import { counted } from "../../shared/text.ts";
import { formatTime, unixSeconds } from "../../shared/time.ts";
import { UsageError } from "../faults.ts";
import { parseWhen } from "./when.ts";

/** Times on a wall clock in a named zone. */

const DAY = 86_400;

export function zoneNames(): string[] {
  return [...new Set(["UTC", ...Intl.supportedValuesOf("timeZone"), ownZone()])];
}

/** Some zones have several names, of which `zoneNames` lists one. */
export function isZone(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat("en", { timeZone });
    return /^[a-z]/i.test(timeZone);
  } catch {
    return false;
  }
}

/** This machine's. */
export function ownZone(): string {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  return timeZone && timeZone !== "Etc/Unknown" ? timeZone : "UTC";
}

/** Such as `+01:00`. */
function offsetAt(timeZone: string, seconds: number): string {
  const named = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" }).format(seconds * 1000);
  return /GMT([+-]\d\d:\d\d)/.exec(named)?.[1] ?? "+00:00";
}

/** In Unix seconds. Where the clocks change, a time may be two moments or none, and is refused. */
export function momentOf(typed: string, zone: string): number {
  const under = (offset: string): number => parseWhen("The time", typed + offset, 0);
  let asUtc: number;
  try {
    asUtc = under("Z");
  } catch {
    throw new UsageError("Give a real date and a time of day, such as 2027-03-01 12:00.");
  }
  const offsets = new Set([-DAY, 0, DAY].map((shift) => offsetAt(zone, asUtc + shift)));
  const [moment, another] = [...offsets].filter((offset) => offsetAt(zone, under(offset)) === offset).map(under);
  if (moment !== undefined && another === undefined) return moment;
  const why = moment === undefined ? "go forward, so this time does not exist" : "go back, so this time comes twice";
  throw new UsageError(`That night the clocks in ${zone} ${why}. Choose another time, or give it in UTC.`);
}

/** "in 2 days and 3 hours", "5 minutes ago". */
export function fromNow(time: string, now: number): string {
  const minutes = Math.floor(Math.abs(unixSeconds(time) - now) / 60);
  const amounts = { day: Math.floor(minutes / 1440), hour: Math.floor(minutes / 60) % 24, minute: minutes % 60 };
  const parts = Object.entries(amounts)
    .slice(0, amounts.day > 0 ? 2 : 3)
    .filter(([, amount]) => amount > 0);
  const span = parts.map(([unit, amount]) => counted(amount, unit)).join(" and ") || "less than a minute";
  return time > formatTime(now) ? `in ${span}` : `${span} ago`;
}
