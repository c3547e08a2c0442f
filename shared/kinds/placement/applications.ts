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
  /** The applicant's lottery number in this pool's drum, once that is drawn. */
  number: number;
  /** Where it stands in the pool's order, from 0, once `by-choice` has made that order. */
  position: number;
}

/** Somebody with balls in a drum: an applicant, or a family that has one ticket. */
export interface Holder {
  weight: number;
  /** To the pools that use the drum. */
  readonly applications: Application[];
}

/** A problem's choices, arranged for the draw. None of this depends on the seed. */
export interface Applications {
  /** One for each applicant, in their order. */
  readonly firstChoices: readonly Application[];
  /** Each drum's holders, in the order in which they first appear among the applicants. */
  readonly drums: ReadonlyMap<number, readonly Holder[]>;
}

function linked(applicant: Applicant, index: number, positions: ReadonlyMap<string, number>): Application {
  return applicant.choices.reduceRight((next: Application | null, { pool, tier }: Choice) => {
    return { applicant, index, pool: positions.get(pool) as number, tier, next, number: 0, position: 0 };
  }, null) as Application;
}

export function applicationsOf({ applicants, families, pools }: PlacementProblem): Applications {
  const positions = poolPositions(pools);
  const firstChoices = applicants.map((applicant, index) => linked(applicant, index, positions));
  const drums = new Map(pools.map(({ drum }): [number, Holder[]] => [drum, []]));
  const familyHolders = new Map<string, Holder>();

  for (const first of firstChoices) {
    const { weight } = first.applicant;
    const family = families?.tickets === "one" ? first.applicant.family : null;
    for (let application: Application | null = first; application; application = application.next) {
      const { drum } = pools[application.pool] as Pool;
      const holders = drums.get(drum) as Holder[];
      // An applicant who is already in this drum was the last to be put in it.
      const own = holders.at(-1)?.applications[0]?.index === first.index ? holders.at(-1) : undefined;
      const holder = family === null ? own : familyHolders.get(`${drum} ${family}`);
      if (holder) {
        holder.applications.push(application);
        holder.weight = Math.max(holder.weight, weight);
      } else {
        holders.push({ weight, applications: [application] });
        if (family !== null) familyHolders.set(`${drum} ${family}`, holders.at(-1) as Holder);
      }
    }
  }
  return { firstChoices, drums };
}
