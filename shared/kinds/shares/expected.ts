import type { Fraction, Shares } from "../../lottery/fraction.ts";
import { ascending, sortIndices } from "../../lottery/order.ts";

/** Expected seats between a minimum and a maximum, in exact integers (protocol §3). */

export interface SharesUnit {
  /** The groups that it lies in, widest first, such as a province and a district. */
  groups: string[];
  maximum: number | null;
  minimum: number;
  name: string;
  seal: string | null;
  size: number;
}

export interface SharesProblem {
  kind: "shares";
  /** What `size` counts, such as "Population". */
  measure: string;
  rule: "systematic";
  seats: number;
  units: SharesUnit[];
}

export function totalSize(units: readonly SharesUnit[]): bigint {
  let total = 0n;
  for (const unit of units) total += BigInt(unit.size);
  return total;
}

/** eᵢ = min(maximumᵢ, max(minimumᵢ, γ·sizeᵢ)). */
function expectedAt(units: readonly SharesUnit[], { numerator, denominator }: Fraction): Shares {
  const numerators = units.map(({ maximum, minimum, size }) => {
    const share = numerator * BigInt(size);
    if (minimum > 0 && share < BigInt(minimum) * denominator) return BigInt(minimum) * denominator;
    if (maximum !== null && share > BigInt(maximum) * denominator) return BigInt(maximum) * denominator;
    return share;
  });
  return { numerators, denominator };
}

/** At γ = bound / size, a unit rises above its minimum, or reaches its maximum. */
interface Bend {
  readonly bound: number;
  readonly size: number;
  readonly isMaximum: boolean;
}

/** In rising order of γ. */
function* bendsOf(units: readonly SharesUnit[]): Generator<Bend> {
  const bends: Bend[] = [];
  let largest = 0;
  for (const { maximum, minimum, size } of units) {
    if (size === 0 || maximum === minimum) continue;
    if (minimum > 0) bends.push({ bound: minimum, size, isMaximum: false });
    if (maximum !== null) bends.push({ bound: maximum, size, isMaximum: true });
    if (size > largest) largest = size;
  }
  const at = (index: number): Bend => bends[index] as Bend;
  const order = sortIndices(
    bends.map((_, index) => index),
    (index) => 0xffff_ffffn - (0xffff_ffffn * BigInt(at(index).size)) / (BigInt(at(index).bound) * BigInt(largest)),
    (a, b) =>
      at(a).bound === at(b).bound
        ? at(b).size - at(a).size
        : ascending(BigInt(at(a).bound) * BigInt(at(b).size), BigInt(at(b).bound) * BigInt(at(a).size)),
  );
  for (const index of order) yield at(index);
}

/**
 * A γ at which the expected seats sum to `seats`. Their sum is held + γ·free, where `held` is the seats of the units
 * that stand at a bound, and `free` is the size of all others. It never falls as γ rises, and the two terms change
 * only at a bend. So pass the bends in order, from γ = 0, and stop before the first at which the sum is enough.
 */
function solveGamma({ seats, units }: SharesProblem): Fraction {
  const house = BigInt(seats);
  let held = 0n;
  let free = 0n;
  for (const { maximum, minimum, size } of units) {
    if (minimum > 0) held += BigInt(minimum);
    else if (maximum !== 0) free += BigInt(size);
  }
  if (held === house) return { numerator: 0n, denominator: 1n };

  for (const bend of bendsOf(units)) {
    const [bound, size] = [BigInt(bend.bound), BigInt(bend.size)];
    if (held * size + bound * free >= house * size) break;
    held += bend.isMaximum ? bound : -bound;
    free += bend.isMaximum ? -size : size;
  }
  // The sum was too low at γ = 0 and is enough here, so it is rising: `free` is above zero.
  return { numerator: house - held, denominator: free };
}

/** The factor γ of a feasible problem. O(n log n), whatever the sizes. */
export function gammaOf(problem: SharesProblem): Fraction {
  const plain = { numerator: BigInt(problem.seats), denominator: totalSize(problem.units) };
  const isWithinBounds = ({ maximum, minimum, size }: SharesUnit): boolean => {
    const share = plain.numerator * BigInt(size);
    return (
      share >= BigInt(minimum) * plain.denominator && (maximum === null || share <= BigInt(maximum) * plain.denominator)
    );
  };
  // Where no bound is in the way, plain proportion is the answer, and nothing need be sorted.
  return problem.units.every(isWithinBounds) ? plain : solveGamma(problem);
}

/** The expected seats e of a feasible problem. They sum to `seats`. */
export function expectedShares(problem: SharesProblem): Shares {
  return expectedAt(problem.units, gammaOf(problem));
}
