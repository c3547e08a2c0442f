import * as z from "zod/mini";
import { taggedHash } from "../../crypto/hash.ts";
import { Violation } from "../../faults.ts";
import { orderByTicket } from "../../lottery/order.ts";
import { list, name, parseShape, whole } from "../../shapes.ts";
import { grouped, quote } from "../../text.ts";
import { type Kind, MAX_ROWS, requireDistinctNames } from "../kind.ts";

/** Winners and a waiting list (protocol §2 and §3): a drum with w balls for an entrant of weight w. */

export const MAX_WEIGHT = 1_000;
const MAX_TICKETS = 10_000_000;

export interface Entrant {
  name: string;
  tier: number;
  weight: number;
}

export interface RankingProblem {
  entrants: Entrant[];
  kind: "ranking";
  winners: number;
}

export interface RankingOutcome {
  kind: "ranking";
  order: string[];
}

export const entrantSchema = z.strictObject({ name, tier: whole(1), weight: whole(1, MAX_WEIGHT) });

export const rankingSchema = z.strictObject({
  entrants: list(entrantSchema, 1, MAX_ROWS),
  kind: z.literal("ranking"),
  winners: whole(1),
});

/** The lowest of H("ticket", seed, name, j) for j = 1…weight, and its j. */
export function lowestTicket(seed: string, entrant: Entrant): { ticket: string; number: number } {
  let lowest = { ticket: taggedHash("ticket", seed, entrant.name, 1), number: 1 };
  for (let number = 2; number <= entrant.weight; number++) {
    const ticket = taggedHash("ticket", seed, entrant.name, number);
    if (ticket < lowest.ticket) lowest = { ticket, number };
  }
  return lowest;
}

/** The entrants of each tier, from the tier that is served first. */
function byTier(entrants: readonly Entrant[]): Entrant[][] {
  const tiers = new Map<number, Entrant[]>();
  for (const entrant of entrants) {
    const tier = tiers.get(entrant.tier);
    if (tier) tier.push(entrant);
    else tiers.set(entrant.tier, [entrant]);
  }
  return [...tiers].sort(([a], [b]) => a - b).map(([, tier]) => tier);
}

export const ranking: Kind<RankingProblem, RankingOutcome> = {
  isNewer: () => false,

  parse(document) {
    const problem = parseShape(rankingSchema, document, "the problem");
    requireDistinctNames(problem.entrants, "entrants");
    const tickets = problem.entrants.reduce((total, entrant) => total + entrant.weight, 0);
    if (tickets > MAX_TICKETS) {
      throw new Violation(
        "too-many-tickets",
        `The weights add up to ${grouped(tickets)}; the limit is ${grouped(MAX_TICKETS)}.`,
      );
    }
    return problem;
  },

  draw({ entrants }, seed) {
    const order: string[] = [];
    for (const tier of byTier(entrants)) {
      const names = tier.map((entrant) => entrant.name);
      const ticketAt = (index: number): string => lowestTicket(seed, tier[index] as Entrant).ticket;
      for (const index of orderByTicket(tier.length, ticketAt)) order.push(names[index] as string);
    }
    return { kind: "ranking", order };
  },

  dispute({ order }, actual) {
    if (!Array.isArray(order)) return null;
    const index = actual.order.findIndex((entrant, at) => order[at] !== entrant);
    if (index < 0) return null;
    return `Position ${index + 1} is given to ${quote(order[index])}; the seed gives it to ${quote(actual.order[index])}.`;
  },

  identity: ({ entrants, winners }) => [`${winners}`, ...entrants.map((each) => `${each.name}\t${each.weight}`)],

  rows: ({ entrants }) => entrants,
};
