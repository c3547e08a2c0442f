import type { Application, Applications } from "./applications.ts";
import { type Listed, type PoolResult, poolOrder, type Randomness } from "./numbers.ts";
import { type Families, type PlacementProblem, poolPositions } from "./problem.ts";

/** The rule `in-turn` (protocol §3): the pools are filled one after another, each from the head of its queue. */

/** Those of one family who stand together in a queue, or one applicant alone. */
type Party = Listed[];

/** Moves each family's members up to stand just behind the foremost of them. */
function partiesOf(inOrder: readonly Listed[], families: Families | null): Party[] {
  const parties: Party[] = [];
  const byFamily = new Map<number, Party>();
  for (const each of inOrder) {
    const family = families?.lastPlace === "apart" ? null : each.applicant.family;
    const party = family === null ? undefined : byFamily.get(family);
    if (party) party.push(each);
    else {
      parties.push([each]);
      if (family !== null) byFamily.set(family, parties.at(-1) as Party);
    }
  }
  return parties;
}

/** Goes down a queue while a place is left. */
function fill(places: number, queue: readonly Party[], families: Families | null): Omit<PoolResult, "waiting"> {
  const placed: Listed[] = [];
  const passedOver: Party[] = [];
  for (const party of queue) {
    const left = places - placed.length;
    if (left <= 0) break;
    const fitting = families?.lastPlace === "overfill" ? party : party.slice(0, left);
    if (fitting.length < party.length && families?.lastPlace === "skip") passedOver.push(party);
    else for (const member of fitting) placed.push(member);
  }
  return { places, placed, passedOver: passedOver.flat() };
}

export function placeInTurn(problem: PlacementProblem, { byPool }: Applications, randomness: Randomness): PoolResult[] {
  const { applicants, families, pools } = problem;
  const order = poolOrder(randomness);
  const hasPlace = applicants.map(() => false);
  /** For each family with a place, the pools in which it has one. */
  const familyPools = new Map<number, Set<number>>();

  /** The application with the tier that counts now, given who in the family has a place. */
  function lifted(application: Application): Listed {
    const { applicant, pool, tier } = application;
    const placedIn = applicant.family === null ? undefined : familyPools.get(applicant.family);
    if (!families || !placedIn) return application;
    if (placedIn.has(pool) && families.lastPlace !== "apart") return { ...application, tier: 0 };
    return { ...application, tier: Math.min(tier, families.tier ?? tier) };
  }

  /** Those who list the pool and have no place yet. */
  function queueOf(pool: number): Party[] {
    const unplaced = (byPool[pool] as Application[]).filter(({ index }) => !hasPlace[index]);
    return partiesOf(unplaced.map(lifted).sort(order), families);
  }

  const positions = poolPositions(pools);
  const spilledInto = pools.map(() => 0);
  const filled = pools.map((each, pool) => {
    const result = fill(each.places + (spilledInto[pool] as number), queueOf(pool), families);
    for (const { applicant, index } of result.placed) {
      hasPlace[index] = true;
      const { family } = applicant;
      if (family !== null) familyPools.set(family, (familyPools.get(family) ?? new Set<number>()).add(pool));
    }
    if (each.spill !== null) {
      const later = positions.get(each.spill) as number;
      spilledInto[later] = (spilledInto[later] as number) + Math.max(0, result.places - result.placed.length);
    }
    return result;
  });
  // The waiting lists are made last, so that they count the places that families won in later pools.
  return filled.map((result, pool) => ({ ...result, waiting: queueOf(pool).flat() }));
}
