import { CannotCheck } from "../../shared/faults.ts";
import type { Draw } from "../../shared/record/state.ts";
import { quote } from "../../shared/text.ts";
import { formatTime, isTime, unixSeconds } from "../../shared/time.ts";
import { cosignBy, type TimingGap } from "./timing.ts";

/** What follows from the reader's word that they had an announcement's hash by some time (protocol §9). */

const TYPED = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(?:\.\d+)? ?(?:Z|UTC|([+-](?:0\d|1[0-4])):?([0-5]\d)))?$/i;
/** A day ends last in the zone that is twelve hours behind UTC. */
const END_OF_A_DAY = 36 * 3600 - 1;

/** In Unix seconds. A date alone stands for the last moment at which it is that day anywhere. */
export function parseHeldSince(typed: string): number {
  const [, date, clock, seconds = ":00", hours = "+00", minutes = "00"] = TYPED.exec(typed.trim()) ?? [];
  const time = `${date}T${clock ?? "00:00"}${seconds}`;
  if (isTime(`${time}Z`)) return unixSeconds(`${time}${hours}:${minutes}`) + (clock ? 0 : END_OF_A_DAY);
  throw new CannotCheck(
    "usage",
    `The time since when you have held the link must be a date, or a time with its zone, such as 2027-03-01, 2027-03-01T12:00Z or 2027-03-01T12:00+01:00; found ${quote(typed)}.`,
  );
}

/** The last second at which holding the hash counts: before anybody could know the outcome. Null if that is yet to come. */
export function heldBy({ announcement, end }: Draw, margin: number): number | null {
  if (announcement.drand) return cosignBy(announcement.drand, margin);
  return end && unixSeconds(end.time) - 1;
}

export function isHeldInTime(draw: Draw, heldSince: number | null, margin: number): boolean {
  return heldSince !== null && heldSince <= (heldBy(draw, margin) ?? heldSince);
}

/** Why the reader's own date does not prove a drand draw's timing. */
export interface HeldGap {
  readonly reason: "held-late" | "reveal-missing" | "result-cosigned-early";
  /** The reader's date, and the latest that would have done. */
  readonly since: string;
  readonly by: string;
}

/**
 * Null if the reader's date proves what `unproven` says that their witnesses do not. Once the hash is fixed, so are the
 * commitments, and with every secret in the seed nothing was left for the official to choose.
 */
export function heldGap(
  draw: Draw,
  heldSince: number,
  unproven: { readonly margin: number; readonly gaps: readonly TimingGap[] },
): HeldGap | null {
  const by = heldBy(draw, unproven.margin) as number;
  const times = { since: formatTime(heldSince), by: formatTime(by) };
  if (heldSince > by) return { reason: "held-late", ...times };
  if (draw.reveals.length < draw.announcement.contributors.length) return { reason: "reveal-missing", ...times };
  const isEarly = unproven.gaps.some(({ reason }) => reason === "result-cosigned-early");
  return isEarly ? { reason: "result-cosigned-early", ...times } : null;
}
