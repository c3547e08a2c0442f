import { afterAll } from "vitest";
import { sha256 } from "../../shared/crypto/hash.ts";

/** The same trials run briefly in `npm test` or `npm run test:slow`, and at length in `npm run trials`, which prints their counts. */

export const IS_LONG = process.env.ALLOT_TRIALS === "long";
export const times = (quick: number, long: number) => (IS_LONG ? long : quick);

/** The same choices on every run, unless ALLOT_TRIALS_SEED is set. `next` is from 0 to 1. */
export function seeded(name: string) {
  let count = 0;
  const digest = () => sha256(`${process.env.ALLOT_TRIALS_SEED ?? 2020} ${name} ${count++}`);
  const next = () => Number.parseInt(digest().slice(0, 12), 16) / 2 ** 48;
  const below = (limit: number) => Math.floor(next() * limit);
  return { next, below, pick: (items) => items[below(items.length)] };
}

export function tally(trial: string) {
  const counts: Record<string, number> = {};
  const summary = () => {
    const lines = Object.keys(counts)
      .sort()
      .map((what) => `${String(counts[what]).padStart(7)}  ${what}`);
    return [trial, ...lines].join("\n");
  };
  afterAll(() => {
    if (IS_LONG) console.log(summary());
  });
  const add = (what: string, amount = 1) => {
    counts[what] = (counts[what] ?? 0) + amount;
  };
  return Object.assign(add, { summary, of: (what: string) => counts[what] ?? 0 });
}
