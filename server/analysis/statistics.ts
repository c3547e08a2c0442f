import type { Fraction } from "../../shared/lottery/fraction.ts";
import { approximate } from "./exact.ts";

/** The statistics of an audit. They judge draws and decide no seat, so floating point will do. */

/**
 * The chances of all counts above `count`, added up, as a multiple of the chance of `count` itself.
 * `odds` is p/(1 − p).
 */
function weightAbove(count: number, draws: number, odds: number): number {
  let total = 0;
  for (let at = count, term = 1; at < draws && term > total * Number.EPSILON; at++) {
    term *= ((draws - at) / (at + 1)) * odds;
    total += term;
  }
  return total;
}

/**
 * The two-sided binomial test: twice the chance of a count as far out as this on its own side. No normal curve
 * stands in for it, as that would raise false alarms over units with a very small chance. 0 < chance < 1.
 */
export function binomialTest(count: number, draws: number, chance: Fraction): number {
  const odds = approximate({ numerator: chance.numerator, denominator: chance.denominator - chance.numerator });
  const above = weightAbove(count, draws, odds);
  const below = weightAbove(draws - count, draws, 1 / odds);
  return Math.min(1, (2 * (1 + Math.min(above, below))) / (1 + above + below));
}

/** By Hoeffding's inequality, a frequency further than this from its chance fails `binomialTest` at `level`. */
export function widestPassingGap(draws: number, level: number): number {
  return Math.min(1, Math.sqrt(Math.log(2 / level) / (2 * draws)));
}

/** Wilson's 95% interval for a chance. */
export function wilsonInterval(count: number, draws: number): [number, number] {
  const z = 1.959964;
  const centre = (count + (z * z) / 2) / (draws + z * z);
  const reach = (z * Math.sqrt((count * (draws - count)) / draws + (z * z) / 4)) / (draws + z * z);
  return [Math.max(0, centre - reach), Math.min(1, centre + reach)];
}
