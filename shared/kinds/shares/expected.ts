import { type Fraction, type Shares, sumOf } from "../../lottery/fraction.ts";
import { ascending } from "../../lottery/order.ts";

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

const MAX_SIZE = BigInt(Number.MAX_SAFE_INTEGER);

export function totalSize(units: readonly SharesUnit[]): bigint {
  return sumOf(units, ({ size }) => size);
}

/** Tells the bound at which γ holds a unit, or null if γ·size lies between its bounds. */
function boundAt({ numerator, denominator }: Fraction): (unit: SharesUnit) => number | null {
  /** For each bound, the largest size with γ·size ≤ bound. Most units have the bounds of the one before. */
  const largestSize = (): ((bound: number) => number) => {
    let [last, size] = [-1, 0];
    return (bound) => {
      if (bound === last) return size;
      const isAny = numerator * MAX_SIZE <= BigInt(bound) * denominator;
      [last, size] = [bound, Number(isAny ? MAX_SIZE : (BigInt(bound) * denominator) / numerator)];
      return size;
    };
  };
  const [withinMinimum, withinMaximum] = [largestSize(), largestSize()];
  return ({ maximum, minimum, size }) => {
    if (size <= withinMinimum(minimum)) return minimum;
    return maximum !== null && size > withinMaximum(maximum) ? maximum : null;
  };
}

/** eᵢ = min(maximumᵢ, max(minimumᵢ, γ·sizeᵢ)). */
export function expectedAt(units: readonly SharesUnit[], gamma: Fraction): Shares {
  const boundOf = boundAt(gamma);
  const numerators = units.map((unit) => {
    const bound = boundOf(unit);
    return bound === null ? gamma.numerator * BigInt(unit.size) : gamma.denominator * BigInt(bound);
  });
  return { numerators, denominator: gamma.denominator };
}

/** At γ = bound / size, a unit rises above its minimum, or reaches its maximum. */
interface Bend {
  readonly bound: bigint;
  readonly size: bigint;
  readonly isMaximum: boolean;
}

/** In rising order of γ. */
function bendsOf(units: readonly SharesUnit[]): Bend[] {
  const bends: Bend[] = [];
  for (const { maximum, minimum, size } of units) {
    if (size === 0 || maximum === minimum) continue;
    if (minimum > 0) bends.push({ bound: BigInt(minimum), size: BigInt(size), isMaximum: false });
    if (maximum !== null) bends.push({ bound: BigInt(maximum), size: BigInt(size), isMaximum: true });
  }
  return bends.sort((a, b) => ascending(a.bound * b.size, b.bound * a.size));
}

/**
 * A γ at which the expected seats sum to `seats`. Their sum is held + γ·free, where `held` is the seats of the units
 * that stand at a bound, and `free` is the size of all others. It never falls as γ rises, and the two terms change
 * only at a bend. So pass the bends in order, from γ = 0, and stop before the first at which the sum is enough.
 */
export function solveGamma({ seats, units }: SharesProblem): Fraction {
  const house = BigInt(seats);
  let held = 0n;
  let free = 0n;
  for (const { maximum, minimum, size } of units) {
    if (minimum > 0) held += BigInt(minimum);
    else if (maximum !== 0) free += BigInt(size);
  }
  if (held === house) return { numerator: 0n, denominator: 1n };

  for (const { bound, size, isMaximum } of bendsOf(units)) {
    if (held * size + bound * free >= house * size) break;
    held += isMaximum ? bound : -bound;
    free += isMaximum ? -size : size;
  }
  // The sum was too low at γ = 0 and is enough here, so it is rising: `free` is above zero.
  return { numerator: house - held, denominator: free };
}

const GUESSES = 12;

/**
 * The factor γ of a feasible problem, in O(n log n) whatever the sizes. Sorting the bends is slow, so this first guesses:
 * it starts from plain proportion, holds the units that are out of bounds, and shares the rest among the others. Real
 * problems need a few such steps. A guess is taken only if the expected seats then sum exactly to `seats`.
 */
export function gammaOf(problem: SharesProblem): Fraction {
  const [house, total] = [BigInt(problem.seats), totalSize(problem.units)];
  let gamma = { numerator: house, denominator: total };
  for (let guess = 0; guess < GUESSES && gamma.numerator >= 0n && gamma.denominator > 0n; guess++) {
    const boundOf = boundAt(gamma);
    const bounded = problem.units.filter((unit) => boundOf(unit) !== null);
    const [held, free] = [sumOf(bounded, (unit) => boundOf(unit) as number), total - totalSize(bounded)];
    if (gamma.numerator * free === (house - held) * gamma.denominator) return gamma;
    gamma = { numerator: house - held, denominator: free };
  }
  return solveGamma(problem);
}

/** The expected seats e of a feasible problem. They sum to `seats`. */
export function expectedShares(problem: SharesProblem): Shares {
  return expectedAt(problem.units, gammaOf(problem));
}
