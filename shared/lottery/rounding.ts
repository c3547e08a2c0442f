import { taggedHash } from "../crypto/hash.ts";
import type { Fraction, Shares } from "./fraction.ts";

/** Grimmett's rounding of expected seats (his §3; protocol §3). */

export function unitTicket(seed: string, name: string): string {
  return taggedHash("ticket", seed, name);
}

export function uniformOf(seed: string): Fraction {
  return { numerator: BigInt(`0x${taggedHash("uniform", seed)}`), denominator: 1n << 256n };
}

/**
 * Steps II and III. Lay the fractional parts of the expected seats end to end from U, in `order`. A unit
 * gets ⌊e⌋ seats, and one more if its stretch [Qₖ₋₁, Qₖ) holds a whole number. Seats are in the units' own order.
 */
export function awardSeats(expected: Shares, order: readonly number[], uniform: Fraction): number[] {
  const { numerators, denominator } = expected;
  // The distance from Q₀ = U up to the next whole number, in steps of 1/denominator. Stretches are whole
  // steps long, and for a whole length x, distance < x exactly when ⌊distance⌋ < x: rounding down loses nothing.
  const rest = (uniform.denominator - uniform.numerator) % uniform.denominator;
  let distance = (rest * denominator) / uniform.denominator;

  // Two passes, as reading a million shares in their own order is several times faster than in the drawn order.
  const seats = numerators.map((share) => Number(share / denominator));
  const stretches =
    denominator < 1n << 64n ? new BigUint64Array(numerators.length) : new Array<bigint>(numerators.length);
  numerators.forEach((share, index) => {
    stretches[index] = share % denominator;
  });
  for (const index of order) {
    distance -= stretches[index] as bigint;
    if (distance >= 0n) continue;
    distance += denominator;
    seats[index] = (seats[index] as number) + 1;
  }
  return seats;
}
