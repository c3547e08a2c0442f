import {
  type Applicant,
  type Choice,
  type PlacementProblem,
  poolPositions,
} from "../../../shared/kinds/placement/problem.ts";

/** Sorts applicants into the rows of the table of chances. */

/** Applicants who are alike in pool, priority and weight. */
export interface Group {
  /**
   * Under `in-turn`, all the pools that they are in, and the chance is of a place in any of them. Under `by-choice`,
   * one pool, and the chance is that it keeps an applicant who asks: one who got no better choice.
   */
  readonly pools: readonly number[];
  /** Their tier in each of those. */
  readonly tiers: readonly number[];
  /** Whether somebody else of their family has applied. */
  readonly inFamily: boolean;
  lightest: number;
  heaviest: number;
  applicants: number;
  /** The chance is `wins` out of `tries`. `tries` is 0 if nobody of the group asked in any trial. */
  wins: number;
  tries: number;
  isExact: boolean;
}

/** With more different weights than this, weights within a factor of two are grouped. */
const MOST_WEIGHTS = 24;

/** The families that have more than one applicant. */
function sharedFamilies({ applicants }: PlacementProblem): Set<number | null> {
  const [seen, shared] = [new Set<number>(), new Set<number | null>()];
  for (const { family } of applicants) if (family !== null) (seen.has(family) ? shared : seen).add(family);
  return shared;
}

function weightBands({ applicants }: PlacementProblem): (weight: number) => number {
  const weights = new Set<number>();
  for (const { weight } of applicants) if (weights.add(weight).size > MOST_WEIGHTS) return Math.clz32;
  return (weight) => weight;
}

/** A tree in which a path of numbers leads to a group. It is quicker than making a key of text for each applicant. */
class Branch {
  group: Group | null = null;
  #branches: Map<number, Branch> | null = null;

  at(step: number): Branch {
    this.#branches ??= new Map();
    const known = this.#branches.get(step);
    return known ?? (this.#branches.set(step, new Branch()).get(step) as Branch);
  }
}

/** By the last pool, which is the open one where places are reserved; then by priority; then the heaviest first. */
function inReadingOrder(a: Group, b: Group): number {
  const last = (list: readonly number[]): number => list.at(-1) as number;
  return (
    last(a.pools) - last(b.pools) ||
    last(a.tiers) - last(b.tiers) ||
    b.pools.length - a.pools.length ||
    (a.pools[0] as number) - (b.pools[0] as number) ||
    b.heaviest - a.heaviest ||
    Number(b.inFamily) - Number(a.inFamily)
  );
}

export interface Grouping {
  readonly groups: readonly Group[];
  /** The group of the applicant at an index, in a pool where they have this tier. */
  groupOf(index: number, pool: number, tier: number): Group;
}

export function groupsOf(problem: PlacementProblem): Grouping {
  const families = sharedFamilies(problem);
  const bandOf = weightBands(problem);
  const positions = poolPositions(problem.pools);
  const positionOf = ({ pool }: Choice): number => positions.get(pool) as number;
  const root = new Branch();
  const groups: Group[] = [];

  /** Counts an applicant into the group for these of their choices. */
  function join(start: Branch, { weight, family }: Applicant, choices: readonly Choice[]): Branch {
    const branch = choices.reduce((from, choice) => from.at(positionOf(choice)).at(choice.tier), start);
    if (!branch.group) {
      branch.group = {
        pools: choices.map(positionOf),
        tiers: choices.map(({ tier }) => tier),
        inFamily: families.has(family),
        lightest: weight,
        heaviest: weight,
        applicants: 0,
        wins: 0,
        tries: 0,
        isExact: false,
      };
      groups.push(branch.group);
    }
    branch.group.applicants++;
    branch.group.lightest = Math.min(branch.group.lightest, weight);
    branch.group.heaviest = Math.max(branch.group.heaviest, weight);
    return branch;
  }

  const isInTurn = problem.rule === "in-turn";
  const branches = problem.applicants.map((applicant) => {
    const start = root.at(bandOf(applicant.weight)).at(Number(families.has(applicant.family)));
    if (isInTurn) return join(start, applicant, applicant.choices);
    for (const choice of applicant.choices) join(start, applicant, [choice]);
    return start;
  });
  return {
    groups: groups.sort(inReadingOrder),
    groupOf(index, pool, tier) {
      const branch = branches[index] as Branch;
      return (isInTurn ? branch : branch.at(pool).at(tier)).group as Group;
    },
  };
}
