import { applicationsOf } from "../../../shared/kinds/placement/applications.ts";
import { place } from "../../../shared/kinds/placement/draw.ts";
import { type Listed, type PoolResult, randomnessOf } from "../../../shared/kinds/placement/numbers.ts";
import type { Applicant, PlacementProblem, Pool } from "../../../shared/kinds/placement/problem.ts";
import { counted, grouped } from "../../../shared/text.ts";
import { ordinal } from "../../wording/figures.ts";
import { demandOf } from "./preview.ts";
import { hasPriorities, hasWeights, named, priorityInWords, tierName } from "./words.ts";

/** What became of each applicant, and why. It repeats the draw, as an outcome holds the lists but not the reasons. */

/** An applicant's standing in one pool that they listed. */
export interface ChoiceCase {
  readonly pool: string;
  /** "not needed" means that they have a place in another pool, and are on neither of this one's lists. */
  readonly result: "placed" | "waiting" | "not needed";
  /** From 1, among those placed or on the waiting list. */
  readonly position: number | null;
  /** As announced, before any lift. */
  readonly tier: number;
  readonly lotteryNumber: number;
  /** How their family changed where they stand, in whole sentences. Empty if it did not. */
  readonly familyReason: string;
}

export interface ApplicantCase {
  /** Whether they got a place and, if not, where they wait. */
  readonly answer: string;
  readonly reasons: readonly string[];
  /** In the order of their choices. */
  readonly choices: readonly ChoiceCase[];
}

/** One pool's lists, arranged for looking people up. */
interface PoolLists extends PoolResult {
  readonly name: string;
  readonly applicants: number;
  /** Those placed, then those waiting; and where each applicant's index stands in that. */
  readonly all: readonly Listed[];
  readonly positions: ReadonlyMap<number, number>;
  /** The first member of each family among those placed, and among those waiting. */
  readonly firstPlaced: ReadonlyMap<number | null, Listed>;
  readonly firstWaiting: ReadonlyMap<number | null, Listed>;
  readonly wasPassedOver: ReadonlySet<number>;
}

function firstOfEachFamily(list: readonly Listed[]): Map<number | null, Listed> {
  const firsts = new Map<number | null, Listed>();
  for (const each of list) {
    if (each.applicant.family !== null && !firsts.has(each.applicant.family)) firsts.set(each.applicant.family, each);
  }
  return firsts;
}

export interface Cases {
  readonly pools: readonly PoolResult[];
  /** The case of the applicant at this index of the problem. */
  of(index: number): ApplicantCase;
}

function workOut(problem: PlacementProblem, seed: string): Cases {
  const { applicants, families, pools, rule } = problem;
  const applications = applicationsOf(problem);
  const results = place(problem, applications, randomnessOf(seed));
  const { firstChoices } = applications;
  const demand = demandOf(problem);
  const [namesPriority, namesWeight] = [hasPriorities(problem), hasWeights(problem)];
  // A reserved part of "Oak" is listed as "Oak, Low income", and counting it would not give the choice that was made.
  const names = new Set(pools.map(({ name }) => name));
  const isPart = ({ name }: Pool): boolean =>
    [...name.matchAll(/, /g)].some(({ index }) => names.has(name.slice(0, index)));
  const namesRank = rule === "by-choice" && !pools.some(isPart);

  /** The first member of each family to get a place, who is the one that lifts the others. */
  const lifters = new Map<number | null, { name: string; pool: number }>();
  for (const [pool, { placed }] of results.entries()) {
    for (const [family, { applicant }] of firstOfEachFamily(placed)) {
      if (!lifters.has(family)) lifters.set(family, { name: applicant.name, pool });
    }
  }

  const arranged: PoolLists[] = [];
  function listsOf(pool: number): PoolLists {
    if (arranged[pool]) return arranged[pool];
    const result = results[pool] as PoolResult;
    const all = result.placed.concat(result.waiting);
    const positions = new Map<number, number>();
    for (const [at, { index }] of all.entries()) positions.set(index, at);
    arranged[pool] = {
      ...result,
      name: (pools[pool] as Pool).name,
      applicants: demand[pool]?.applicants ?? 0,
      all,
      positions,
      firstPlaced: firstOfEachFamily(result.placed),
      firstWaiting: firstOfEachFamily(result.waiting),
      wasPassedOver: new Set(result.passedOver.map(({ index }) => index)),
    };
    return arranged[pool];
  }

  function claim({ tier, number }: Pick<Listed, "tier" | "number">): string {
    const priority = namesPriority ? `${priorityInWords(problem, tier)} and ` : "";
    return `${priority}lottery number ${grouped(number)}`;
  }

  /** The member who stood foremost, if the family was taken together and that was somebody else. */
  function foremost(firsts: PoolLists["firstPlaced"], { applicant }: Listed): Listed | undefined {
    const first = families?.lastPlace === "apart" ? undefined : firsts.get(applicant.family);
    return first?.applicant === applicant ? undefined : first;
  }

  function familyReasons(pool: number, own: Listed, announcedTier: number, isPlaced: boolean): string[] {
    const lists = listsOf(pool);
    const { name, family } = own.applicant;
    if (own.tier === 0) {
      const member = (lists.firstPlaced.get(family) as Listed).applicant.name;
      return [
        `${member}, of the same family, got a place there, but there was no room for ${name}, who therefore waits ahead of every priority.`,
      ];
    }
    const reasons: string[] = [];
    const lifter = lifters.get(family);
    if (lists.wasPassedOver.has(own.index)) {
      reasons.push("When their turn came, too few places were left for the whole family, so it was passed over.");
    }
    if (lifter && own.tier < announcedTier) {
      const lift = `${name} was lifted to ${named(tierName(problem, own.tier))} when ${lifter.name} got a place in ${named((pools[lifter.pool] as Pool).name)}.`;
      const tooLate = ` The places in ${named(lists.name)} were given out before the lift could count, so it counts only on the waiting list.`;
      reasons.push(lifter.pool < pool ? lift : lift + tooLate);
    }
    const leader = foremost(isPlaced ? lists.firstPlaced : lists.firstWaiting, own);
    if (leader) {
      reasons.push(
        `${name} ${isPlaced ? "was taken" : "waits"} together with ${leader.applicant.name}, of the same family, who had ${claim(leader)}.`,
      );
    }
    return reasons;
  }

  /** How far down a pool's order its places reached. */
  function cutoff(pool: number): string {
    const lists = listsOf(pool);
    const spilled = lists.places - (pools[pool] as Pool).places;
    const extra = spilled > 0 ? ` (${grouped(spilled)} of them left over from earlier pools)` : "";
    const size = `There ${lists.places === 1 ? "was" : "were"} ${counted(lists.places, "place")}${extra} and ${counted(lists.applicants, "applicant")}.`;
    const last = lists.placed.at(-1);
    if (!last || lists.placed.length < lists.places) return size;
    const leader = foremost(lists.firstPlaced, last);
    return `${size} The last place went to ${leader ? "a family" : "an applicant"} with ${claim(leader ?? last)}.`;
  }

  function answerOf(name: string, choices: readonly ChoiceCase[]): string {
    const won = choices.findIndex(({ result }) => result === "placed");
    const waits = choices
      .filter(({ result }) => result === "waiting")
      .map(({ pool, position }) => {
        return `${ordinal(position as number)} on the waiting list${pools.length > 1 ? ` for ${named(pool)}` : ""}`;
      });
    const waiting = waits.length > 1 ? `${waits.slice(0, -1).join(", ")}, and ${waits.at(-1)}` : waits[0];
    if (won < 0) return `${name} is ${waiting}.`;
    const where = pools.length > 1 ? ` in ${named((choices[won] as ChoiceCase).pool)}` : "";
    const rank = namesRank && choices.length > 1 ? `, their ${ordinal(won + 1)} choice` : "";
    return `${name} got a place${where}${rank}.${waiting ? ` They are also ${waiting}.` : ""}`;
  }

  function caseOf(index: number): ApplicantCase {
    const { name, weight } = applicants[index] as Applicant;
    const choices: ChoiceCase[] = [];
    const reasons = namesWeight ? [`${name} had a weight of ${grouped(weight)}.`] : [];
    for (let each = firstChoices[index] ?? null; each; each = each.next) {
      const lists = listsOf(each.pool);
      const at = lists.positions.get(index);
      const standing = { pool: lists.name, tier: each.tier, lotteryNumber: each.number };
      if (at === undefined) {
        choices.push({ ...standing, result: "not needed", position: null, familyReason: "" });
        continue;
      }
      const isPlaced = at < lists.placed.length;
      const position = 1 + (isPlaced ? at : at - lists.placed.length);
      const familyReason = familyReasons(each.pool, lists.all[at] as Listed, each.tier, isPlaced).join(" ");
      choices.push({ ...standing, result: isPlaced ? "placed" : "waiting", position, familyReason });
      const had = `${pools.length > 1 ? `In ${named(lists.name)}, ` : ""}${name} had ${claim(each)}.`;
      reasons.push([had, familyReason, cutoff(each.pool)].filter(Boolean).join(" "));
    }
    return { answer: answerOf(name, choices), reasons, choices };
  }

  return { pools: results, of: caseOf };
}

const latest = new WeakMap<PlacementProblem, { seed: string; cases: Cases }>();

/** A page asks for the lists and for the sentences, and the draw is repeated only once for both. */
export function casesOf(problem: PlacementProblem, seed: string): Cases {
  const known = latest.get(problem);
  if (known?.seed === seed) return known.cases;
  const cases = workOut(problem, seed);
  latest.set(problem, { seed, cases });
  return cases;
}
