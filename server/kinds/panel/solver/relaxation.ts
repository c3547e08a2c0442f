import type { Pool, Profile } from "./pool.ts";
import { type Column, rowsOf, run, type Solver, withProgram } from "./programs.ts";

/**
 * Leximin with the quotas kept only on average, as if a seat could be split. No lottery over real panels is fairer,
 * so a list that reaches these chances is the fairest that there is.
 */

/** The chance of each profile that has been settled, and undefined for those that may still rise. */
export type Levels = (number | undefined)[];

const NOISE = 1e-9;

/** Profiles that get no seat are settled from the start. */
export function firstLevels(pool: Pool): Levels {
  return pool.profiles.map((profile) => (profile.most === 0 ? 0 : undefined));
}

/**
 * The highest chance that all the unsettled profiles can have at once, and those that can then go no higher.
 * It is null if the settled chances cannot be kept.
 */
export function nextLevel(solver: Solver, pool: Pool, levels: Levels): { level: number; stuck: number[] } | null {
  const rows = rowsOf(pool);
  const sizeRow = rows.length - 1;
  const unsettled = [...levels.keys()].filter((index) => levels[index] === undefined);

  // The last column is the level. An unsettled profile's own column holds its seats beyond what the level gives it.
  const people = rows.map(() => 0);
  const columns = pool.profiles.map(({ limits, members, most }, index): Column => {
    const own = [...limits, sizeRow];
    const level = levels[index];
    if (level === undefined) for (const row of own) people[row] = (people[row] as number) + members.length;
    return { gain: 0, least: Math.min(most, (level ?? 0) * members.length), most, rows: own };
  });
  const used = [...people.keys()].filter((row) => people[row] !== 0);
  const scale = people[sizeRow] as number; // In seats, so that the solver's tolerances mean the same in any pool.
  columns.push({ gain: scale, least: 0, most: 2, rows: used, amounts: used.map((row) => people[row] as number) });

  return withProgram(solver, rows, columns, (model) => {
    model.options.set({ presolve: "off" });
    // A profile's ceiling needs a row of its own. Few are ever reached, so each is added only once it is passed.
    const capped = new Set<number>();
    for (;;) {
      if (run(solver, model) !== "solved") return null;
      const { colValue, colDual } = model.getSolution();
      const level = colValue[levels.length] as number;
      const over = unsettled.filter((index) => {
        const { members, most } = pool.profiles[index] as Profile;
        return !capped.has(index) && (colValue[index] as number) + level * members.length > most + NOISE;
      });
      if (over.length === 0) {
        // A price on a bound means that every best solution is at that bound.
        const atCeiling = (index: number): boolean => {
          const { members, most } = pool.profiles[index] as Profile;
          return level * members.length >= most - NOISE;
        };
        const priced = (index: number): boolean => (colDual[index] as number) < -1e-6;
        return { level, stuck: unsettled.filter((index) => priced(index) || atCeiling(index)) };
      }
      for (const index of over) {
        const { members, most } = pool.profiles[index] as Profile;
        model.addRow(0, most, { indices: [index, levels.length], values: [1, members.length] });
        capped.add(index);
      }
    }
  });
}

/** The chance of each profile, or null if the arithmetic failed. */
export function relaxedChances(solver: Solver, pool: Pool): number[] | null {
  const levels = firstLevels(pool);
  while (levels.includes(undefined)) {
    const next = nextLevel(solver, pool, levels);
    if (!next || next.stuck.length === 0) return null;
    for (const index of next.stuck) levels[index] = next.level < NOISE ? 0 : next.level;
  }
  return levels as number[];
}
