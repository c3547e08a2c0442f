import { type Found, generateColumns } from "./columns.ts";
import { coverProfiles } from "./exact.ts";
import { peel } from "./peel.ts";
import { chancesOf, type Makeup, type Mix, type Pool, without } from "./pool.ts";
import { OutOfTime, type Solver } from "./programs.ts";
import { relaxedChances } from "./relaxation.ts";

/**
 * The fairest lottery over panels: the lowest chance is as high as it can be, then the next lowest, and so on. This is
 * the leximin of Flanigan, Gölz, Gupta, Hennig and Procaccia (Nature, 2021), reached by a faster route:
 *
 * 1. Solve the relaxation, and peel off panels until they have its chances. In most pools that is all.
 * 2. Otherwise find who fits on no panel, and try again without them.
 * 3. Otherwise generate columns.
 */

export interface Leximin extends Found {
  /** The profiles that are proved to fit on no panel. */
  excluded: number[];
  outOfTime: boolean;
}

/** `first` is any panel, so that there is an answer however soon the time runs out. */
export function leximin(solver: Solver, whole: Pool, first: Makeup): Leximin {
  const found: Found = { mix: [{ makeup: first, weight: 1 }], bound: 1, proved: "none" };
  const known = [first];
  let pool = whole;

  const lowestOf = (chances: readonly number[]): number =>
    chances.reduce((lowest, chance, index) => (pool.profiles[index]?.most ? Math.min(lowest, chance) : lowest), 1);
  function offer(mix: Mix): void {
    if (mix.length === 0) return;
    const [offered, held] = [chancesOf(pool, mix), chancesOf(pool, found.mix)];
    const unlisted = (chances: number[]): number => chances.filter((chance) => chance === 0).length;
    if ((lowestOf(offered) - lowestOf(held) || unlisted(held) - unlisted(offered)) > 0) found.mix = mix;
  }

  /** Step 1. Says whether it reached the relaxation's chances. */
  function reachRelaxation(): boolean {
    solver.report("Working out the fairest chances.");
    const chances = relaxedChances(solver, pool);
    if (!chances) return false;
    pool = without(pool, new Set([...chances.keys()].filter((profile) => chances[profile] === 0)));
    found.bound = lowestOf(chances);
    solver.report("Finding panels.");
    const { mix, complete } = peel(solver, pool, chances);
    if (complete) Object.assign(found, { mix, proved: "all" });
    else offer(mix);
    for (const { makeup } of mix) known.push(makeup);
    return complete;
  }

  let outOfTime = false;
  try {
    if (!reachRelaxation()) {
      solver.report("Looking for people who fit on no panel.");
      const unfit = coverProfiles(solver, pool, known);
      pool = without(pool, unfit);
      if (unfit.size > 0) found.bound = 1;
      offer(known.map((makeup) => ({ makeup, weight: 1 })));
      if (unfit.size === 0 || !reachRelaxation()) generateColumns(solver, pool, known, found);
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    outOfTime = true;
    if (found.proved === "none") offer(known.map((makeup) => ({ makeup, weight: 1 })));
  }
  const excluded = [...pool.profiles.keys()].filter((profile) => pool.profiles[profile]?.most === 0);
  const fit = pool.profiles.reduce((sum, { members, most }) => sum + (most > 0 ? members.length : 0), 0);
  return { ...found, bound: Math.min(found.bound, pool.size / fit), excluded, outOfTime };
}
