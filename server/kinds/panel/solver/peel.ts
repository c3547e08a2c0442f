import type { Limit, Mix, Pool, Profile } from "./pool.ts";
import type { Solver } from "./programs.ts";
import { Search, type Tally } from "./search.ts";

/**
 * Turns chances into panels. Each step finds a panel and gives it a small share of the probability that is left. It
 * favours the profiles that are furthest behind, and leaves a remainder that still keeps every limit on average.
 */

/** With this little probability left over, no chance is further than this from its target. */
const NEGLIGIBLE = 1e-6;
/** What the linear programs may be out by, in seats. */
const SLACK = 1e-8;
const LARGEST_SHARE = 0.05;
const FAILURES_IN_A_ROW = 6;

/** Narrows `bounds` so that a panel of this `weight` leaves `owed` seats that the probability `after` it can give. */
function narrow(bounds: { least: number; most: number }, limit: Limit, owed: number, weight: number, after: number) {
  const least = Math.ceil((owed - limit.most * after - SLACK) / weight);
  const most = Math.floor((owed - limit.least * after + SLACK) / weight);
  bounds.least = Math.min(Math.max(least, limit.least), limit.most) | 0;
  bounds.most = Math.max(Math.min(most, limit.most), limit.least) | 0;
}

/** The weights of the mix add up to 1 less `left`. It has the chances asked for only if `complete`. */
export function peel(
  solver: Solver,
  pool: Pool,
  chances: readonly number[],
): { mix: Mix; left: number; complete: boolean } {
  const search = new Search(pool);
  const targets = pool.profiles.map(({ members }, index) => members.length * (chances[index] as number));
  const owed = [...targets];
  const owedToLimit = pool.limits.map(() => 0);
  function owe(profile: number, seats: number): void {
    for (const limit of (pool.profiles[profile] as Profile).limits) {
      owedToLimit[limit] = (owedToLimit[limit] as number) + seats;
    }
  }
  for (const [profile, seats] of targets.entries()) owe(profile, seats);
  const ranges = pool.profiles.map(({ most }) => ({ least: 0, most }));

  const usualShare = Math.min(LARGEST_SHARE, pool.size / pool.profiles.length / 3);
  const mix: Mix = [];
  let share = usualShare;
  let left = 1;
  for (let failures = 0; left > NEGLIGIBLE && failures < FAILURES_IN_A_ROW && solver.secondsLeft() > 0; ) {
    const weight = share * left;
    const after = left - weight;
    for (const candidate of search.candidates) {
      const target = targets[candidate.index] as number;
      const due = owed[candidate.index] as number;
      narrow(candidate, ranges[candidate.index] as Limit, due, weight, after);
      candidate.gain = target + (due / left - target) / usualShare + 0.01 * search.random();
    }
    pool.limits.forEach((limit, index) => {
      narrow(search.tallies[index] as Tally, limit, owedToLimit[index] as number, weight, after);
    });

    const makeup = search.find({ swaps: 1_500, decline: 1 });
    if (!makeup) {
      failures++;
      share /= 2;
      if (share < usualShare / 200) break;
      continue;
    }
    for (const profile of makeup) {
      owed[profile] = (owed[profile] as number) - weight;
      owe(profile, -weight);
    }
    mix.push({ makeup, weight });
    left = after;
    failures = 0;
    share = Math.min(usualShare, share * 1.2);
    if (mix.length % 200 === 0) {
      solver.report(`Finding panels: ${Math.floor((100 * Math.log(left)) / Math.log(NEGLIGIBLE))}% done.`);
    }
  }
  return { mix, left, complete: left <= NEGLIGIBLE };
}
