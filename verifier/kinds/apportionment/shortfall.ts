import { type ApportionmentProblem, quotasOf } from "../../../shared/kinds/apportionment/expected.ts";
import { type Fraction, type Shares, shareAt } from "../../../shared/lottery/fraction.ts";

/** Who may fall below lower quota. Only the rule `equal` lets anybody. */

export interface Shortfall {
  /** The unit's place in the problem. */
  readonly index: number;
  readonly name: string;
  readonly lowerQuota: bigint;
  readonly expected: Fraction;
  /** Of getting fewer seats than the lower quota. */
  readonly chance: Fraction;
}

export interface Shortfalls {
  readonly units: Shortfall[];
  /**
   * The paper's bound (4.4) on the chance that anybody falls short: Σ min(1, ⌊qᵢ⌋ − eᵢ). The paper prints
   * max for min. The sum may pass 1, and then says nothing.
   */
  readonly bound: Fraction;
  /** The bound is that chance itself when at most one unit is at risk. */
  readonly isExact: boolean;
}

export function shortfallsOf(problem: ApportionmentProblem, expected: Shares): Shortfalls {
  const quotas = quotasOf(problem);
  const { denominator } = expected;
  const units: Shortfall[] = [];
  let bound = 0n;
  problem.units.forEach(({ name }, index) => {
    const lowerQuota = (quotas.numerators[index] as bigint) / quotas.denominator;
    const gap = lowerQuota * denominator - (expected.numerators[index] as bigint);
    if (gap <= 0n) return;
    const numerator = gap < denominator ? gap : denominator;
    bound += numerator;
    units.push({ index, name, lowerQuota, expected: shareAt(expected, index), chance: { numerator, denominator } });
  });
  return { units, bound: { numerator: bound, denominator }, isExact: units.length <= 1 };
}
