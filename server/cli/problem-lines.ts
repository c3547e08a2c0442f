import type { RankingProblem } from "../../shared/kinds/ranking/rules.ts";
import type { Problem } from "../../shared/kinds/registry.ts";
import { formatDecimal, formatPercent } from "../../shared/lottery/fraction.ts";
import { counted, grouped, quote } from "../../shared/text.ts";
import { type ApportionmentOdds, oddsOf } from "../../verifier/kinds/apportionment/odds.ts";
import type { Shortfall, Shortfalls } from "../../verifier/kinds/apportionment/shortfall.ts";
import type { RankingOdds } from "../../verifier/kinds/ranking/odds.ts";
import { factLines } from "../../verifier/terminal/terminal.ts";
import { columnLabel, type LeftOut, type Reading } from "../tables/reading.ts";
import { rowsFrom, tableLines } from "./table.ts";

/** A problem before its draw, for a terminal. */

const ROWS_SHOWN = 30;

function leftOutLines({ reason, count, rows }: LeftOut): string[] {
  const shown = rows.slice(0, count > ROWS_SHOWN ? 5 : count).map(({ row, text }) => `  row ${row}: ${quote(text)}`);
  if (count > shown.length) shown.push(`  … and ${counted(count - shown.length, "more row")}`);
  return [`Left out, ${reason}:`, ...shown];
}

/** What was read, and what was left out. */
export function readingLines(reading: Reading): string[] {
  const { format, encoding, sheet, columns, used } = reading;
  const isRanking = used.length > 0 && !used.some(({ role }) => role === "population");
  const unused = columns.filter(({ letter }) => !used.some((column) => column.letter === letter));
  const facts: [string, string | null][] = [
    ["Format", format],
    ["Encoding", encoding],
    ["Sheet", sheet && quote(sheet)],
    ["Columns", used.map((column) => `${column.role} from ${columnLabel(column)}`).join("; ")],
    ["Not used", unused.map(columnLabel).join("; ")],
    [isRanking ? "Entrants" : used.length > 0 ? "Units" : "Rows", grouped(reading.rows)],
    [isRanking ? "Tickets" : "Total", grouped(BigInt(reading.total))],
  ];
  return [
    ...factLines(facts.flatMap(([label, value]) => (value ? [[label, value] as const] : []))),
    ...reading.leftOut.flatMap(leftOutLines),
    ...reading.notices.map((notice) => `Note: ${notice}`),
  ];
}

function shortfallLines({ units, bound, isExact }: Shortfalls): string[] {
  const table = {
    columns: ["name", "lower quota", "expected", "chance of fewer"],
    nameColumn: 0,
    length: units.length,
    row(index: number): (string | bigint)[] {
      const { name, lowerQuota, expected, chance } = units[index] as Shortfall;
      return [name, lowerQuota, formatDecimal(expected, 4), formatPercent(chance)];
    },
  };
  const isSure = units.some(({ chance }) => chance.numerator === chance.denominator);
  const anybody = "The chance that anybody falls below lower quota";
  let verdict = `${anybody} is ${isExact ? "exactly" : "at most"} ${formatPercent(bound)} (Grimmett's bound 4.4).`;
  if (isSure) verdict = "Somebody is certain to fall below lower quota.";
  else if (bound.numerator >= bound.denominator) {
    verdict = `${anybody} may be 100%: Grimmett's bound 4.4 comes to ${formatDecimal(bound, 3)}.`;
  }
  const warning = `Warning: under the rule equal, ${counted(units.length, "unit")} may fall below lower quota:`;
  return ["", warning, ...tableLines(table), verdict];
}

function apportionmentLines(odds: ApportionmentOdds): string[] {
  const table = tableLines({
    columns: ["name", "population", "minimum", "quota", "sure seats", "chance of one more"],
    nameColumn: 0,
    length: odds.length,
    row(index) {
      const { name, population, minimum, quota, sure, chance } = odds.unit(index);
      return [name, population, minimum, formatDecimal(quota, 4), sure, formatPercent(chance)];
    },
  });
  return odds.shortfalls ? [...table, ...shortfallLines(odds.shortfalls)] : table;
}

function rankingLines({ tiers }: RankingOdds): string[] {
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
  return tableLines(rowsFrom(columns, rows));
}

/** Enough of them to see a wrong column, or zeros that were lost. */
function identifiersLine({ entrants }: RankingProblem): string {
  const shown = entrants.slice(0, 3).map(({ name }) => quote(name));
  if (entrants.length > 4) shown.push("…");
  if (entrants.length > 3) shown.push(quote(entrants.at(-1)?.name));
  return `Public identifiers: ${shown.join(", ")}`;
}

/** Everybody's chances, and under the rule `equal` who may fall below lower quota. */
export function oddsLines(problem: Problem): string[] {
  const odds = oddsOf(problem);
  if (odds === null) return [];
  if (odds.kind === "apportionment") return apportionmentLines(odds);
  return [identifiersLine(problem as RankingProblem), "", ...rankingLines(odds)];
}
