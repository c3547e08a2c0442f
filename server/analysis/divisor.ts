import type { ApportionmentProblem, Unit } from "../../shared/kinds/apportionment/expected.ts";
import { compareClaims, type DivisorMethod, roughSeats } from "./claims.ts";
import { type Allocation, award, selectStrongest } from "./select.ts";

/**
 * A divisor method, in time that follows the number of units and not of seats.
 *
 * Floating point only guesses a narrow range of seats for each unit. Exact comparisons pick the winning claims
 * within those ranges, and then prove that no claim outside them could change the result. If the proof fails
 * the ranges are widened, so a bad guess can cost time but never a seat.
 */
export function divisorMethod(problem: ApportionmentProblem, method: DivisorMethod): Allocation {
  let spare = problem.seats;
  let people = 0;
  for (const unit of problem.units) {
    spare -= unit.minimum;
    people += unit.population;
  }
  if (spare === 0) return { seats: problem.units.map((unit) => unit.minimum), tied: [], contested: 0 };

  const rates = guessRates(problem, method, spare, people);
  for (let margin = 0; ; margin = 2 * margin + 1) {
    const allocation = confirmLatest(problem, method, rates, margin);
    if (allocation) return allocation;
  }
}

/** Seats per head, 1/λ in the paper: `low` seems to give out too few seats, and `high` enough. */
interface Rates {
  readonly low: number;
  readonly high: number;
}

function guessRates(
  { seats, units }: ApportionmentProblem,
  method: DivisorMethod,
  spare: number,
  people: number,
): Rates {
  // Rounding moves each unit by at most one seat, and the minimums add at most their sum.
  let low = Math.max(0, spare - units.length - 1) / people;
  let high = (seats + units.length) / people;
  // At most 51 halvings. The 8 keeps the two rates further apart than floating point can blur.
  while ((high - low) * people > units.length / 8 + 8) {
    const middle = (low + high) / 2;
    if (roughTotal(units, method, middle) < seats) low = middle;
    else high = middle;
  }
  return { low, high };
}

function roughTotal(units: readonly Unit[], method: DivisorMethod, rate: number): number {
  let total = 0;
  for (const unit of units) total += Math.max(unit.minimum, roughSeats(method, unit.population * rate));
  return total;
}

/** The exact allocation, or null if it lies outside the guessed ranges widened by `margin` seats. */
function confirmLatest(
  problem: ApportionmentProblem,
  method: DivisorMethod,
  rates: Rates,
  margin: number,
): Allocation | null {
  const { seats: house, units } = problem;
  const least = new Array<number>(units.length);
  const most = new Array<number>(units.length);
  // Claim k is that of unit owners[k] to one more seat when it holds holdings[k].
  const owners: number[] = [];
  const holdings: number[] = [];
  let places = house;
  for (let index = 0; index < units.length; index++) {
    const { minimum, population } = units[index] as Unit;
    const from = Math.max(minimum, Math.min(house, roughSeats(method, population * rates.low)) - margin);
    const reach = population === 0 ? 0 : roughSeats(method, population * rates.high) + margin;
    const to = Math.max(from, Math.min(house, reach));
    least[index] = from;
    most[index] = to;
    places -= from;
    for (let held = from; held < to; held++) {
      owners.push(index);
      holdings.push(held);
    }
  }
  if (places < 1 || places > owners.length) return null;

  const ownerOf = (claim: number): number => owners[claim] as number;
  const populations = owners.map((index) => (units[index] as Unit).population);
  const selection = selectStrongest(
    owners.map((_, claim) => claim),
    places,
    (a, b) =>
      compareClaims(
        method,
        populations[a] as number,
        holdings[a] as number,
        populations[b] as number,
        holdings[b] as number,
      ),
  );

  // The proof: each seat taken for granted beats the weakest winner, and each claim passed over loses to it.
  const weakest = selection.level[0] as number;
  const barPeople = populations[weakest] as number;
  const barHeld = holdings[weakest] as number;
  for (let index = 0; index < units.length; index++) {
    const { minimum, population } = units[index] as Unit;
    if (population === 0) continue;
    const from = least[index] as number;
    if (from > minimum && compareClaims(method, population, from - 1, barPeople, barHeld) <= 0) return null;
    const to = most[index] as number;
    if (to < house && compareClaims(method, population, to, barPeople, barHeld) >= 0) return null;
  }
  return award(least, {
    won: selection.won.map(ownerOf),
    level: selection.level.map(ownerOf),
    places: selection.places,
  });
}
