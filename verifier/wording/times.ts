import { unixSeconds } from "../../shared/time.ts";

/** Times for people to read, in a named zone. */

/** Gives a time such as 2027-03-01T12:00:00Z in the reader's words. */
export type When = (time: string) => string;

const WALL_CLOCKS = new Map<string, Intl.DateTimeFormat>();

/** The calendar and the clock of a zone at a time. A format is slow to make, and a page may show many times. */
function wallClock(time: string, timeZone: string): { date: string; weekday: string; clock: string } {
  const format =
    WALL_CLOCKS.get(timeZone) ??
    new Intl.DateTimeFormat("en-GB", { timeZone, dateStyle: "full", timeStyle: "medium", hourCycle: "h23" });
  WALL_CLOCKS.set(timeZone, format);
  const parts = format.formatToParts(unixSeconds(time) * 1000);
  const { weekday, day, month, year, hour, minute, second } = Object.fromEntries(
    parts.map(({ type, value }) => [type, value]),
  );
  const clock = `${hour}:${minute}${second === "00" ? "" : `:${second}`}`;
  return { date: `${weekday} ${day} ${month} ${year}`, weekday: weekday as string, clock };
}

/** `America/New_York` as "New York". */
export function placeOf(zone: string): string {
  return zone.slice(zone.lastIndexOf("/") + 1).replaceAll("_", " ");
}

/** "Tuesday 2 March 2027". */
export function dateInZone(time: string, zone: string): string {
  return wallClock(time, zone).date;
}

/**
 * A time as people read it, with UTC beside it: "Tuesday 2 March 2027 at 19:00 Chicago time (Wednesday 01:00 UTC)".
 * Seconds are shown unless they are zero, and UTC's day only where it is another one.
 */
export function inZone(time: string, zone: string): string {
  const [local, utc] = [wallClock(time, zone), wallClock(time, "UTC")];
  if (zone === "UTC") return `${utc.date} at ${utc.clock} UTC`;
  const day = local.date === utc.date ? "" : `${utc.weekday} `;
  return `${local.date} at ${local.clock} ${placeOf(zone)} time (${day}${utc.clock} UTC)`;
}
