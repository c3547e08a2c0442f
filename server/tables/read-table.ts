import type { Problem } from "../../shared/kinds/registry.ts";
import { quote } from "../../shared/text.ts";
import { chooseColumns } from "./columns.ts";
import { Findings } from "./findings.ts";
import { type Grid, isBlank, type Row, rowText } from "./grid.ts";
import { findLayout, type HeadedColumn, looksLikeData } from "./layout.ts";
import { inspectNames, type NameList, nameKey, refuseRepeats, repeatsIn } from "./names.ts";
import type { ProblemOptions } from "./options.ts";
import { guardPersonalData } from "./personal-data.ts";
import type { Column, OnProgress, Reading } from "./reading.ts";
import { type NamedRow, selectRows, type Table } from "./rows.ts";
import { stop } from "./table-error.ts";
import { questionSums, withoutTotals } from "./totals.ts";
import { inspectNameCells, readNumbers, requireRange } from "./values.ts";
import { askWhichRows, filterOf, splitCondition } from "./where.ts";

/** From cells to a problem: headings, columns, rows, numbers, totals, names. */

const SAMPLE_ROWS = 1_000;
/** The last row of an xls sheet, and of an xlsx sheet. */
const SPREADSHEET_LIMITS = [2 ** 16, 2 ** 20];

function namedColumns(options: ProblemOptions): string[] {
  const { nameColumn = [], populationColumn, minimumColumn, tierColumn, weightColumn, where = [] } = options;
  const filtered = where.map((condition) => splitCondition(condition)[0]);
  return [...nameColumn, ...filtered, populationColumn, minimumColumn, tierColumn, weightColumn].filter(
    (name) => name !== undefined,
  );
}

function firstRows(rows: readonly Row[], test: (row: Row) => boolean): Row[] {
  const found: Row[] = [];
  for (const row of rows) if (test(row) && found.push(row) === SAMPLE_ROWS) break;
  return found;
}

function openTable(grid: Grid, options: ProblemOptions, findings: Findings): { table: Table; entries: NamedRow[] } {
  const isRanking = options.winners !== undefined;
  const layout = findLayout(grid.rows, isRanking, namedColumns(options));
  const body = grid.rows.slice(layout.start);
  const matches = filterOf(options.where ?? [], layout.columns, body, findings);
  let sample = firstRows(body, (row) => matches(row) && !isRanking && looksLikeData(row));
  if (sample.length === 0) sample = firstRows(body, (row) => matches(row) && !isBlank(row));
  if (sample.length === 0)
    stop("empty", options.where?.length ? "No row meets every --where." : "The table has no rows.");

  const heading = layout.headingRows.at(-1);
  if (heading === undefined) findings.notice("No headings were found, so the first row is read like the others.");
  else if (!layout.isRecognised) {
    findings.notice(`Row ${heading + 1}, ${quote(rowText(grid.rows[heading] as Row))}, is taken for the headings.`);
  }
  if (SPREADSHEET_LIMITS.includes(grid.rows.length)) {
    findings.notice("The table ends on the last row that a spreadsheet has. Check that no rows were cut off.");
  }
  const table = { grid, layout, roles: chooseColumns(layout.columns, sample, options, findings), options, findings };
  return { table, entries: selectRows(table, matches) };
}

function unusedColumns({ layout, roles }: Table): HeadedColumn[] {
  const used = [...roles.names, ...roles.numbers.values()].map(({ index }) => index);
  return layout.columns.filter(({ index }) => !used.includes(index));
}

function nameListOf(entries: readonly NamedRow[]): NameList {
  const row = (at: number): number => (entries[at] as NamedRow).index + 1;
  return { names: entries.map(({ name }) => name), place: (at) => `row ${row(at)}`, row };
}

/** Throws if the names repeat because the file holds several tables, as every other fault would then be noise. */
function requireOneTable(entries: readonly NamedRow[], table: Table): void {
  const sample = entries.slice(0, 100_000);
  const others = unusedColumns(table);
  if (others.length === 0) return;
  const repeats = repeatsIn(sample.map(({ name }) => name));
  const { name } = sample[repeats[0]?.[0] ?? -1] ?? {};
  if (name === undefined || repeats.length * 3 < sample.length) return;
  const rowsOf = (some: readonly NamedRow[]): Row[] => some.map(({ index }) => table.grid.rows[index] as Row);
  const namesakes = rowsOf(sample.filter((entry) => nameKey(entry.name) === nameKey(name)));
  const questions = new Findings();
  askWhichRows(name, namesakes, rowsOf(sample), others, table.layout.columns, questions);
  questions.throwIfFaults();
}

/** The rows that remain once their sizes are read and the totals are left out. */
function readSizes(role: "population" | "weight", entries: readonly NamedRow[], table: Table): NamedRow[] {
  readNumbers(role, entries, table, role === "weight" ? 1 : undefined).forEach((size, at) => {
    (entries[at] as NamedRow).size = size;
  });
  return withoutTotals(entries, table.findings);
}

function apportionmentOf(
  entries: readonly NamedRow[],
  table: Table,
  seats: number,
): { problem: Problem; read: NamedRow[] } {
  const { options, findings } = table;
  const read = readSizes("population", entries, table);
  const minimums = readNumbers("minimum", read, table, options.minimum ?? 0);
  if (options.minimum !== undefined && minimums.some((minimum) => minimum !== options.minimum)) {
    findings.notice(`The column of minimums overrides --minimum ${options.minimum}, which only fills its empty cells.`);
  }
  questionSums(read, table.grid.rows, unusedColumns(table), findings);
  const units = read.map(({ name, size }, at) => ({ minimum: minimums[at] ?? 0, name, population: size ?? 0 }));
  return { problem: { kind: "apportionment", rule: options.rule ?? "keep-quota", seats, units }, read };
}

function rankingOf(
  entries: readonly NamedRow[],
  table: Table,
  winners: number,
): { problem: Problem; read: NamedRow[] } {
  const { options, roles, findings } = table;
  const read = readSizes("weight", entries, table);
  const tiers = readNumbers("tier", read, table, 1);
  const entrants = read.map((entry, at) => {
    const [tier, weight] = [tiers[at] ?? 1, entry.size ?? 1];
    requireRange("tier", entry, tier, table);
    requireRange("weight", entry, weight, table);
    return { name: entry.name, tier, weight };
  });
  const headings = roles.names.map(({ heading }) => heading);
  guardPersonalData(nameListOf(read), headings, options.allowPersonalData ?? false, findings);
  return { problem: { entrants, kind: "ranking", winners }, read };
}

/** Throws all of the table's faults. The problem has yet to pass the protocol's own rules. */
export function readTable(
  grid: Grid,
  options: ProblemOptions,
  isEncodingGuessed: boolean,
  findings: Findings,
  onProgress: OnProgress,
): { problem: Problem } & Pick<Reading, "columns" | "used"> {
  const { table, entries } = openTable(grid, options, findings);
  requireOneTable(entries, table);
  onProgress(1, 4);
  const { problem, read } =
    options.winners === undefined
      ? apportionmentOf(entries, table, options.seats as number)
      : rankingOf(entries, table, options.winners);
  onProgress(2, 4);
  const list = nameListOf(read);
  inspectNameCells(read, table);
  inspectNames(list, isEncodingGuessed, findings);
  onProgress(3, 4);
  refuseRepeats(list, repeatsIn(list.names), findings);
  findings.throwIfFaults();
  if (read.length === 0) stop("empty", "No row is left to read.");

  const plain = ({ letter, heading }: Column): Column => ({ letter, heading });
  const used = [
    ...table.roles.names.map((column) => ({ role: "name" as const, ...plain(column) })),
    ...[...table.roles.numbers].map(([role, column]) => ({ role, ...plain(column) })),
  ];
  return { problem, columns: table.layout.columns.map(plain), used };
}
