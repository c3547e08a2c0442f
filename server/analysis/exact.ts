import { type ApportionmentProblem, expectedOf, floorsOf } from "../../shared/kinds/apportionment/expected.ts";
import { type Fraction, type Shares, sum } from "../../shared/lottery/fraction.ts";

/** What the analyses share in working with exact numbers. */

/** A fraction as "n/d" in lowest terms. A whole number is "n/1". */
export type Exact = string;

export function parseExact(text: Exact): Fraction {
  const [numerator = "", denominator = ""] = text.split("/");
  return { numerator: BigInt(numerator), denominator: BigInt(denominator) };
}

/** For statistics and for display. */
export function approximate({ numerator, denominator }: Fraction): number {
  return Number(numerator) / Number(denominator);
}

export function isLess(a: Fraction, b: Fraction): boolean {
  return a.numerator * b.denominator < b.numerator * a.denominator;
}

/** Halves go up. */
export function nearestWhole({ numerator, denominator }: Fraction): number {
  return Number((2n * numerator + denominator) / (2n * denominator));
}

/** The lottery's expected seats, or null if the problem cannot be drawn under its rule. */
export function expectedIfFeasible(problem: ApportionmentProblem): Shares | null {
  return sum(floorsOf(problem)) > problem.seats ? null : expectedOf(problem);
}
