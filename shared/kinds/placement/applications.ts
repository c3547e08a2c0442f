import { type Applicant, type PlacementProblem, poolPositions } from "./problem.ts";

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
}

/** Every application of a problem, listed in the three ways that the draw needs. Each list is in the applicants' order. */
export interface Applications {
  readonly firstChoices: readonly Application[];
  readonly byPool: readonly (readonly Application[])[];
  readonly byDrum: ReadonlyMap<number, readonly Application[]>;
}

export function applicationsOf({ applicants, pools }: PlacementProblem): Applications {
  const positions = poolPositions(pools);
  const byPool = pools.map((): Application[] => []);
  const byDrum = new Map(pools.map((pool): [number, Application[]] => [pool.drum, []]));
  const drumOfPool = pools.map((pool) => byDrum.get(pool.drum));
  const firstChoices = applicants.map((applicant, index) => {
    let next: Application | null = null;
    for (const choice of applicant.choices.toReversed()) {
      const pool = positions.get(choice.pool) as number;
      next = { applicant, index, pool, tier: choice.tier, next, number: 0 };
      byPool[pool]?.push(next);
      drumOfPool[pool]?.push(next);
    }
    return next as Application;
  });
  return { firstChoices, byPool, byDrum };
}
