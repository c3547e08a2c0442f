import { MAX_WEIGHT, type RankingProblem } from "../../../shared/kinds/ranking/rules.ts";
import { phrase, setting } from "../../phrase.ts";
import { IDENTIFIERS } from "../../tables/guesses.ts";
import { type NumberRule, readNumbers, readSizes } from "../../tables/values.ts";
import { type KindInput, namesIn } from "../input.ts";
import { refuseYesNoTiers } from "../placement/priorities.ts";
import { TIER_COLUMN, TIERS, WEIGHT_COLUMN } from "./columns.ts";
import { RANKING_OPTIONS, type RankingOptions } from "./options.ts";

const WEIGHTS: NumberRule = {
  role: WEIGHT_COLUMN.role,
  otherwise: 1,
  least: 1,
  most: MAX_WEIGHT,
  adviceBeyond: phrase`For larger weights, or weights with decimals, give ${setting("places")} in place of ${setting("winners")}.`,
};

export const rankingInput: KindInput<RankingProblem, RankingOptions> = {
  purpose: "ranking applicants",
  usage: phrase`${setting("winners", "N")} to rank applicants`,
  labels: { rows: "Entrants", total: "Tickets" },
  options: RANKING_OPTIONS,
  chosenBy: [["winners"]],

  async read(input) {
    const columns = [TIER_COLUMN, WEIGHT_COLUMN];
    const table = await input.table({ rows: "applicants", names: IDENTIFIERS, columns, size: WEIGHT_COLUMN.role });
    refuseYesNoTiers(table);
    const rows = readSizes(table, WEIGHTS);
    const tiers = readNumbers(table, rows, TIERS);
    const entrants = rows.map(({ name, size }, at) => ({ name, tier: tiers[at] ?? 1, weight: size ?? 1 }));
    return { problem: { entrants, kind: "ranking", winners: input.options.winners as number }, rows };
  },

  publicNames: ({ entrants }) => [{ field: "entrants", names: namesIn(entrants), isOfPeople: true }],

  total: ({ entrants }) => BigInt(entrants.reduce((sum, { weight }) => sum + weight, 0)),

  stated: ({ winners }) => ({ winners: [winners] }),

  remark({ entrants, winners }, findings) {
    if (winners < entrants.length) return;
    findings.notice("places-for-all", "There are places for all the entrants, so the draw decides only their order.");
  },
};
