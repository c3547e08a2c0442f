import { type Fraction, formatDecimal, formatFraction, type Shares, shareAt } from "../../shared/lottery/fraction.ts";
import { awardSeats, uniformOf } from "../../shared/lottery/rounding.ts";
import { hashLines } from "../wording/hashes.ts";

/** Grimmett's rounding, step by step, for the kinds that use it. */

const PLACES = 6;

/** One unit's stretch [from, to) of the running sum. */
export interface Stretch {
  /** The unit's place in the problem, and its place in the drawn order, each from 0. */
  readonly index: number;
  readonly position: number;
  readonly expected: Fraction;
  readonly from: Fraction;
  readonly to: Fraction;
  /** The whole number that the stretch holds, which earns one more seat. */
  readonly holds: bigint | null;
  readonly seats: number;
}

/** The running sums Qₖ of protocol §3, exactly, for the units in their drawn order. */
export function* stretchesAlong(shares: Shares, order: readonly number[], seed: string): Generator<Stretch> {
  const uniform = uniformOf(seed);
  const allSeats = awardSeats(shares, order, uniform);
  const denominator = shares.denominator * uniform.denominator;
  let from = { numerator: uniform.numerator * shares.denominator, denominator };
  for (const [position, index] of order.entries()) {
    const expected = shareAt(shares, index);
    const to = {
      numerator: from.numerator + (expected.numerator % expected.denominator) * uniform.denominator,
      denominator,
    };
    const nextWhole = (from.numerator + denominator - 1n) / denominator;
    const holds = nextWhole * denominator < to.numerator ? nextWhole : null;
    yield { index, position, expected, from, to, holds, seats: allSeats[index] as number };
    from = to;
  }
}

export function* explainUniform(seed: string): Generator<string> {
  yield "U is this hash, read as a number, over 2^256:";
  yield* hashLines("uniform", seed);
  yield `U = ${formatDecimal(uniformOf(seed), 12)}`;
  yield "";
}

export function stretchSentence({ expected, from, to, holds, seats }: Stretch): string {
  const sure = expected.numerator / expected.denominator;
  return (
    `expected ${formatDecimal(expected, PLACES)} (${formatFraction(expected)}); the sum runs from ${formatDecimal(from, PLACES)} to ` +
    `${formatDecimal(to, PLACES)} and holds ${holds ?? "no whole number"}, so its seats are ${sure} + ${holds === null ? 0 : 1} = ${seats}`
  );
}
