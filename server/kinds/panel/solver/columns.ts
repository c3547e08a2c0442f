import type { Model } from "highs";
import { bestPanel } from "./exact.ts";
import { type Makeup, type Mix, type Pool, type Profile, seatsOf } from "./pool.ts";
import { run, type Solver, withProgram } from "./programs.ts";
import { firstLevels, nextLevel } from "./relaxation.ts";
import { Search } from "./search.ts";

/**
 * Leximin by column generation, for pools so tight that the relaxation promises too much. A linear program mixes the
 * panels that are known, and its prices say whom a new panel should favour. When no panel can raise the lowest
 * unsettled chance, those who hold it down are settled there, and the rest go on.
 */

/** A level counts as reached when it is this close to its bound. */
const CLOSE = 2e-6;
/** A settled chance may slip by this much, so that rounding never makes the program impossible. */
const SLIP = 2e-8;
/**
 * What may be spent on the levels above the lowest: simplex iterations on proofs, and searches for better panels. Once
 * both are used up, the levels are settled among the panels that are known. The budget is work and not time, so that
 * every machine makes the same list.
 */
const PROOF_WORK = 40_000;
const SEARCHES = 150;

/** The best that has been found so far, which stands if the time runs out. */
export interface Found {
  mix: Mix;
  /** No lottery gives everybody who fits on a panel more than this. */
  bound: number;
  /** Which chances are proved to be the best possible. */
  proved: "all" | "lowest" | "none";
}

/** The linear program. Its rows are the profiles' chances and the sum of the weights; its first column is the level. */
class Mixer {
  readonly #pool: Pool;
  readonly #model: Model;
  readonly #makeups: Makeup[] = [];
  readonly #keys = new Set<string>();

  constructor(pool: Pool, model: Model) {
    this.#pool = pool;
    this.#model = model;
  }

  /** Returns how many of them were new. */
  add(makeups: readonly Makeup[]): number {
    const before = this.#makeups.length;
    for (const makeup of makeups) {
      if (this.#keys.has(makeup.join())) continue;
      this.#keys.add(makeup.join());
      this.#makeups.push(makeup);
      const seats = [...seatsOf(makeup)];
      const indices = [...seats.map(([profile]) => profile), this.#pool.profiles.length];
      const chances = seats.map(([profile, count]) => count / (this.#pool.profiles[profile] as Profile).members.length);
      this.#model.addCol(0, 0, Number.POSITIVE_INFINITY, { indices, values: [...chances, 1] });
    }
    return this.#makeups.length - before;
  }

  settle(profile: number, level: number): void {
    this.#model.changeCoefficient(profile, 0, 0);
    this.#model.changeRowBounds(profile, level, Number.POSITIVE_INFINITY);
  }

  /** A new panel raises the level only if the `gains` of its seats add up to more than `toBeat`. */
  solve(solver: Solver): { level: number; mix: Mix; gains: number[]; toBeat: number } | null {
    if (run(solver, this.#model) !== "solved") return null;
    const { colValue, rowDual } = this.#model.getSolution();
    const mix = this.#makeups.map((makeup, index) => ({ makeup, weight: colValue[index + 1] as number }));
    return {
      level: colValue[0] as number,
      mix: mix.filter(({ weight }) => weight > 1e-10),
      gains: this.#pool.profiles.map(({ members }, index) => Math.max(0, -(rowDual[index] as number)) / members.length),
      toBeat: rowDual[this.#pool.profiles.length] as number,
    };
  }
}

/** The best few panels that the search finds with a gain above `toBeat`. */
function betterPanels(search: Search, gains: readonly number[], toBeat: number): Makeup[] {
  const highest = gains.reduce((most, gain) => Math.max(most, gain), 1e-12);
  const better = new Map<string, { makeup: Makeup; gain: number }>();
  for (let attempt = 0; attempt < 12 && (attempt < 2 || better.size === 0); attempt++) {
    const noise = attempt % 2 === 0 ? 0.02 : 0.2;
    search.reset((profile) => (gains[profile] as number) / highest + noise * search.random());
    for (const makeup of search.panels({ swaps: 600 })) {
      const gain = makeup.reduce((sum, profile) => sum + (gains[profile] as number), 0);
      if (gain > toBeat) better.set(makeup.join(), { makeup, gain });
    }
  }
  return [...better.values()]
    .sort((a, b) => b.gain - a.gain)
    .slice(0, 20)
    .map(({ makeup }) => makeup);
}

/** Improves `found` in place. Every profile that may have a seat must be on one of the `known` panels. */
export function generateColumns(solver: Solver, pool: Pool, known: readonly Makeup[], found: Found): void {
  const levels = firstLevels(pool);
  const unsettled = (): number[] => [...levels.keys()].filter((profile) => levels[profile] === undefined);
  const people = (profiles: readonly number[]): number =>
    profiles.reduce((sum, profile) => sum + (pool.profiles[profile] as Profile).members.length, 0);
  const everybody = people(unsettled());
  const rows = [...levels.map(() => ({ least: 0, most: Number.POSITIVE_INFINITY })), { least: 1, most: 1 }];
  const levelColumn = { gain: 1, least: 0, most: 2, rows: unsettled(), amounts: unsettled().map(() => -1) };
  const search = new Search(pool);
  let proofWork = PROOF_WORK;
  let searches = SEARCHES;
  let allProved = true;

  /** Raises the lowest unsettled chance as far as it goes, and says who can go no higher. */
  function raise(mixer: Mixer, lowest: boolean): { level: number; stuck: number[] } | null {
    const relaxed = nextLevel(solver, pool, levels);
    for (;;) {
      const solution = mixer.solve(solver);
      if (!solution) return null;
      const { level, mix, gains, toBeat } = solution;
      found.mix = mix;
      if (lowest) solver.report(`Raising the lowest chance: ${(100 * level).toFixed(3)}% so far.`);
      if (relaxed?.stuck.length && level >= relaxed.level - CLOSE) return { level, stuck: relaxed.stuck };
      if ((lowest || searches-- > 0) && mixer.add(betterPanels(search, gains, toBeat + CLOSE)) > 0) continue;

      let proved = false;
      if (lowest || (proofWork > 0 && searches > 0)) {
        const options = { atLeast: toBeat + CLOSE, first: true, ...(!lowest && { nodes: 2_000 }) };
        const best = bestPanel(solver, pool, (profile) => gains[profile] as number, options);
        if (!lowest) proofWork -= best.work + 200;
        if (best.makeup && mixer.add([best.makeup]) > 0) continue;
        proved = best.proved;
      }
      allProved &&= proved;
      if (lowest && proved) found.bound = Math.min(found.bound, level + CLOSE);
      return { level, stuck: unsettled().filter((profile) => (gains[profile] as number) > 1e-7) };
    }
  }

  withProgram(solver, rows, [levelColumn], (model) => {
    // New columns leave the last solution feasible, which suits the primal simplex.
    model.options.set({ presolve: "off", simplex_strategy: 4, primal_feasibility_tolerance: 1e-9 });
    const mixer = new Mixer(pool, model);
    mixer.add(known);
    for (let lowest = true; unsettled().length > 0; lowest = false) {
      const next = raise(mixer, lowest);
      if (!next || next.stuck.length === 0) return;
      if (lowest && allProved) found.proved = "lowest";
      for (const profile of next.stuck) {
        levels[profile] = Math.max(0, next.level - SLIP);
        mixer.settle(profile, levels[profile]);
      }
      solver.report(`Raising the other chances: ${everybody - people(unsettled())} of ${everybody} are settled.`);
    }
    if (allProved) found.proved = "all";
  });
}
