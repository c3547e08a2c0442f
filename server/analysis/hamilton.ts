import { type ApportionmentProblem, quotasOf } from "../../shared/kinds/apportionment/expected.ts";
import { ascending } from "../../shared/lottery/order.ts";
import { type Allocation, award, selectStrongest } from "./select.ts";

/**
 * Largest remainders (the paper's §5), with minimums: each seat above them goes to the unit furthest below its
 * quota. So a unit starts at max(l, ⌊q⌋). If that takes more than the house, every unit above its minimum first
 * gives up the same number of seats, as few as will do.
 */
export function hamiltonMethod(problem: ApportionmentProblem): Allocation {
  const { numerators, denominator } = quotasOf(problem);
  const lowerQuotas = numerators.map((numerator) => Number(numerator / denominator));
  const seatsAfter = (cut: number): number[] =>
    problem.units.map((unit, index) => Math.max(unit.minimum, (lowerQuotas[index] as number) - cut));
  // Between minus and plus the house at every step, and so exact.
  const leftBy = (seats: readonly number[]): number => seats.reduce((left, held) => left - held, problem.seats);

  let cut = 0;
  let seats = seatsAfter(0);
  if (leftBy(seats) < 0) {
    let tooSmall = 0;
    cut = -leftBy(seats);
    while (cut - tooSmall > 1) {
      const middle = tooSmall + Math.floor((cut - tooSmall) / 2);
      if (leftBy(seatsAfter(middle)) < 0) tooSmall = middle;
      else cut = middle;
    }
    seats = seatsAfter(cut);
  }
  const places = leftBy(seats);
  if (places === 0) return { seats, tied: [], contested: 0 };

  const remainders = numerators.map((numerator) => numerator % denominator);
  const claimants: number[] = [];
  seats.forEach((held, index) => {
    if (held === (lowerQuotas[index] as number) - cut) claimants.push(index);
  });
  const selection = selectStrongest(claimants, places, (a, b) =>
    ascending(remainders[a] as bigint, remainders[b] as bigint),
  );
  return award(seats, selection);
}
