import { formatFraction } from "../../shared/lottery/fraction.ts";
import { type GroupShare, seatsOfMembers, sharesOdds } from "../../verifier/kinds/shares/odds.ts";
import type { Exact } from "./exact.ts";
import { seatRanges } from "./fixed.ts";
import type { SeatsProblem } from "./seats-problem.ts";
import type { Allocation } from "./select.ts";

/** Whether the groups of a `shares` problem get their expected seats, rounded down or up. */

export function groupsOf(problem: SeatsProblem): readonly GroupShare[] {
  return problem.kind === "shares" ? sharesOdds(problem).groups() : [];
}

function boundsOf({ sure, chance }: GroupShare): [lower: number, upper: number] {
  return [Number(sure), Number(sure) + (chance.numerator > 0n ? 1 : 0)];
}

export interface GroupViolation {
  path: readonly string[];
  expected: Exact;
  seats: number;
  side: "below" | "above";
}

/** The groups that a fixed method puts outside their quota, whichever way a tie is settled. */
export function groupViolations(groups: readonly GroupShare[], allocation: Allocation): GroupViolation[] {
  const { least, most } = seatRanges(allocation);
  return groups.flatMap((group): GroupViolation[] => {
    const [lower, upper] = boundsOf(group);
    const sumOf = (seats: readonly number[]): number => seatsOfMembers(group, (index) => seats[index] as number);
    const tied = sumOf(most) - sumOf(least);
    const fewest = sumOf(least) + Math.max(0, allocation.contested - (allocation.tied.length - tied));
    const greatest = sumOf(least) + Math.min(tied, allocation.contested);
    if (greatest >= lower && fewest <= upper) return [];
    const about = { path: group.path, expected: formatFraction(group.expected) };
    return [
      greatest < lower ? { ...about, seats: greatest, side: "below" } : { ...about, seats: fewest, side: "above" },
    ];
  });
}

export interface GroupRange {
  path: readonly string[];
  expected: Exact;
  /** The fewest and the most seats that it got in any trial draw. */
  least: number;
  most: number;
  /** Whether those are within its expected seats, rounded down and up. */
  kept: boolean;
}

/** Follows each group's seats through trial draws. */
export function groupWatch(groups: readonly GroupShare[]): {
  observe(seats: readonly number[]): void;
  ranges(): GroupRange[];
} {
  const seen = groups.map((group) => ({ group, least: Infinity, most: 0 }));
  return {
    observe(seats) {
      for (const each of seen) {
        const got = seatsOfMembers(each.group, (index) => seats[index] as number);
        each.least = Math.min(each.least, got);
        each.most = Math.max(each.most, got);
      }
    },
    ranges: () =>
      seen.map(({ group, least, most }) => {
        const [lower, upper] = boundsOf(group);
        const kept = lower <= least && most <= upper;
        return { path: group.path, expected: formatFraction(group.expected), least, most, kept };
      }),
  };
}
