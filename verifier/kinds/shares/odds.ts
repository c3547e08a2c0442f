import {
  expectedAt,
  gammaOf,
  type SharesProblem,
  type SharesUnit,
  totalSize,
} from "../../../shared/kinds/shares/expected.ts";
import { isSample } from "../../../shared/kinds/shares/rules.ts";
import { type Fraction, fractionalPart, type Shares, shareAt } from "../../../shared/lottery/fraction.ts";
import { grouped } from "../../../shared/text.ts";

/** The chances of every unit and every group, as data. They are for display: nothing here decides an outcome. */

export interface Share {
  readonly expected: Fraction;
  /** It gets these seats or one more. */
  readonly sure: bigint;
  /** Of one more. */
  readonly chance: Fraction;
}

export interface UnitShare extends SharesUnit, Share {
  /** Its seats in plain proportion to size, before any minimum or maximum. */
  readonly quota: Fraction;
}

export interface GroupShare extends Share {
  /** Its own name, after those of the wider groups that it lies in. */
  readonly path: readonly string[];
  /** Its units, as places in the problem. */
  readonly members: readonly number[];
  readonly size: bigint;
}

export interface SharesOdds {
  readonly isSample: boolean;
  readonly length: number;
  /** How many groups each unit is in. */
  readonly levels: number;
  /** Whether the sizes say anything that the chances do not. */
  readonly hasSizes: boolean;
  readonly expected: Shares;
  /** Made on demand, as there may be a million. */
  unit(index: number): UnitShare;
  /** Every group at every level, each followed by those inside it, in the order in which the problem names them. */
  groups(): readonly GroupShare[];
}

/** Whether the sizes are themselves chances, under a measure such as "Chance in 100". */
export function hasGivenChances(problem: SharesProblem): boolean {
  return /^Chance in [\d,]+$/.test(problem.measure) && isSample(problem);
}

function shareOf(expected: Fraction): Share {
  return { expected, sure: expected.numerator / expected.denominator, chance: fractionalPart(expected) };
}

/** The members, which are indices of units, under the names of their groups at one level. Level 0 is the widest. */
function byGroup(units: readonly SharesUnit[], members: readonly number[], level: number): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (const index of members) {
    const name = (units[index] as SharesUnit).groups[level] as string;
    const group = groups.get(name);
    if (group) group.push(index);
    else groups.set(name, [index]);
  }
  return groups;
}

function* groupsIn(
  units: readonly SharesUnit[],
  expected: Shares,
  within: Pick<GroupShare, "path" | "members">,
): Generator<GroupShare> {
  if (within.path.length === units[0]?.groups.length) return;
  for (const [name, members] of byGroup(units, within.members, within.path.length)) {
    let [numerator, size] = [0n, 0n];
    for (const index of members) {
      numerator += expected.numerators[index] as bigint;
      size += BigInt((units[index] as SharesUnit).size);
    }
    const group = { path: [...within.path, name], members, size };
    yield { ...group, ...shareOf({ numerator, denominator: expected.denominator }) };
    yield* groupsIn(units, expected, group);
  }
}

export function sharesOdds(problem: SharesProblem): SharesOdds {
  const { seats, units } = problem;
  const first = units[0] as SharesUnit;
  const [gamma, total] = [gammaOf(problem), totalSize(units)];
  let expected: Shares | undefined;
  let groups: GroupShare[] | undefined;
  return {
    isSample: isSample(problem),
    length: units.length,
    levels: first.groups.length,
    hasSizes: !hasGivenChances(problem) && units.some(({ size }) => size !== first.size),
    get expected() {
      expected ??= expectedAt(units, gamma);
      return expected;
    },
    unit(index) {
      const unit = units[index] as SharesUnit;
      const quota = { numerator: BigInt(seats) * BigInt(unit.size), denominator: total };
      return { ...unit, ...shareOf(shareAt(expectedAt([unit], gamma), 0)), quota };
    },
    groups() {
      groups ??= [...groupsIn(units, this.expected, { path: [], members: [...units.keys()] })];
      return groups;
    },
  };
}

/** "Antwerp / Mechelen". */
export function pathText(path: readonly string[]): string {
  return path.join(" / ");
}

/** What it is certain to get: "7", or "7 or 8". */
export function promised({ sure, chance }: Share): string {
  return chance.numerator === 0n ? grouped(sure) : `${grouped(sure)} or ${grouped(sure + 1n)}`;
}

/** The bound that decides a unit's share, if one does. */
export function heldAt({ expected, minimum, maximum, quota }: UnitShare): "minimum" | "maximum" | null {
  const isAt = (bound: number | null): boolean =>
    bound !== null && expected.numerator === BigInt(bound) * expected.denominator;
  if (minimum === maximum) return quota.numerator > BigInt(minimum) * quota.denominator ? "maximum" : "minimum";
  if (isAt(maximum)) return "maximum";
  return minimum > 0 && isAt(minimum) ? "minimum" : null;
}

/** A group's seats in an outcome. */
export function seatsOfMembers({ members }: GroupShare, seatsOf: (index: number) => number): number {
  return members.reduce((total, index) => total + seatsOf(index), 0);
}
