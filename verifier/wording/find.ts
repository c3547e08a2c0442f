import { type ApportionmentProblem, quotasOf } from "../../shared/kinds/apportionment/expected.ts";
import type { ResultTable } from "../../shared/kinds/kind.ts";
import { type Entrant, lowestTicket, type RankingProblem } from "../../shared/kinds/ranking/rules.ts";
import { kindOf, type Problem } from "../../shared/kinds/registry.ts";
import { formatDecimal, formatFraction, shareAt } from "../../shared/lottery/fraction.ts";
import { unitTicket } from "../../shared/lottery/rounding.ts";
import { counted, grouped, quote, tidy } from "../../shared/text.ts";
import type { Shown } from "../check/draws.ts";
import { hashLines, stretchesOf, stretchSentence } from "./explain.ts";

/** One applicant's or one unit's own case, as data and in words. */
export interface Finding {
  /** Null if there is no such case to show; `lines` then says why. */
  readonly data: Record<string, string | number | boolean> | null;
  readonly lines: string[];
}

function loosely(name: string): string {
  return name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replace(/(?<!\d)0+/g, "");
}

/** Up to five other names that could be taken for this one, with what cannot be seen in them spelled out. */
function lookAlikes(names: readonly string[], wanted: string): string[] {
  const loose = loosely(wanted);
  const spelled = (found: string): string => `<U+${found.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}>`;
  return names
    .filter((name) => name !== wanted && loosely(name) === loose)
    .slice(0, 5)
    .map((name) => quote(name).replace(/\p{Default_Ignorable_Code_Point}/gu, spelled));
}

/** Somebody else's case is never shown in place of the one asked for: near misses are only named. */
function notFound(near: readonly string[], wanted: string): Finding {
  const hint =
    near.length > 0 ? `Did you mean ${near.join(" or ")}?` : "Check the spelling against the published list.";
  return { data: null, lines: [`${quote(wanted)} is not in this draw. ${hint}`] };
}

function findEntrant({ entrants, winners }: RankingProblem, seed: string, name: string, position: number): Finding {
  const entrant = entrants.find((each) => each.name === name) as Entrant;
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

function findUnit(problem: ApportionmentProblem, seed: string, index: number): Finding {
  for (const stretch of stretchesOf(problem, seed)) {
    if (stretch.index !== index) continue;
    const { unit, seats, position, expected } = stretch;
    const quota = shareAt(quotasOf(problem), index);
    const ticket = unitTicket(seed, unit.name);
    return {
      data: {
        ...unit,
        quota: formatFraction(quota),
        expected: formatFraction(expected),
        ticket,
        position: position + 1,
        seats,
      },
      lines: [
        `${unit.name} has ${counted(seats, "seat")}: population ${grouped(unit.population)}, minimum ${unit.minimum}, quota ${formatDecimal(quota, 6)}.`,
        `Its ticket puts it at position ${grouped(position + 1)} of ${grouped(problem.units.length)}:`,
        ...hashLines("ticket", seed, unit.name),
        `Its share: ${stretchSentence(stretch)}.`,
      ],
    };
  }
  throw new RangeError(`The problem has no unit ${index}.`);
}

function caseAt(problem: Problem, table: ResultTable, seed: string, index: number): Finding {
  const row = table.row(index);
  if (problem.kind === "ranking") return findEntrant(problem, seed, `${row[table.nameColumn]}`, index + 1);
  if (problem.kind === "apportionment") return findUnit(problem, seed, index);
  // A kind with no account of its own shows its row of the result.
  const data = Object.fromEntries(table.columns.map((column, at) => [column, row[at] as string | number]));
  return { data, lines: Object.entries(data).map(([column, cell]) => `${column}: ${cell}`) };
}

export function find({ draw, outcome }: Shown, name: string): Finding {
  if (draw.end?.type !== "result" || !outcome) {
    return { data: null, lines: [`The draw "${draw.announcement.draw}" has no result in this file.`] };
  }
  const problem = draw.problem();
  const table = kindOf(problem).table(problem, outcome);
  const names = Array.from({ length: table.length }, (_, at) => `${table.row(at)[table.nameColumn]}`);
  const index = names.indexOf(names.includes(name) ? name : tidy(name));
  const near = lookAlikes(names, names[index] ?? name);
  if (index < 0) return notFound(near, name);
  const { data, lines } = caseAt(problem, table, draw.end.seed, index);
  return {
    data,
    lines: near.length > 0 ? [...lines, `Also in this draw, with a name much like it: ${near.join(", ")}.`] : lines,
  };
}
