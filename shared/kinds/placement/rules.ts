import { isObject } from "../../shapes.ts";
import { grouped, quote } from "../../text.ts";
import type { Kind } from "../kind.ts";
import { drawPlacement } from "./draw.ts";
import { type PlacementOutcome, type PlacementProblem, parsePlacement, RULES } from "./problem.ts";

/**
 * Applicants into pools. To check the rules, read `draw.ts`, `applications.ts` and `numbers.ts`, and then
 * `in-turn.ts` or `by-choice.ts`. `problem.ts` says what a valid problem is.
 */

export function totalPlaces({ pools }: PlacementProblem): number {
  return pools.reduce((total, pool) => total + pool.places, 0);
}

/** Where a claimed list first departs from the true one. */
function disputeList(claimed: unknown, actual: readonly string[], label: string): string | null {
  if (!Array.isArray(claimed)) return null;
  for (let at = 0; at < Math.max(claimed.length, actual.length); at++) {
    if (claimed[at] === actual[at]) continue;
    const who = (name: unknown): string => (name === undefined ? "nobody" : quote(name));
    return `Position ${grouped(at + 1)} ${label} is given to ${who(claimed[at])}; the seed gives it to ${who(actual[at])}.`;
  }
  return null;
}

export const placement: Kind<PlacementProblem, PlacementOutcome> = {
  isNewer: ({ rule }) => typeof rule === "string" && !RULES.some((known) => known === rule),

  parse: parsePlacement,

  draw: drawPlacement,

  dispute({ pools }, actual) {
    if (!Array.isArray(pools)) return null;
    for (const [at, { name, placed, waiting }] of actual.pools.entries()) {
      const claimed: unknown = pools[at];
      if (!isObject(claimed) || claimed.name !== name) return `Pool ${grouped(at + 1)} should be ${quote(name)}.`;
      const difference =
        disputeList(claimed.placed, placed, `among those placed in ${quote(name)}`) ??
        disputeList(claimed.waiting, waiting, `on the waiting list for ${quote(name)}`);
      if (difference) return difference;
    }
    return null;
  },

  // Neither the pools' names nor the priorities count, so that rewording them does not hide a second attempt.
  identity: (problem) => [
    `${totalPlaces(problem)}`,
    ...problem.applicants.map((each) => `${each.name}\t${each.weight}`),
  ],

  rows: ({ applicants }) => applicants,
};
