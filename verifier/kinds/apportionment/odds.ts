import {
  type ApportionmentProblem,
  expectedOf,
  quotasOf,
  type Unit,
} from "../../../shared/kinds/apportionment/expected.ts";
import { type Fraction, fractionalPart, shareAt } from "../../../shared/lottery/fraction.ts";
import { type Shortfalls, shortfallsOf } from "./shortfall.ts";

/** Everybody's chances before a draw, as data. They are for display: nothing here decides an outcome. */

export interface UnitOdds extends Unit {
  readonly quota: Fraction;
  readonly expected: Fraction;
  /** The unit gets these seats or one more. */
  readonly sure: bigint;
  /** Of one more. */
  readonly chance: Fraction;
}

export interface ApportionmentOdds {
  readonly length: number;
  /** Made on demand, as there may be millions. */
  unit(index: number): UnitOdds;
  /** Who may fall below lower quota. Null unless the rule is `equal` and somebody may. */
  readonly shortfalls: Shortfalls | null;
}

export function apportionmentOdds(problem: ApportionmentProblem): ApportionmentOdds {
  const quotas = quotasOf(problem);
  const shares = expectedOf(problem);
  const shortfalls = problem.rule === "equal" ? shortfallsOf(problem, shares) : null;
  return {
    length: problem.units.length,
    unit(index) {
      const expected = shareAt(shares, index);
      const sure = expected.numerator / expected.denominator;
      const quota = shareAt(quotas, index);
      return { ...(problem.units[index] as Unit), quota, expected, sure, chance: fractionalPart(expected) };
    },
    shortfalls: shortfalls?.units.length ? shortfalls : null,
  };
}
