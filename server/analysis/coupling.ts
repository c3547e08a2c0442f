import { drawSeats } from "../../shared/kinds/apportionment/draw.ts";
import type { ApportionmentProblem } from "../../shared/kinds/apportionment/expected.ts";
import { expectedIfFeasible } from "./exact.ts";
import { trialSeed } from "./trials.ts";

/** The paper's point on coupling (§3): a second draw may use the first one's randomness again, or new. */

export interface Losses {
  /** The draws in which at least one unit lost a seat. */
  anybody: number;
  /** For each unit, in the problem's order, the draws in which it did. */
  units: number[];
}

/** Who has fewer seats when the lottery is drawn again for a house of one more seat. */
export interface Coupling {
  /** The smaller house. */
  house: number;
  draws: number;
  seed: string;
  sameSeed: Losses;
  freshSeed: Losses;
}

function countLosses(losses: Losses, before: readonly number[], after: readonly number[]): void {
  const losers = before.flatMap((seats, index) => ((after[index] as number) < seats ? [index] : []));
  for (const index of losers) losses.units[index] = (losses.units[index] as number) + 1;
  if (losers.length > 0) losses.anybody++;
}

/** Null if either house cannot be drawn. */
export function couplingOf(
  problem: ApportionmentProblem,
  draws: number,
  seed: string,
  step: () => void,
): Coupling | null {
  const { seats: house, units } = problem;
  const smaller = expectedIfFeasible(problem);
  const larger = house < Number.MAX_SAFE_INTEGER ? expectedIfFeasible({ ...problem, seats: house + 1 }) : null;
  if (!smaller || !larger) return null;
  const sameSeed = { anybody: 0, units: units.map(() => 0) };
  const freshSeed = { anybody: 0, units: units.map(() => 0) };
  for (let draw = 1; draw <= draws; draw++) {
    const first = trialSeed(seed, draw);
    const before = drawSeats(units, smaller, first);
    countLosses(sameSeed, before, drawSeats(units, larger, first));
    countLosses(freshSeed, before, drawSeats(units, larger, trialSeed(seed, draw, "fresh")));
    step();
  }
  return { house, draws, seed, sameSeed, freshSeed };
}
