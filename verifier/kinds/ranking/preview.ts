import type { RankingProblem } from "../../../shared/kinds/ranking/rules.ts";
import { formatFraction, formatPercent } from "../../../shared/lottery/fraction.ts";
import { quote } from "../../../shared/text.ts";
import { type Odds, rowsFrom, type Table } from "../view.ts";
import { type RankingOdds, rankingOdds } from "./odds.ts";

/** The chances of each tier and weight. */

function oddsTable({ tiers }: RankingOdds): Table {
  const rows = tiers.flatMap(({ tier, entrants, tickets, placesLeft, weights }) =>
    weights.map((odds, index) => [
      ...(index === 0 ? [tier, entrants, tickets, placesLeft] : ["", "", "", ""]),
      odds.weight,
      odds.entrants,
      formatPercent(odds.chance, 2),
      odds.isExact ? "exact" : "estimated",
    ]),
  );
  const columns = ["tier", "entrants", "tickets", "places left", "weight", "with that weight", "chance of winning", ""];
  return rowsFrom(columns, rows);
}

/** Enough of them to see a wrong column, or zeros that were lost. */
function identifiersLine({ entrants }: RankingProblem): string {
  const shown = entrants.slice(0, 3).map(({ name }) => quote(name));
  if (entrants.length > 4) shown.push("…");
  if (entrants.length > 3) shown.push(quote(entrants.at(-1)?.name));
  return `Public identifiers: ${shown.join(", ")}`;
}

export function rankingPreview(problem: RankingProblem): Odds {
  const odds = rankingOdds(problem);
  return {
    sections: () => [{ text: identifiersLine(problem) }, { table: oddsTable(odds) }],
    json: () => ({
      tiers: odds.tiers.map((tier) => ({
        ...tier,
        weights: tier.weights.map((each) => ({ ...each, chance: formatFraction(each.chance) })),
      })),
    }),
  };
}
