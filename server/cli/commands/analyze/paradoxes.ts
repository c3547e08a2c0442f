import type { Command } from "commander";
import type { ApportionmentProblem } from "../../../../shared/kinds/apportionment/expected.ts";
import { counted, grouped, quote } from "../../../../shared/text.ts";
import { apportionmentView } from "../../../../verifier/kinds/apportionment/view.ts";
import { type Cell, rowsFrom, type Table } from "../../../../verifier/kinds/view.ts";
import type { Change } from "../../../analysis/changes.ts";
import type { Losses } from "../../../analysis/coupling.ts";
import type { Exact } from "../../../analysis/exact.ts";
import { METHOD_NAMES, type Method } from "../../../analysis/fixed.ts";
import { enlargedHouse, findParadoxes, type Paradoxes, type ParadoxesReport } from "../../../analysis/paradoxes.ts";
import { UsageError } from "../../../faults.ts";
import { LAUNCHER, next, wholeNumber } from "../../command.ts";
import { tableLines } from "../../table.ts";
import {
  type AnalysisOptions,
  addMethodOption,
  addTrialOptions,
  decimal,
  defineAnalysis,
  EXPORTED,
  listed,
  loadApportionment,
  mainLines,
  percent,
  show,
  tableOf,
  withProgress,
} from "./common.ts";

interface Options extends AnalysisOptions {
  readonly from?: number;
  readonly to?: number;
  readonly laterSeats?: number;
  readonly method?: string[];
  readonly draws?: number;
  readonly seed?: string;
}

function schemesIn(report: ParadoxesReport): { key: string; title: string; found: Paradoxes<number | Exact> }[] {
  const methods = Object.entries(report.methods) as [Method, Paradoxes<number>][];
  return [
    ...methods.map(([key, found]) => ({ key, title: METHOD_NAMES[key][0], found })),
    { key: "lottery", title: "lottery", found: report.lottery },
  ];
}

/** One row for each unit that gains or loses. In a population paradox, the loser's row names the gainer too. */
function findings(report: ParadoxesReport, isCsv: boolean): Table {
  const seats = (value: number | Exact): Cell => (typeof value === "number" ? value : decimal(value, EXPORTED));
  const cells = ({ name, before, after }: Change<number | Exact>): Cell[] => [name, seats(before), seats(after)];
  const house = report.later?.seats ?? "";
  const rows = schemesIn(report).flatMap(({ key, title, found }) => {
    const method = isCsv ? key : title;
    return [
      ...found.alabama.map((loss) => [method, "Alabama", loss.house + 1, ...cells(loss), ""]),
      ...(found.population ?? []).map(({ loser, gainer }) => [
        method,
        "population",
        house,
        ...cells(loser),
        gainer.name,
      ]),
      ...(found.newState ?? []).map((change) => [method, "new-state", house, ...cells(change), ""]),
    ];
  });
  const columns = ["method", "paradox", "new house", "name", "seats before", "seats after", "slower gainer"];
  const shown = isCsv || rows.some((row) => row[6] !== "") ? columns : columns.slice(0, -1);
  return { ...rowsFrom(shown, rows), nameColumn: 3 };
}

function summaryLines(report: ParadoxesReport): string[] {
  const { from, to, later, lottery } = report;
  const verdict = (cases: readonly unknown[] | null): string =>
    cases === null ? "not tested" : cases.length === 0 ? "none" : "found";
  const asked = [
    `Alabama: a unit loses a seat as the house grows by one, from ${grouped(from)} to ${grouped(to)} seats.`,
  ];
  if (later)
    asked.push(
      `Population: in the later house of ${grouped(later.seats)}, a unit loses while one that grew less gains.`,
    );
  if (later?.newUnits.length)
    asked.push(`New-state: adding ${listed(later.newUnits)} moves seats among the other units.`);
  const columns = ["method", "Alabama", "population", "new-state"].slice(0, asked.length + 1);
  const table = tableOf(columns, schemesIn(report), ({ key, title, found }) => [
    title,
    verdict(key === "lottery" && lottery.monotone === null ? null : found.alabama),
    verdict(found.population),
    verdict(found.newState),
  ]);
  return [...asked, "", ...tableLines(table)];
}

function monotoneLines({ units }: ApportionmentProblem, { lottery }: ParadoxesReport): string[] {
  const { monotone, infeasible, rule } = lottery;
  const basis = units.some(({ minimum }) => minimum > 0)
    ? "With a minimum, that holds only for the sizes tested."
    : "With no minimum, that holds for every size.";
  const verdict = monotone
    ? `never fall as the house grows. ${basis}`
    : "are not monotone: the minimums make some fall.";
  return [
    ...(monotone === null ? [] : [`The lottery's expected seats ${verdict}`]),
    ...(infeasible.length > 0 ? [`The rule ${rule} cannot be met with ${listed(infeasible.map(grouped))} seats.`] : []),
  ];
}

function couplingLines({ units }: ApportionmentProblem, { coupling }: ParadoxesReport): string[] {
  if (!coupling) return ["No trial draws were made: this house, or the next larger, cannot be drawn."];
  const { house, draws, seed, sameSeed, freshSeed } = coupling;
  const row = (label: string, { anybody, units: losses }: Losses): Cell[] => {
    const most = losses.reduce((largest, count) => Math.max(largest, count));
    const names = units.filter((_, index) => losses[index] === most).map(({ name }) => name);
    const mean = `${losses.reduce((total, count) => total + count)}/${draws}`;
    const worst = most === 0 ? "" : `${listed(names, 3)}: ${percent(`${most}/${draws}`, 1)}`;
    return [label, percent(`${anybody}/${draws}`, 1), decimal(mean, 2), worst];
  };
  const rows = [row("the same seed", sameSeed), row("a fresh seed", freshSeed)];
  return [
    `One draw is another matter. Drawing ${counted(house, "seat")} and then ${grouped(house + 1)}, ` +
      `${counted(draws, "time")} from the seed ${quote(seed)}:`,
    ...tableLines(
      rowsFrom(["second draw with", "somebody loses a seat", "losers on average", "loses most often"], rows),
    ),
  ];
}

function lines(problem: ApportionmentProblem, report: ParadoxesReport): string[] {
  const table = findings(report, false);
  return [
    apportionmentView.summary(problem),
    "",
    ...summaryLines(report),
    ...(table.length > 0 ? ["", ...mainLines(table)] : []),
    "",
    ...monotoneLines(problem, report),
    ...couplingLines(problem, report),
  ];
}

async function loadLater(file: string, earlier: ApportionmentProblem, options: Options): Promise<ApportionmentProblem> {
  const seats = options.seats && (options.laterSeats ?? options.seats);
  const later = await loadApportionment(file, { ...options, seats, expectTotal: undefined }, true);
  // Without --seats these are problem documents, and each has its own house.
  return { ...later, seats: options.laterSeats ?? (seats ? enlargedHouse(earlier, later) : later.seats) };
}

export function addParadoxes(analyze: Command): void {
  const command = defineAnalysis(
    analyze,
    ["apportionment"],
    "paradoxes <file> [later]",
    "look for the Alabama paradox and, given a later file, the population and new-state paradoxes",
    "allot analyze paradoxes 1880.csv --seats 299 --to 350 --minimum 1",
    "allot analyze paradoxes 1900.csv 1907.csv --seats 386 --minimum 1 --method hamilton",
  )
    .option("--from <n>", "the smallest house to try (default: the problem's)", wholeNumber)
    .option("--to <n>", "the largest (default: 50 more, or fewer above 100 units)", wholeNumber)
    .option("--later-seats <n>", "the later file's house (default: --seats, and the new units' share)", wholeNumber);
  addTrialOptions(addMethodOption(command), "2,000").action(async (file: string, laterFile?: string) => {
    const options = command.optsWithGlobals<Options>();
    const { from, to, method: methods, draws, seed, laterSeats } = options;
    if (laterSeats === 0) throw new UsageError("--later-seats must be at least 1.");
    if (laterSeats && laterFile === undefined) throw new UsageError("--later-seats needs a second, later file.");
    const problem = await loadApportionment(file, options, laterFile !== undefined);
    const later = laterFile === undefined ? undefined : await loadLater(laterFile, problem, options);
    const report = withProgress("Searching", (onProgress) =>
      findParadoxes(problem, { from, to, methods, later, draws, seed, onProgress }),
    );
    await show(options, { json: report, csv: () => findings(report, true), lines: () => lines(problem, report) });
    next(`${LAUNCHER}allot analyze fairness, on the same problem, tests the lottery's draws against its odds.`);
  });
}
