import { drawSeats } from "../../shared/kinds/apportionment/draw.ts";
import { expectedOf } from "../../shared/kinds/apportionment/expected.ts";
import { drawShares } from "../../shared/kinds/shares/draw.ts";
import { expectedShares } from "../../shared/kinds/shares/expected.ts";
import { fractionalPart, type Shares, shareAt } from "../../shared/lottery/fraction.ts";
import { unitTicket } from "../../shared/lottery/rounding.ts";
import { grouped } from "../../shared/text.ts";
import { shortfallsOf } from "../../verifier/kinds/apportionment/shortfall.ts";
import { approximate } from "./exact.ts";
import { openUnits, sureSeats } from "./outcomes.ts";
import type { SeatsProblem } from "./seats-problem.ts";
import { trialSeed } from "./trials.ts";

/** What an audit can test: the lottery, and two schemes that the paper shows to be unfair. Those never fill a seat. */

export interface Subject {
  /** The expected seats that it sets out to give. */
  readonly expected: Shares;
  /** Why an unfair scheme does no harm on this problem, where that is known. */
  readonly note: string | null;
  draw(seed: string): number[];
}

/** An unfair scheme cannot be run on this problem. */
export class CannotRun extends Error {}

/** The very functions that make a real draw's outcome. */
function lottery(problem: SeatsProblem): Subject {
  if (problem.kind === "shares") {
    const expected = expectedShares(problem);
    return { expected, note: null, draw: (seed) => drawShares(problem.units, expected, seed) };
  }
  const expected = expectedOf(problem);
  return { expected, note: null, draw: (seed) => drawSeats(problem.units, expected, seed) };
}

const LARGEST_TABLE = 20_000_000;

/** log(eᵃ + eᵇ). */
function addLogs(a: number, b: number): number {
  const larger = Math.max(a, b);
  return larger === -Infinity ? larger : larger + Math.log1p(Math.exp(-Math.abs(a - b)));
}

/**
 * Conditional sampling (§3): pick a unit for each spare seat, in proportion to its fractional quota, and start
 * again if any is picked twice. A set of winners then has a chance in proportion to the product of its fractions.
 * That is sampled directly here, unit by unit, as starting again can take longer than a lifetime.
 */
function conditional(problem: SeatsProblem): Subject {
  const { expected } = lottery(problem);
  const open = openUnits(expected);
  const sure = sureSeats(expected);
  const spare = sure.reduce((left, seats) => left - seats, problem.seats);
  if (open.length * spare > LARGEST_TABLE) {
    throw new CannotRun(`The units left to chance times the spare seats come to more than ${grouped(LARGEST_TABLE)}.`);
  }
  const logs = open.map((index) => Math.log(approximate(fractionalPart(shareAt(expected, index)))));
  // The log of the sum, over all sets of `size` among the open units from `at` on, of the product of their fractions.
  const table = new Float64Array((open.length + 1) * (spare + 1)).fill(-Infinity);
  const weight = (at: number, size: number): number => table[at * (spare + 1) + size] as number;
  const weightWith = (at: number, size: number): number =>
    size === 0 ? -Infinity : (logs[at] as number) + weight(at + 1, size - 1);
  table[open.length * (spare + 1)] = 0;
  for (let at = open.length - 1; at >= 0; at--) {
    for (let size = 0; size <= spare; size++) {
      table[at * (spare + 1) + size] = addLogs(weight(at + 1, size), weightWith(at, size));
    }
  }

  const draw = (seed: string): number[] => {
    const seats = sure.slice();
    let left = spare;
    open.forEach((index, at) => {
      const uniform =
        Number.parseInt(unitTicket(seed, problem.units[index]?.name as string).slice(0, 13), 16) / 2 ** 52;
      if (uniform >= Math.exp(weightWith(at, left) - weight(at, left))) return;
      seats[index] = (sure[index] as number) + 1;
      left--;
    });
    return seats;
  };
  const note = spare < 2 ? "With fewer than two spare seats nobody can be picked twice, so it is fair here." : null;
  return { expected, note, draw };
}

const MOST_REDRAWS = 1_000;

/** Redrawing (§4): draw under the rule `equal` until nobody is below lower quota. */
function redraw(problem: SeatsProblem): Subject {
  if (problem.kind === "shares") {
    throw new CannotRun("It is a scheme for keeping lower quotas, which maximums, groups and samples do not promise.");
  }
  const { expected, draw: drawOnce } = lottery({ ...problem, rule: "equal" });
  const atRisk = shortfallsOf(problem, expected).units;
  const draw = (seed: string): number[] => {
    for (let attempt = 0; attempt < MOST_REDRAWS; attempt++) {
      const seats = drawOnce(attempt === 0 ? seed : trialSeed(seed, attempt));
      if (atRisk.every(({ index, lowerQuota }) => (seats[index] as number) >= lowerQuota)) return seats;
    }
    throw new CannotRun(`${grouped(MOST_REDRAWS)} draws in a row left somebody below lower quota.`);
  };
  const note =
    atRisk.length === 0 ? "Nobody can fall below lower quota, so nothing is redrawn and it is fair here." : null;
  return { expected, note, draw };
}

export const SUBJECT_NAMES = ["lottery", "conditional", "redraw"] as const;
export type SubjectName = (typeof SUBJECT_NAMES)[number];

export const SUBJECTS: Record<SubjectName, (problem: SeatsProblem) => Subject> = {
  lottery,
  conditional,
  redraw,
};
