import { quotasOf, type Unit } from "../../shared/kinds/apportionment/expected.ts";
import { parseApportionment } from "../../shared/kinds/apportionment/rules.ts";
import { expectedShares } from "../../shared/kinds/shares/expected.ts";
import { formatFraction, type Shares, shareAt } from "../../shared/lottery/fraction.ts";
import { approximate, type Exact, expectedIfFeasible } from "./exact.ts";
import { type Method, type MethodResult, methodNamed, methodResult, methodsNamed, seatRanges } from "./fixed.ts";
import { type GroupViolation, groupsOf, groupViolations } from "./group-quotas.ts";
import { allocateWithin } from "./maximums.ts";
import { maximumOf, parseSeats, type SeatsProblem, unbounded } from "./seats-problem.ts";
import type { Allocation } from "./select.ts";

/** The fixed methods beside the lottery. */

export interface QuotaViolation {
  name: string;
  seats: number;
  /** Below the lower quota, or above the upper. */
  side: "below" | "above";
  /** `minimum` if the unit's own minimum leaves no choice; `tie` if it happens only when a tie falls one way. */
  cause: "method" | "minimum" | "tie";
}

export interface MethodAnalysis extends MethodResult {
  /** For the kind `shares`, the quota that counts here is the unit's expected seats, which keep its bounds. */
  violations: QuotaViolation[];
  /** Only for a problem with groups. */
  groupViolations?: GroupViolation[];
  /**
   * The smallest third of the units' seats per head, over the largest third's, less 1: 0.05 means that the small
   * get 5% more. Units with no people, or a quota outside their bounds, are left out. Null if there is no such ratio.
   */
  bias: number | null;
}

export interface MethodsReport {
  seats: number;
  /** `expected` is null when the lottery cannot be drawn under the problem's rule. */
  units: { name: string; quota: Exact; expected: Exact | null }[];
  methods: Partial<Record<Method, MethodAnalysis>>;
  lottery: { rule: SeatsProblem["rule"]; feasible: boolean; bias: number | null };
}

function violationsOf({ units }: SeatsProblem, quotas: Shares, allocation: Allocation): QuotaViolation[] {
  const { least, most } = seatRanges(allocation);
  return units.flatMap(({ name, minimum }, index): QuotaViolation[] => {
    const { numerator, denominator } = shareAt(quotas, index);
    const lower = Number(numerator / denominator);
    const upper = numerator % denominator === 0n ? lower : lower + 1;
    const [fewest, greatest] = [least[index] as number, most[index] as number];
    if (fewest < lower) return [{ name, seats: fewest, side: "below", cause: greatest < lower ? "method" : "tie" }];
    if (greatest <= upper) return [];
    const cause = greatest === minimum ? "minimum" : fewest > upper ? "method" : "tie";
    return [{ name, seats: greatest, side: "above", cause }];
  });
}

/** The bias of any seats for this problem. Units of equal size fall in the same third, so row order plays no part. */
function biasMeter(problem: SeatsProblem, quotas: Shares): (seats: Shares) => number | null {
  const { units } = unbounded(problem);
  const people = (index: number): number => (units[index] as Unit).population;
  const measured = units.flatMap(({ minimum, population }, index) => {
    const [quota, maximum] = [quotas.numerators[index] as bigint, maximumOf(problem, index)];
    const isFree =
      quota >= BigInt(minimum) * quotas.denominator &&
      (maximum === null || quota <= BigInt(maximum) * quotas.denominator);
    return population > 0 && isFree ? [index] : [];
  });
  const sizes = Float64Array.from(measured, people).sort();
  const third = Math.max(1, Math.floor(sizes.length / 3));
  const [smallUpTo = 0, largeFrom = 0] = [sizes[third - 1], sizes.at(-third)];
  const small = measured.filter((index) => people(index) <= smallUpTo);
  const large = measured.filter((index) => people(index) >= largeFrom);
  const total = (shares: Shares, group: readonly number[]): bigint =>
    group.reduce((all, index) => all + (shares.numerators[index] as bigint), 0n);

  return (seats) => {
    const denominator = total(seats, large) * total(quotas, small);
    if (smallUpTo === largeFrom || denominator === 0n) return null;
    return approximate({ numerator: total(seats, small) * total(quotas, large), denominator }) - 1;
  };
}

/** Seats, with those in a tie shared evenly among the tied. */
function evenShares(allocation: Allocation): Shares {
  const denominator = BigInt(allocation.tied.length || 1);
  const numerators = seatRanges(allocation).least.map((seats) => BigInt(seats) * denominator);
  for (const index of allocation.tied) numerators[index] = (numerators[index] as bigint) + BigInt(allocation.contested);
  return { numerators, denominator };
}

/**
 * The seats that one fixed method gives, in exact arithmetic. Minimums and maximums are kept; the problem's rule and
 * its groups play no part.
 * @param method Adams, Dean, Hill, Webster, Jefferson or Hamilton, or another name of one, such as D'Hondt.
 * @throws an Error with a `code` if the problem is invalid or the method unknown.
 */
export function apportion(problem: SeatsProblem, method: string): MethodResult {
  const checked = parseSeats(problem, parseApportionment);
  return methodResult(checked, allocateWithin(checked, methodNamed(method)));
}

/**
 * What `allot analyze methods --json` prints: each fixed method's seats, ties, quota violations and bias.
 * @param methods names as for `apportion`; all six by default.
 * @throws an Error with a `code` if the problem is invalid or a method unknown.
 */
export function compareMethods(problem: SeatsProblem, methods?: readonly string[]): MethodsReport {
  const checked = parseSeats(problem, parseApportionment);
  const quotas = quotasOf(unbounded(checked));
  const expected = checked.kind === "shares" ? expectedShares(checked) : expectedIfFeasible(checked);
  const groups = groupsOf(checked);
  const biasOf = biasMeter(checked, quotas);
  const analyze = (method: Method): MethodAnalysis => {
    const allocation = allocateWithin(checked, method);
    const violations = violationsOf(checked, (checked.kind === "shares" && expected) || quotas, allocation);
    return {
      ...methodResult(checked, allocation),
      violations,
      bias: biasOf(evenShares(allocation)),
      ...(groups.length > 0 && { groupViolations: groupViolations(groups, allocation) }),
    };
  };
  return {
    seats: checked.seats,
    methods: Object.fromEntries(methodsNamed(methods).map((method) => [method, analyze(method)])),
    lottery: { rule: checked.rule, feasible: expected !== null, bias: expected && biasOf(expected) },
    units: checked.units.map(({ name }, index) => ({
      name,
      quota: formatFraction(shareAt(quotas, index)),
      expected: expected && formatFraction(shareAt(expected, index)),
    })),
  };
}
