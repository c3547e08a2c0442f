import {
  type Entrant,
  lowestTicket,
  type RankingOutcome,
  type RankingProblem,
} from "../../../shared/kinds/ranking/rules.ts";
import { counted, grouped } from "../../../shared/text.ts";
import { ordinal, percent } from "../../wording/figures.ts";
import { hashLines } from "../../wording/hashes.ts";
import type { Drawn, EntryCases, ResultCases, Working } from "../view.ts";
import { oddsByEntrant, rankingOdds } from "./odds.ts";

/** One entrant's case, before the draw and after it. */

export function entrantEntries(problem: RankingProblem): EntryCases {
  const odds = rankingOdds(problem);
  const oddsOf = oddsByEntrant(odds);
  return {
    entry(row) {
      const { name, tier, weight } = problem.entrants[row] as Entrant;
      const group = odds.tiers.length > 1 ? ` in tier ${tier}` : "";
      return `${name} is entered${group}, with ${counted(weight, "ticket")}.`;
    },
    chance(row) {
      const { chance, isExact } = oddsOf(problem.entrants[row] as Entrant);
      return `The chance of a place is ${isExact ? "" : "about "}${percent(chance)}.`;
    },
  };
}

function workingOf({ entrants, winners }: RankingProblem, seed: string, entrant: Entrant, position: number): Working {
  const { name } = entrant;
  const { ticket, number } = lowestTicket(seed, entrant);
  const won = position <= winners;
  const place = `position ${grouped(position)} of ${grouped(entrants.length)}, with ${counted(winners, "place")}`;
  return {
    data: { ...entrant, ticket, ticketNumber: number, position, won },
    lines: [
      won
        ? `${name} won: ${place}.`
        : `${name} did not win, and is number ${grouped(position - winners)} on the waiting list: ${place}.`,
      `Tier ${entrant.tier}, weight ${entrant.weight}. Within a tier, the lowest ticket comes first. ${entrant.weight === 1 ? "The ticket is:" : `The lowest of the ${entrant.weight} tickets is number ${number}:`}`,
      ...hashLines("ticket", seed, name, number),
    ],
  };
}

export function entrantResults(problem: RankingProblem, { seed, outcome }: Drawn<RankingOutcome>): ResultCases {
  const { entrants, winners } = problem;
  const positions = new Map(outcome.order.map((name, index) => [name, index + 1]));
  const entrantAt = (row: number): Entrant => entrants[row] as Entrant;
  const positionOf = (row: number): number => positions.get(entrantAt(row).name) as number;
  const stakes = `There ${winners === 1 ? "was" : "were"} ${counted(winners, "place")} and ${counted(entrants.length, "entrant")}.`;
  return {
    sentence(row) {
      const waiting = positionOf(row) - winners;
      return `${entrantAt(row).name} ${waiting > 0 ? `is ${ordinal(waiting)} on the waiting list` : "won a place"}. ${stakes}`;
    },
    fields(row) {
      const waiting = positionOf(row) - winners;
      return waiting > 0
        ? { result: "waiting", pool: "", position: waiting }
        : { result: "won", pool: "", position: positionOf(row) };
    },
    working: (row) => workingOf(problem, seed, entrantAt(row), positionOf(row)),
  };
}
