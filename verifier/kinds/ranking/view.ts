import type { Entrant, RankingOutcome, RankingProblem } from "../../../shared/kinds/ranking/rules.ts";
import { counted } from "../../../shared/text.ts";
import type { KindView } from "../view.ts";
import { entrantEntries, entrantResults } from "./cases.ts";
import { explainRanking } from "./explain.ts";
import { rankingPreview } from "./preview.ts";

function rules({ entrants, winners }: RankingProblem): string[] {
  const differIn = (field: "tier" | "weight"): boolean => entrants.some((each) => each[field] !== entrants[0]?.[field]);
  return [
    `${counted(entrants.length, "entrant is", "entrants are")} put in a random order.`,
    ...(differIn("tier")
      ? ["The tiers are served in turn, the lowest number first, and the draw decides the order within each."]
      : []),
    ...(differIn("weight")
      ? ["An entrant has as many tickets as their weight. Twice the tickets give twice the chance of being drawn next."]
      : []),
    `The first ${winners === 1 ? "entrant wins" : `${counted(winners, "entrant")} win`} a place. The others, in the same order, are the waiting list.`,
  ];
}

export const rankingView: KindView<RankingProblem, RankingOutcome> = {
  noun: () => "entrant",

  summary: ({ entrants, winners }) => `${counted(winners, "place")} among ${counted(entrants.length, "entrant")}`,

  rules,

  problemTable: ({ entrants }) => ({
    columns: ["identifier", "tier", "weight"],
    nameColumn: 0,
    length: entrants.length,
    row(index) {
      const { name, tier, weight } = entrants[index] as Entrant;
      return [name, tier, weight];
    },
  }),

  resultTable({ entrants, winners }, { order }) {
    const tiers = new Float64Array(entrants.map((entrant) => entrant.tier)).sort(); // No position crosses a tier.
    return {
      columns: ["position", "identifier", "tier", "result"],
      nameColumn: 1,
      length: order.length,
      row: (index) => [index + 1, order[index] as string, tiers[index] as number, index < winners ? "won" : "waiting"],
    };
  },

  odds: rankingPreview,
  entries: entrantEntries,
  results: entrantResults,
  explain: (problem, { seed, outcome }) => explainRanking(problem, outcome, seed),
};
