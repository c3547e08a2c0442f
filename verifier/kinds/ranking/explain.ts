import {
  type Entrant,
  lowestTicket,
  type RankingOutcome,
  type RankingProblem,
} from "../../../shared/kinds/ranking/rules.ts";
import { hashLines } from "../../wording/hashes.ts";

export function* explainRanking(problem: RankingProblem, outcome: RankingOutcome, seed: string): Generator<string> {
  yield "An entrant of weight w holds tickets 1 to w, and the lowest counts. The order is by tier, then by that ticket.";
  const entrants = new Map(problem.entrants.map((entrant) => [entrant.name, entrant]));
  for (const [index, name] of outcome.order.entries()) {
    const entrant = entrants.get(name) as Entrant;
    const { number } = lowestTicket(seed, entrant);
    yield "";
    yield* hashLines("ticket", seed, name, number);
    yield `${index + 1}. ${name}: tier ${entrant.tier}, ticket ${number} of ${entrant.weight}, ${index < problem.winners ? "won" : "waiting"}`;
  }
}
