import { taggedHash } from "../../../shared/crypto/hash.ts";
import { type Application, type Applications, applicationsOf } from "../../../shared/kinds/placement/applications.ts";
import { place } from "../../../shared/kinds/placement/draw.ts";
import type { PoolResult, Randomness } from "../../../shared/kinds/placement/numbers.ts";
import type { PlacementProblem, Pool } from "../../../shared/kinds/placement/problem.ts";

/**
 * The applicants' chances, for a preview or a page. They are exact where counting gives them. Otherwise the real rules
 * are run on trial numbers from a fixed seed, so one problem always shows the same estimates. They decide nothing.
 */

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

export interface Chances extends Grouping {
  /** How many trial draws the estimates come from; 0 if every chance is exact. */
  readonly trials: number;
}

/** The trials handle about this many applications in all, which bounds their time without looking at a clock. */
const WORK = 2_000_000;
const MOST_TRIALS = 4_000;
/** With more different weights than this, weights within a factor of two are grouped. */
const MOST_WEIGHTS = 24;

/** Quick numbers for trials: the generator sfc32, started from a hash. A real draw never uses them. */
function trialRandomness(trial: number): Randomness {
  const seed = taggedHash("estimate", trial);
  let [a, b, c, d] = [0, 8, 16, 24].map((at) => Number.parseInt(seed.slice(at, at + 8), 16)) as [
    number,
    number,
    number,
    number,
  ];
  const next = (): number => {
    const sum = (a + b + d) | 0;
    d = (d + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + sum) | 0;
    return sum >>> 0;
  };
  return {
    ball: (_drum, _k, balls) => (next() * 2 ** 21 + (next() >>> 11)) % balls,
    ticket: () => next().toString(16).padStart(8, "0"),
  };
}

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

interface Grouping {
  readonly groups: readonly Group[];
  /** The group of the applicant at an index, in a pool where they have this tier. */
  groupOf(index: number, pool: number, tier: number): Group;
}

function groupsOf(problem: PlacementProblem, { firstChoices }: Applications): Grouping {
  const families = sharedFamilies(problem);
  const bandOf = weightBands(problem);
  const root = new Branch();
  const groups: Group[] = [];

  /** Counts an applicant into the group for their applications from `first` up to, but not including, `end`. */
  function join(start: Branch, first: Application, end: Application | null): Branch {
    const { weight, family } = first.applicant;
    let branch = start;
    for (let each: Application | null = first; each && each !== end; each = each.next)
      branch = branch.at(each.pool).at(each.tier);
    if (!branch.group) {
      const own: Application[] = [];
      for (let each: Application | null = first; each && each !== end; each = each.next) own.push(each);
      branch.group = {
        pools: own.map(({ pool }) => pool),
        tiers: own.map(({ tier }) => tier),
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
  const branches = firstChoices.map((first) => {
    const start = root.at(bandOf(first.applicant.weight)).at(Number(families.has(first.applicant.family)));
    if (isInTurn) return join(start, first, null);
    for (let each: Application | null = first; each; each = each.next) join(start, each, each.next);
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

function headcount(groups: readonly Group[]): number {
  return groups.reduce((total, group) => total + group.applicants, 0);
}

/** Fills in the chances that need no trials. */
function countExactly(problem: PlacementProblem, { firstChoices }: Applications, groups: readonly Group[]): void {
  const spilledInto = new Set(problem.pools.map((pool) => pool.spill));
  const sharesApplicants = problem.pools.map(() => false);
  for (const first of firstChoices) {
    for (let each = first.next && first; each; each = each.next) sharesApplicants[each.pool] = true;
  }
  const inPool = problem.pools.map((): Group[] => []);
  for (const group of groups) for (const pool of group.pools) inPool[pool]?.push(group);
  const settle = (group: Group, wins: number, tries: number) => Object.assign(group, { wins, tries, isExact: true });

  for (const [pool, own] of inPool.entries()) {
    const { name, places } = problem.pools[pool] as Pool;
    if (headcount(own) <= places) {
      for (const group of own) settle(group, 1, 1);
      continue;
    }
    // With families, somebody of a worse priority can be taken first.
    if (own.some((group) => group.inFamily)) continue;
    const standsAlone = !spilledInto.has(name) && !sharesApplicants[pool];
    const byTier = new Map<number, Group[]>();
    for (const group of own) {
      const tier = group.tiers[group.pools.indexOf(pool)] as number;
      if (!byTier.get(tier)?.push(group)) byTier.set(tier, [group]);
    }
    let left = places;
    for (const [, rivals] of [...byTier].sort(([a], [b]) => a - b)) {
      const applicants = headcount(rivals);
      const areAlike = rivals.length === 1 && rivals.every((group) => group.lightest === group.heaviest);
      for (const group of rivals) {
        if (applicants <= left) settle(group, 1, 1);
        else if (standsAlone && (areAlike || left === 0)) settle(group, left, applicants);
      }
      left = Math.max(0, left - applicants);
    }
  }
}

export function estimateChances(problem: PlacementProblem, mostTrials: number): Chances {
  const applications = applicationsOf(problem);
  const { groups, groupOf } = groupsOf(problem, applications);
  countExactly(problem, applications, groups);
  if (groups.every((group) => group.isExact)) return { groups, groupOf, trials: 0 };

  const size = problem.applicants.reduce((total, { choices }) => total + choices.length, problem.pools.length);
  const trials = Math.max(1, Math.min(mostTrials, Math.floor(WORK / size)));
  function tally({ placed, waiting }: PoolResult, pool: number): void {
    for (const { index, tier } of placed) {
      const group = groupOf(index, pool, tier);
      if (!group.isExact) group.wins++;
    }
    if (problem.rule === "in-turn") return;
    for (const { index, tier } of placed.concat(waiting)) {
      const group = groupOf(index, pool, tier);
      if (!group.isExact) group.tries++;
    }
  }
  for (let trial = 0; trial < trials; trial++) place(problem, applications, trialRandomness(trial)).forEach(tally);
  for (const group of groups) if (problem.rule === "in-turn" && !group.isExact) group.tries = group.applicants * trials;
  return { groups, groupOf, trials };
}

const known = new WeakMap<PlacementProblem, Chances>();

export function chancesOf(problem: PlacementProblem): Chances {
  if (!known.has(problem)) known.set(problem, estimateChances(problem, MOST_TRIALS));
  return known.get(problem) as Chances;
}
