import type { Command } from "commander";
import { Violation } from "../../../../shared/faults.ts";
import type { ApportionmentProblem } from "../../../../shared/kinds/apportionment/expected.ts";
import { parseApportionment } from "../../../../shared/kinds/apportionment/rules.ts";
import type { Problem } from "../../../../shared/kinds/registry.ts";
import { formatDecimal, formatPercent } from "../../../../shared/lottery/fraction.ts";
import { isObject } from "../../../../shared/shapes.ts";
import { counted } from "../../../../shared/text.ts";
import type { Cell, Table } from "../../../../verifier/kinds/view.ts";
import { notice, progress, stream } from "../../../../verifier/terminal/terminal.ts";
import { csvChunks } from "../../../../verifier/wording/csv.ts";
import { type Exact, parseExact } from "../../../analysis/exact.ts";
import { methodNamed } from "../../../analysis/fixed.ts";
import type { SeatsProblem } from "../../../analysis/seats-problem.ts";
import { Refusal, UsageError } from "../../../faults.ts";
import { allOptions, optionsOfKind, type Specs } from "../../../kinds/options.ts";
import { checkedProblem } from "../../../kinds/registry.ts";
import { given } from "../../../tables/options.ts";
import { defineCommand, type Globals, present, repeated, wholeNumber } from "../../command.ts";
import { addProblemOptions, loadProblem, type ProblemOptions, readingLines } from "../../problem.ts";
import { tableLines } from "../../table.ts";

/** What the four analyses have in common. */

export interface AnalysisOptions extends ProblemOptions, Globals {
  readonly csv?: boolean;
}

const SEATS_ONLY = "These analyses are for sharing seats. For the chances in a ranking, use allot preview.";

const NO_SHARES =
  "This analysis is for seats with no maximums and no groups. For those, and for samples, use allot analyze methods or allot analyze fairness.";

/** `kinds` are those that the analysis takes. */
export function defineAnalysis(
  parent: Command,
  kinds: readonly SeatsProblem["kind"][],
  usage: string,
  description: string,
  ...examples: string[]
): Command {
  const taken: Specs = Object.assign({}, ...kinds.map(optionsOfKind));
  // An analysis publishes nothing.
  const { allowPersonalData: _, ...offered } = taken;
  const ofOtherKinds = Object.keys(allOptions()).filter((name) => !(name in taken));
  const command = addProblemOptions(defineCommand(parent, usage, description, ...examples), offered);
  return command.option("--csv", "print the main table as CSV").hook("preAction", () => {
    const options = command.optsWithGlobals<AnalysisOptions>();
    if (options.csv && options.json) throw new UsageError("Give --csv or --json, not both.");
    const [other] = given(options, ofOtherKinds);
    if (other) throw new UsageError(other in optionsOfKind("shares") ? NO_SHARES : SEATS_ONLY);
  });
}

export function addMethodOption(command: Command): Command {
  const description = "only this method, by any of its names, such as hill or dhondt; may be repeated";
  return command.option("--method <name>", description, (name: string, earlier?: string[]) =>
    repeated(
      asUsage(() => methodNamed(name)),
      earlier,
    ),
  );
}

export function addTrialOptions(command: Command, usualDraws: string): Command {
  return command
    .option("--draws <n>", `how many trial draws (default: ${usualDraws}, or fewer above 100 units)`, wholeNumber)
    .option("--seed <text>", "the text that the trial draws' seeds are made from (default: allot)");
}

/** For work on a problem that is known to be valid, so that only an option can be of the wrong form. */
function asUsage<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const isUsage = error instanceof Violation && ["bad-shape", "bad-range", "unknown-method"].includes(error.code);
    throw isUsage ? new UsageError(error.message.replace("In the options, ", "--")) : error;
  }
}

export function withProgress<Result>(
  label: string,
  work: (onProgress: (done: number, total: number) => void) => Result,
): Result {
  const bar = progress(label);
  try {
    return asUsage(() => work(bar.update));
  } finally {
    bar.finish();
  }
}

function parse(document: unknown): Problem {
  return isObject(document) && document.kind === "apportionment"
    ? parseApportionment(document)
    : checkedProblem(document);
}

/** A valid problem, feasible or not. Rows that were left out are told on stderr, as they change every figure. */
export async function loadSeats(file: string, options: ProblemOptions, isOneOfSeveral = false): Promise<SeatsProblem> {
  const { problem, reading } = await loadProblem(file, { ...options, allowPersonalData: true }, { parse }).catch(
    (error) => {
      if (isOneOfSeveral && error instanceof Error && !error.message.includes(file))
        error.message = `${file}: ${error.message}`;
      throw error;
    },
  );
  if (problem.kind !== "apportionment" && problem.kind !== "shares")
    throw new Refusal("not-an-apportionment", `${file} is a ${problem.kind}. ${SEATS_ONLY}`);
  if (reading.leftOut.length > 0 || reading.notices.length > 0)
    notice(`Read from ${file}:`, ...readingLines(reading), "");
  return problem;
}

/** The same, for an analysis that knows neither maximums nor groups. */
export async function loadApportionment(
  file: string,
  options: ProblemOptions,
  isOneOfSeveral = false,
): Promise<ApportionmentProblem> {
  const problem = await loadSeats(file, options, isOneOfSeveral);
  if (problem.kind === "apportionment") return problem;
  throw new Refusal("not-an-apportionment", `${file} is of the kind ${problem.kind}. ${NO_SHARES}`);
}

interface Views {
  readonly json: unknown;
  csv(): Table;
  lines(): string[];
}

export async function show(options: AnalysisOptions, { json, csv, lines }: Views): Promise<void> {
  if (!options.csv) return present(options, () => json, lines);
  const table = csv();
  function* rows(): Generator<readonly Cell[]> {
    for (let index = 0; index < table.length; index++) yield table.row(index);
  }
  await stream(csvChunks(table.columns, rows()));
}

/** A table whose first column is a name, with its rows made on demand. */
export function tableOf<Item>(
  columns: readonly string[],
  items: readonly Item[],
  row: (item: Item, index: number) => readonly Cell[],
): Table {
  return { columns, nameColumn: 0, length: items.length, row: (index) => row(items[index] as Item, index) };
}

/** The lines of a table that `--csv` prints in full. */
export function mainLines(table: Table): string[] {
  return tableLines(table, "--csv has them all");
}

/** Places after the point, on a terminal and in CSV. */
export const SHOWN = 3;
export const EXPORTED = 6;

export function decimal(value: Exact | null | undefined, places = SHOWN): string {
  return value ? formatDecimal(parseExact(value), places) : "";
}

export function percent(value: Exact, places = 2): string {
  return formatPercent(parseExact(value), places);
}

/** "A, B and C", or the first few and how many more. */
export function listed(items: readonly string[], most = 8): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), counted(items.length - most + 1, "other")] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}
