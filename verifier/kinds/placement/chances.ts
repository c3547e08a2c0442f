import { taggedHash } from "../../../shared/crypto/hash.ts";
import { applicationsOf } from "../../../shared/kinds/placement/applications.ts";
import { place } from "../../../shared/kinds/placement/draw.ts";
import type { PoolResult, Randomness } from "../../../shared/kinds/placement/numbers.ts";
import type { Applicant, PlacementProblem, Pool } from "../../../shared/kinds/placement/problem.ts";
import { type Group, type Grouping, groupsOf } from "./groups.ts";

/**
 * The applicants' chances, for a preview or a page. They are exact where counting gives them. Otherwise the real rules
 * are run on trial numbers from a fixed seed, so one problem always shows the same estimates. They decide nothing.
 */

export interface Chances extends Grouping {
  /** How many trial draws the estimates come from; 0 if every chance is exact. */
  readonly trials: number;
  /** The trials are among one in so many of the applicants, for as small a share of the places. Usually 1. */
  readonly oneIn: number;
}

/** The trials handle about this many choices in all, which bounds their time without looking at a clock. */
const WORK = 2_000_000;
/** Each pool counts as so many choices. */
const POOL_WORK = 8;
const MOST_TRIALS = 4_000;
/** A problem with several times this many choices is tried on a sample, if each pool keeps enough of its places. */
const SAMPLED_CHOICES = 250_000;
const ENOUGH_PLACES = 500;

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

function headcount(groups: readonly Group[]): number {
  return groups.reduce((total, group) => total + group.applicants, 0);
}

/** Fills in the chances that need no trials. */
function countExactly(problem: PlacementProblem, groups: readonly Group[]): void {
  const spilledInto = new Set(problem.pools.map((pool) => pool.spill));
  const sharesApplicants = new Set<string>();
  for (const { choices } of problem.applicants) {
    if (choices.length > 1) for (const { pool } of choices) sharesApplicants.add(pool);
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
    const standsAlone = !spilledInto.has(name) && !sharesApplicants.has(name);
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

/** A smaller problem with the same chances, and the index that each of its applicants has in the whole. */
function sampleOf(
  problem: PlacementProblem,
  choices: number,
): { sample: PlacementProblem; indices: number[]; oneIn: number } {
  const { applicants, families, pools } = problem;
  const fewest = pools.reduce((least, { places }) => Math.min(least, places || least), Number.POSITIVE_INFINITY);
  // A sample would break up families.
  const oneIn = families ? 1 : Math.max(1, Math.floor(Math.min(choices / SAMPLED_CHOICES, fewest / ENOUGH_PLACES)));
  const { ball } = trialRandomness(-1);
  const indices = [...applicants.keys()].filter(() => ball(0, 0, oneIn) === 0);
  const share = indices.length / applicants.length;
  const sample = {
    ...problem,
    applicants: indices.map((index) => applicants[index] as Applicant),
    pools: pools.map((pool) => ({ ...pool, places: Math.round(pool.places * share) })),
  };
  return { sample, indices, oneIn };
}

export function estimateChances(problem: PlacementProblem, mostTrials: number): Chances {
  const { groups, groupOf } = groupsOf(problem);
  countExactly(problem, groups);
  if (groups.every((group) => group.isExact)) return { groups, groupOf, trials: 0, oneIn: 1 };

  const choices = problem.applicants.reduce((total, each) => total + each.choices.length, 0);
  const trials = Math.max(1, Math.min(mostTrials, Math.floor(WORK / (choices + POOL_WORK * problem.pools.length))));
  const { sample, indices, oneIn } = sampleOf(problem, choices);
  const applications = applicationsOf(sample);

  function add(
    field: "wins" | "tries",
    { index, tier }: { index: number; tier: number },
    pool: number,
    amount = 1,
  ): void {
    const group = groupOf(indices[index] as number, pool, tier);
    if (!group.isExact) group[field] += amount;
  }
  function tally({ placed, waiting }: PoolResult, pool: number): void {
    for (const each of placed) add("wins", each, pool);
    if (problem.rule === "by-choice") for (const each of placed.concat(waiting)) add("tries", each, pool);
  }
  for (let trial = 0; trial < trials; trial++) place(sample, applications, trialRandomness(trial)).forEach(tally);
  if (problem.rule === "in-turn")
    for (const first of applications.firstChoices) add("tries", first, first.pool, trials);
  return { groups, groupOf, trials, oneIn };
}

const known = new WeakMap<PlacementProblem, Chances>();

export function chancesOf(problem: PlacementProblem): Chances {
  if (!known.has(problem)) known.set(problem, estimateChances(problem, MOST_TRIALS));
  return known.get(problem) as Chances;
}
