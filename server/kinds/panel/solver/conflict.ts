import type { Model } from "highs";
import { seatColumns } from "./exact.ts";
import type { Limit, Pool } from "./pool.ts";
import { type Column, OutOfTime, rowsOf, run, type Solver, withProgram } from "./programs.ts";

/** Why there is no panel: a few quotas that cannot hold together, and the least change that would give one. */

/** One end of a quota. Quotas are numbered through all the categories, in order. */
export interface Bound {
  readonly quota: number;
  readonly end: "minimum" | "maximum";
}

export interface Conflict {
  /** These cannot all hold. Unless the time ran out, any fewer can, at least on average. */
  readonly bounds: Bound[];
  /** Whether the conflict also needs the rule of one from a household. */
  readonly households: boolean;
  /** New values that allow a panel, and move the quotas by the fewest seats in all. Null if the time ran out. */
  readonly changes: (Bound & { readonly to: number })[] | null;
}

type Rule = Bound | "households";

/** `categories` gives the quotas of each category. */
function smallConflict(solver: Solver, pool: Pool, categories: readonly number[][]): Rule[] {
  const quotas = categories.flat();
  const boundsOf = (quota: number): Bound[] => {
    const { least, most } = pool.limits[quota] as Limit;
    const ends = [...(most < pool.size ? ["maximum" as const] : []), ...(least > 0 ? ["minimum" as const] : [])];
    return ends.map((end) => ({ quota, end }));
  };
  const households: Rule[] = pool.limits.length > quotas.length ? ["households"] : [];
  const all = [...households, ...quotas.flatMap(boundsOf)];
  let conflict = all;

  function impossible(model: Model, rules: readonly Rule[]): boolean {
    const least = pool.limits.map(() => 0);
    const most = pool.limits.map(() => pool.size);
    for (const rule of rules) {
      if (rule === "households") most.fill(1, quotas.length);
      else if (rule.end === "minimum") least[rule.quota] = (pool.limits[rule.quota] as Limit).least;
      else most[rule.quota] = (pool.limits[rule.quota] as Limit).most;
    }
    if (least.some((each) => each > pool.size)) return true;
    model.changeRowsBounds({ kind: "range", from: 0, to: pool.limits.length - 1 }, least, most);
    return run(solver, model) === "impossible";
  }

  /** Says whether there is a conflict even among split seats or, if `whole`, among whole ones. */
  function shrink(whole: boolean): boolean {
    return withProgram(solver, rowsOf(pool), freeColumns(pool, whole), (model) => {
      if (!whole && !impossible(model, all)) return false;
      // A conflict within one quota, one category or two is the easiest to understand, so those are tried first.
      const pairs = categories.flatMap((first, at) => categories.slice(at + 1).map((second) => [...first, ...second]));
      const alone = [...quotas.map((quota) => [quota]), ...categories, ...pairs].map((some) => some.flatMap(boundsOf));
      const sets = households.length > 0 ? [...alone, ...alone.map((rules) => [...households, ...rules])] : alone;
      conflict = sets.find((rules) => impossible(model, rules)) ?? all;
      for (const rule of conflict) {
        const rest = conflict.filter((other) => other !== rule);
        if (impossible(model, rest)) conflict = rest;
      }
      return true;
    });
  }

  try {
    if (!shrink(false)) shrink(true);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
  return conflict;
}

/** Seats that are bounded by the people alone, as a profile's `most` comes from the quotas that are in question. */
function freeColumns(pool: Pool, whole: boolean): Column[] {
  const profiles = pool.profiles.map((profile) => ({ ...profile, most: profile.members.length }));
  return seatColumns({ ...pool, profiles }, () => 0, whole);
}

/** `furthest` gives, for each quota, how far it may be moved. */
function leastChange(solver: Solver, pool: Pool, furthest: readonly Limit[]): Conflict["changes"] {
  const moves = furthest.flatMap((far, quota) => {
    const { least, most } = pool.limits[quota] as Limit;
    return [
      { quota, end: "minimum" as const, from: least, step: -1, room: least - far.least },
      { quota, end: "maximum" as const, from: most, step: 1, room: far.most - most },
    ];
  });
  const columns = moves.map(({ quota, step, room }): Column => {
    return { gain: -1, least: 0, most: Math.max(0, room), rows: [quota], amounts: [-step], whole: true };
  });
  return withProgram(solver, rowsOf(pool), [...columns, ...freeColumns(pool, true)], (model) => {
    if (run(solver, model) !== "solved") return null;
    const { colValue } = model.getSolution();
    return moves.flatMap(({ quota, end, from, step }, index) => {
      const moved = Math.round(colValue[index] as number);
      return moved > 0 ? { quota, end, to: from + step * moved } : [];
    });
  });
}

/** The pool must have enough households for a panel. Changes keep within `flex` if any such change will do. */
export function conflictOf(
  solver: Solver,
  pool: Pool,
  categories: number[][],
  flex: readonly Limit[] | null,
): Conflict {
  let changes: Conflict["changes"] = null;
  try {
    const anywhere = categories.flat().map(() => ({ least: 0, most: pool.size }));
    changes = (flex && leastChange(solver, pool, flex)) ?? leastChange(solver, pool, anywhere);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
  const rules = smallConflict(solver, pool, categories);
  return { bounds: rules.filter((rule) => rule !== "households"), households: rules.includes("households"), changes };
}
