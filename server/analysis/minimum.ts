import {
  type ApportionmentProblem,
  quotasOf,
  RULES,
  type Rule,
  type Unit,
} from "../../shared/kinds/apportionment/expected.ts";
import { parseApportionment } from "../../shared/kinds/apportionment/rules.ts";
import { type Fraction, formatFraction, type Shares, shareAt } from "../../shared/lottery/fraction.ts";
import { shortfallsOf } from "../../verifier/kinds/apportionment/shortfall.ts";
import { type Exact, expectedIfFeasible } from "./exact.ts";

/** What the minimums cost, and whom: the paper's §4. */

interface BelowQuota {
  name: string;
  quota: Exact;
  /** γ times the quota: the paper's Q, or in a later round R. */
  newQuota: Exact;
  lowerQuota: number;
}

interface PinningRound {
  /** The seats left to the units not yet pinned: μ, in the first round. */
  seats: number;
  /** How many such units there are. */
  units: number;
  gamma: Exact;
  /** Those that this γ takes below lower quota. They get their lower quota, and leave the next round. */
  pinned: BelowQuota[];
}

export interface RuleCost {
  /** In the problem's order. */
  expected: Exact[];
  /** Each unit's quota less its expected seats, or 0 if it loses nothing. */
  pays: Exact[];
  /** Bound (4.4) for this rule's own expected seats. It is 0 except under `equal`. */
  bound: Exact;
  boundIsExact: boolean;
}

export interface MinimumReport {
  seats: number;
  /** The small states: those whose quota is below their minimum. */
  small: { name: string; quota: Exact; minimum: number }[];
  /** The seats that the small states get beyond their quotas, which the others pay for. */
  cost: Exact;
  gamma: Exact;
  /** The paper's Table 1: those whose new quota Q is below their lower quota. */
  belowQuota: BelowQuota[];
  /** Bound (4.4) on the chance that a draw on Q leaves anybody below lower quota. Above 1 it says nothing. */
  bound: Exact;
  boundIsExact: boolean;
  /** The last round pins nobody, unless the minimums and lower quotas cannot both be met. */
  rounds: PinningRound[];
  /** `newQuota` is Q; for a unit whose quota does not pass its minimum, it is that minimum. */
  units: { name: string; quota: Exact; newQuota: Exact }[];
  /** Null for a rule that cannot be met. */
  rules: Record<Rule, RuleCost | null>;
}

/** Some units share `seats` in proportion to their population. */
interface Sharing {
  readonly indices: readonly number[];
  readonly seats: bigint;
}

/** (4.2): γ = μ / Σq. With nobody to share, nobody is scaled. */
function gammaOf({ indices, seats }: Sharing, quotas: Shares): Fraction {
  if (indices.length === 0) return { numerator: 1n, denominator: 1n };
  const denominator = indices.reduce((total, index) => total + (quotas.numerators[index] as bigint), 0n);
  return { numerator: seats * quotas.denominator, denominator };
}

/** The paper's iteration, round by round. The lottery itself reaches the same end in one pass. */
function pinningRounds(units: readonly Unit[], quotas: Shares, first: Sharing): PinningRound[] {
  const rounds: PinningRound[] = [];
  for (let sharing = first; sharing.seats >= 0n; ) {
    const gamma = gammaOf(sharing, quotas);
    const pinned: BelowQuota[] = [];
    const rest = { indices: [] as number[], seats: sharing.seats };
    for (const index of sharing.indices) {
      const quota = shareAt(quotas, index);
      const lowerQuota = quota.numerator / quota.denominator;
      const scaled = { numerator: sharing.seats * quota.numerator, denominator: gamma.denominator };
      if (scaled.numerator >= lowerQuota * scaled.denominator) {
        rest.indices.push(index);
        continue;
      }
      rest.seats -= lowerQuota;
      const { name } = units[index] as Unit;
      pinned.push({
        name,
        quota: formatFraction(quota),
        newQuota: formatFraction(scaled),
        lowerQuota: Number(lowerQuota),
      });
    }
    rounds.push({ seats: Number(sharing.seats), units: sharing.indices.length, gamma: formatFraction(gamma), pinned });
    if (pinned.length === 0) break;
    sharing = rest;
  }
  return rounds;
}

function boundOf(problem: ApportionmentProblem, expected: Shares): { bound: Exact; boundIsExact: boolean } {
  const { bound, isExact } = shortfallsOf(problem, expected);
  return { bound: formatFraction(bound), boundIsExact: isExact };
}

function ruleCost(problem: ApportionmentProblem, quotas: Shares): RuleCost | null {
  const expected = expectedIfFeasible(problem);
  if (!expected) return null;
  const denominator = quotas.denominator * expected.denominator;
  return {
    expected: expected.numerators.map((_, index) => formatFraction(shareAt(expected, index))),
    pays: expected.numerators.map((numerator, index) => {
      const loss = (quotas.numerators[index] as bigint) * expected.denominator - numerator * quotas.denominator;
      return formatFraction({ numerator: loss > 0n ? loss : 0n, denominator });
    }),
    ...boundOf(problem, expected),
  };
}

/**
 * What `allot analyze minimum --json` prints. It covers all three rules, whichever the problem names.
 * @throws an Error with a `code` if the problem is invalid.
 */
export function analyzeMinimum(problem: ApportionmentProblem): MinimumReport {
  const checked = parseApportionment(problem);
  const quotas = quotasOf(checked);
  const small: MinimumReport["small"] = [];
  const sharing = { indices: [] as number[], seats: BigInt(checked.seats) };
  let cost = 0n;
  checked.units.forEach(({ name, minimum }, index) => {
    const lack = BigInt(minimum) * quotas.denominator - (quotas.numerators[index] as bigint);
    if (lack < 0n) sharing.indices.push(index);
    else sharing.seats -= BigInt(minimum);
    if (lack <= 0n) return;
    cost += lack;
    small.push({ name, quota: formatFraction(shareAt(quotas, index)), minimum });
  });

  const { denominator } = gammaOf(sharing, quotas);
  const numerators = checked.units.map(({ minimum }) => BigInt(minimum) * denominator);
  for (const index of sharing.indices) numerators[index] = sharing.seats * (quotas.numerators[index] as bigint);
  const newQuotas = { numerators, denominator };
  const rounds = pinningRounds(checked.units, quotas, sharing);
  const { gamma, pinned } = rounds[0] as PinningRound;
  const costs = RULES.map((rule) => [rule, ruleCost({ ...checked, rule }, quotas)]);

  return {
    seats: checked.seats,
    small,
    cost: formatFraction({ numerator: cost, denominator: quotas.denominator }),
    gamma,
    belowQuota: pinned,
    ...boundOf(checked, newQuotas),
    rounds,
    units: checked.units.map(({ name }, index) => ({
      name,
      quota: formatFraction(shareAt(quotas, index)),
      newQuota: formatFraction(shareAt(newQuotas, index)),
    })),
    rules: Object.fromEntries(costs) as MinimumReport["rules"],
  };
}
