import type { Application } from "./applications.ts";
import { byTier, type Listed, type PoolResult } from "./numbers.ts";
import { type Families, type PlacementProblem, poolPositions } from "./problem.ts";

/** The rule `in-turn` (protocol §3): the pools are filled one after another, each from the head of its queue. */

/** Goes through a pool's order a party at a time: one applicant, or a family that has moved up to its foremost member. */
function* partiesOf(inOrder: readonly Listed[], families: Families | null): Generator<readonly Listed[]> {
  const members = new Map<number | null, Listed[]>();
  for (const each of families && families.lastPlace !== "apart" ? inOrder : []) {
    const { family } = each.applicant;
    if (members.has(family)) members.get(family)?.push(each);
    else if (family !== null) members.set(family, [each]);
  }
  for (const each of inOrder) {
    const party = members.size === 0 ? undefined : members.get(each.applicant.family);
    if (!party) yield [each];
    else if (party[0] === each) yield party;
  }
}

/** Goes down a queue while a place is left. */
function fill(
  places: number,
  queue: Iterable<readonly Listed[]>,
  families: Families | null,
): Omit<PoolResult, "waiting"> {
  const placed: Listed[] = [];
  const passedOver: Listed[] = [];
  for (const party of queue) {
    const left = places - placed.length;
    if (left <= 0) break;
    const fitting = families?.lastPlace === "overfill" ? party : party.slice(0, left);
    if (fitting.length < party.length && families?.lastPlace === "skip")
      for (const each of party) passedOver.push(each);
    else for (const each of fitting) placed.push(each);
  }
  return { places, placed, passedOver };
}

/** `lines` has each pool's applications, in the order of their lottery numbers. */
export function placeInTurn(problem: PlacementProblem, lines: readonly (readonly Application[])[]): PoolResult[] {
  const { applicants, families, pools } = problem;
  const hasPlace = new Uint8Array(applicants.length);
  /** For each family with a place, the pools in which it has one. */
  const familyPools = new Map<number | null, Set<number>>();

  /** The application with the tier that counts now, given who in the family has a place. */
  function lifted(application: Application): Listed {
    const placedIn = families && familyPools.get(application.applicant.family);
    if (!placedIn) return application;
    const { applicant, index, number, pool, tier } = application;
    const joinsFamily = placedIn.has(pool) && families.lastPlace !== "apart";
    return { applicant, index, number, tier: joinsFamily ? 0 : Math.min(tier, families.tier ?? tier) };
  }

  /** Those who list the pool and have no place yet. */
  function queueOf(pool: number): Iterable<readonly Listed[]> {
    const unplaced = (lines[pool] as Application[]).filter(({ index }) => !hasPlace[index]);
    return partiesOf(byTier(unplaced.map(lifted)), families);
  }

  const positions = poolPositions(pools);
  const spilledInto = pools.map(() => 0);
  const filled = pools.map(({ places, spill }, pool) => {
    const result = fill(places + (spilledInto[pool] as number), queueOf(pool), families);
    for (const { applicant, index } of result.placed) {
      hasPlace[index] = 1;
      const { family } = applicant;
      if (family !== null) familyPools.set(family, (familyPools.get(family) ?? new Set<number>()).add(pool));
    }
    if (spill !== null) {
      const later = positions.get(spill) as number;
      spilledInto[later] = (spilledInto[later] as number) + Math.max(0, result.places - result.placed.length);
    }
    return result;
  });

  // The waiting lists are made last, so that they count the places that families won in later pools.
  return filled.map(({ places, placed, passedOver }, pool) => {
    const waiting: Listed[] = [];
    for (const party of queueOf(pool)) for (const each of party) waiting.push(each);
    return { places, placed, waiting, passedOver };
  });
}
