import type { Model } from "highs";
import type { Makeup, Pool } from "./pool.ts";
import { type Column, requireTime, rowsOf, run, type Solver, withProgram } from "./programs.ts";
import { Search } from "./search.ts";

/** Questions about whole panels that need a proof. The search is tried first, and an integer program settles the rest. */

/** A column for the seats of each profile, for the rows of `rowsOf`. */
export function seatColumns(pool: Pool, gainOf: (profile: number) => number, whole = true): Column[] {
  return pool.profiles.map(({ limits, most }, index) => {
    return { gain: gainOf(index), least: 0, most, rows: [...limits, pool.limits.length], whole };
  });
}

function makeupIn(pool: Pool, model: Model): Makeup {
  const { colValue } = model.getSolution();
  return pool.profiles.flatMap((_, index) => new Array<number>(Math.round(colValue[index] as number)).fill(index));
}

export interface BestPanel {
  /** Null if none was found. */
  readonly makeup: Makeup | null;
  /** Whether the program ran to its end, so that no panel is better. */
  readonly proved: boolean;
  /** Simplex iterations: a measure of the work that is the same on every machine. */
  readonly work: number;
}

/** The panel with the highest gain, among those whose gain is at least `atLeast`. */
export function bestPanel(
  solver: Solver,
  pool: Pool,
  gainOf: (profile: number) => number,
  { atLeast, nodes, first = false }: { atLeast?: number; nodes?: number; first?: boolean } = {},
): BestPanel {
  return withProgram(solver, rowsOf(pool), seatColumns(pool, gainOf), (model) => {
    model.options.set({ mip_rel_gap: 0, mip_abs_gap: 1e-7, mip_allow_restart: false, mip_heuristic_effort: 0.02 });
    if (nodes !== undefined) model.options.set("mip_max_nodes", nodes);
    if (first) model.options.set("mip_max_improving_sols", 1);
    if (atLeast !== undefined) {
      const indices = [...pool.profiles.keys()].filter((profile) => gainOf(profile) > 1e-9);
      model.addRow(atLeast, solver.highs.infinity, { indices, values: indices.map(gainOf) });
    }
    const proved = run(solver, model) !== "stopped";
    const found = Number(model.info.get("primal_solution_status")) === solver.highs.constants.solutionStatus.feasible;
    const work = Math.max(0, Number(model.info.get("simplex_iteration_count")));
    return { makeup: found ? makeupIn(pool, model) : null, proved, work };
  });
}

/** Any panel, or null if it is proved that there is none. */
export function anyPanel(solver: Solver, pool: Pool): Makeup | null {
  return new Search(pool).find({ swaps: 5_000, decline: 0.2 }) ?? bestPanel(solver, pool, () => 0).makeup;
}

/** Adds to `known` until every profile that fits on some panel is on one, and returns those that fit on none. */
export function coverProfiles(solver: Solver, pool: Pool, known: Makeup[]): Set<number> {
  const uncovered = new Set([...pool.profiles.keys()].filter((index) => pool.profiles[index]?.most !== 0));
  const cover = (makeup: Makeup): boolean => makeup.filter((profile) => uncovered.delete(profile)).length > 0;
  for (const makeup of known) cover(makeup);
  const gainOf = (profile: number): number => (uncovered.has(profile) ? 1 : 0);

  const search = new Search(pool);
  for (const profile of uncovered) {
    requireTime(solver);
    search.reset((each) => (gainOf(each) + search.random()) / 2);
    Object.assign(search.candidates[profile] ?? {}, { least: 1 });
    const makeup = search.find({ swaps: 2_000, decline: 0.2 });
    if (makeup && cover(makeup)) known.push(makeup);
  }
  while (uncovered.size > 0) {
    const { makeup } = bestPanel(solver, pool, gainOf, { atLeast: 1, first: true });
    if (!makeup || !cover(makeup)) break;
    known.push(makeup);
  }
  return uncovered;
}
