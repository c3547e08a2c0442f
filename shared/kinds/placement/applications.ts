import { type Applicant, type Choice, type PlacementProblem, type Pool, poolPositions } from "./problem.ts";

/** One applicant's choice of one pool. */
export interface Application {
  readonly applicant: Applicant;
  /** The applicant's and the pool's positions in the problem. */
  readonly index: number;
  readonly pool: number;
  readonly tier: number;
  /** The same applicant's next choice. */
  readonly next: Application | null;
  /** Another application that gets the same lottery number: the applicant's own, or one of their family's. */
  sameNumber: Application | null;
  /** The applicant's lottery number in this pool's drum, once that is drawn. */
  number: number;
  /** Where it stands in the pool's order, from 0, once `by-choice` has made that order. */
  position: number;
}

/**
 * Those with balls in one drum, in the order in which they first appear among the applicants. A holder is an applicant,
 * or a family that has one ticket.
 */
export interface Holders {
  readonly weights: number[];
  /** Each holder's first application to a pool that uses this drum. */
  readonly firsts: Application[];
}

/** A problem's choices, arranged for the draw. None of this depends on the seed. */
export interface Applications {
  /** One for each applicant, in their order. */
  readonly firstChoices: readonly Application[];
  readonly drums: ReadonlyMap<number, Holders>;
}

function linked(applicant: Applicant, index: number, positions: ReadonlyMap<string, number>): Application {
  return applicant.choices.reduceRight((next: Application | null, { pool, tier }: Choice) => {
    return {
      applicant,
      index,
      pool: positions.get(pool) as number,
      tier,
      next,
      sameNumber: null,
      number: 0,
      position: 0,
    };
  }, null) as Application;
}

export function applicationsOf({ applicants, families, pools }: PlacementProblem): Applications {
  const positions = poolPositions(pools);
  const firstChoices = applicants.map((applicant, index) => linked(applicant, index, positions));
  const drums = new Map(pools.map(({ drum }): [number, Holders] => [drum, { weights: [], firsts: [] }]));
  const familyHolders = new Map<string, number>();

  for (const first of firstChoices) {
    const { weight } = first.applicant;
    const family = families?.tickets === "one" ? first.applicant.family : null;
    for (let application: Application | null = first; application; application = application.next) {
      const { drum } = pools[application.pool] as Pool;
      const { weights, firsts } = drums.get(drum) as Holders;
      // An applicant who is already in this drum was the last to be put in it.
      const own = firsts.at(-1)?.index === first.index ? firsts.length - 1 : undefined;
      const holder = family === null ? own : familyHolders.get(`${drum} ${family}`);
      if (holder === undefined) {
        if (family !== null) familyHolders.set(`${drum} ${family}`, firsts.length);
        firsts.push(application);
        weights.push(weight);
      } else {
        const earlier = firsts[holder] as Application;
        application.sameNumber = earlier.sameNumber;
        earlier.sameNumber = application;
        weights[holder] = Math.max(weights[holder] as number, weight);
      }
    }
  }
  return { firstChoices, drums };
}

/** All the applications of the holder whose first one this is. */
export function applicationsWith(first: Application): Application[] {
  const all = [first];
  for (let other = first.sameNumber; other; other = other.sameNumber) all.push(other);
  return all;
}
