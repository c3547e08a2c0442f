import type { KindName, Problem } from "../../shared/kinds/registry.ts";
import { counted, grouped, listed, quote } from "../../shared/text.ts";
import { UsageError } from "../faults.ts";
import { phrase, setting, withFlags } from "../phrase.ts";
import { checkPeople, remarkOnUniqueRows } from "../receipts/list-checks.ts";
import { inspectApplicants } from "../tables/applicants.ts";
import { parseDocument } from "../tables/document.ts";
import { Findings } from "../tables/findings.ts";
import type { ColumnSpec, Table, TableForm } from "../tables/form.ts";
import {
  bufferOf,
  type Cells,
  readCells,
  readFurtherCells,
  readFurtherTable,
  refuseSheetOfText,
} from "../tables/open.ts";
import { valuesOf } from "../tables/options.ts";
import { guardPersonalData } from "../tables/personal-data.ts";
import { readTable } from "../tables/read-table.ts";
import type { Column, OnProgress, Reading } from "../tables/reading.ts";
import { checkNames, nameListOf } from "../tables/row-names.ts";
import { identify, type Source } from "../tables/source.ts";
import { stop } from "../tables/table-error.ts";
import { inspectDocument, publicListsOf } from "./document.ts";
import type { Input, Work } from "./input.ts";
import { allOptions, checkOptions, noKindChosen, optionsOfKind } from "./options.ts";
import type { People } from "./people.ts";
import { checkedProblem, inputOf, type ProblemOptions } from "./registry.ts";

/** The one reader of users' files, for the command line, the console and the API alike. */

export interface FurtherTable {
  /** The file's name, for messages. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface ReadSettings extends Partial<Work> {
  /** The files of the options of the type `table`, by option. Such an option need not be among the options too. */
  readonly tables?: Readonly<Record<string, FurtherTable>>;
  readonly onProgress?: OnProgress;
  /** In place of the protocol's own checks. An analysis lets through a problem that cannot be drawn. */
  parse?(document: unknown): Problem;
}

export interface ReadProblem {
  readonly problem: Problem;
  readonly reading: Reading;
  /** With `personColumn`. Private: the problem is not sealed yet, and holds nothing of them. */
  readonly people?: People;
}

/** One reading, under way. */
interface Job {
  readonly source: Source;
  readonly options: ProblemOptions;
  readonly settings: ReadSettings;
  readonly findings: Findings;
  parse(document: unknown): Problem;
  /** Takes the share of the whole work that is done. */
  onShare(share: number): void;
}

type Found = Omit<ReadProblem, "reading"> &
  Pick<Reading, "format" | "encoding" | "sheet" | "sheets" | "columns" | "used">;

/** The shares of the whole work that are done once the cells are read, are a problem, and are past the guard. */
const PARSED = 0.4;
const TABULATED = 0.7;
const GUARDED = 0.8;
const BARE_CELLS: TableForm = { rows: "records", names: null, columns: [] };

function requireTotal(problem: Problem, { expectTotal }: ProblemOptions): void {
  if (expectTotal === undefined) return;
  const total = inputOf(problem.kind).total(problem);
  const gap = total - BigInt(expectTotal);
  if (gap === 0n) return;
  const rows = counted(publicListsOf(problem)[0].names.length, "row");
  const difference = `${grouped(gap < 0n ? -gap : gap)} ${gap < 0n ? "less" : "more"}`;
  stop(
    "unexpected-total",
    phrase`The total of ${rows} is ${grouped(total)}, which is ${difference} than ${setting("expectTotal", expectTotal)}.`,
    { remedy: "Preview the file without that option to see what is read and left out.", option: "expectTotal" },
  );
}

function fromDocument(
  { options, findings, parse, onShare }: Job,
  source: Exclude<Source, { kind: "workbook" }>,
): Found {
  refuseSheetOfText({ option: "sheet", wanted: options.sheet });
  const problem = parse(parseDocument(source.text));
  onShare(PARSED);
  inspectDocument(problem, options, source.isGuess, findings);
  requireTotal(problem, options);
  const { encoding } = source;
  return { problem, format: "problem document", encoding, sheet: null, sheets: [], columns: [], used: [] };
}

/** The form, with the columns that the options name. */
function withNamed(form: TableForm, kind: KindName, options: ProblemOptions): TableForm {
  const specs = optionsOfKind(kind);
  const named = (column: ColumnSpec): ColumnSpec => {
    const { option } = column;
    if (column.named || option === undefined) return column;
    const values = valuesOf(options, option).map(String);
    return { ...column, named: values.map((value) => specs[option]?.columnIn?.(value) ?? value) };
  };
  return { ...form, names: form.names && named(form.names), columns: form.columns.map(named) };
}

/** `onOpened` is given the main table when the kind has read it. */
function inputFor(job: Job, kind: KindName, onOpened: (cells: Cells, table: Table) => void): Input<object> {
  const { source, options, settings, findings, onShare } = job;
  return {
    options,
    findings,
    async table(form) {
      const sheet = { option: "sheet", wanted: options.sheet };
      const cells = await readCells(source, form, sheet, findings, (done, total) => onShare((PARSED * done) / total));
      onShare(PARSED);
      const table = readTable(cells.grid, withNamed(form, kind, options), options, cells.isEncodingGuessed, findings);
      onShare((PARSED + TABULATED) / 2);
      onOpened(cells, table);
      return table;
    },
    async furtherTable(option, form) {
      const file = settings.tables?.[option];
      if (!file) return null;
      return readFurtherTable(
        { option, name: file.name },
        file.bytes,
        withNamed(form, kind, options),
        options,
        findings,
      );
    },
    async furtherCells(option) {
      const file = settings.tables?.[option];
      if (!file) return null;
      const about = { option, name: file.name };
      const { grid } = await readFurtherCells(about, file.bytes, BARE_CELLS, options, findings);
      return { grid, findings: findings.about(about) };
    },
  };
}

function columnsRead({ layout, roles }: Table): Pick<Reading, "columns" | "used"> {
  const plain = ({ letter, heading }: Column): Column => ({ letter, heading });
  const byRole = [["name", roles.names] as const, ...roles.columns];
  const used = byRole.flatMap(([role, columns]) => [...new Set(columns)].map((column) => ({ role, ...plain(column) })));
  return { columns: layout.columns.map(plain), used };
}

async function fromTables(job: Job, kind: KindName): Promise<Found> {
  const { options, settings, findings } = job;
  const opened: [Cells, Table][] = [];
  const read = await inputOf(kind).read(inputFor(job, kind, (cells, table) => opened.push([cells, table])));
  const [{ format, encoding, sheet, sheets }, table] = opened[0] as [Cells, Table];
  job.onShare(TABULATED);

  const [first, ...others] = publicListsOf(read.problem);
  const { place, row } = nameListOf(read.rows);
  const headings = table.roles.names.map(({ heading }) => heading);
  const isOfPeople = first.isOfPeople && !read.areRowsPlaces;
  guardPersonalData(
    [{ ...first, isOfPeople, place, row, headings }, ...others],
    options.allowPersonalData ?? false,
    findings,
  );
  job.onShare(GUARDED);
  checkNames(table, read.rows);
  if (read.people) checkPeople(read.people, findings);
  findings.throwIfFaults();
  if (first.isOfPeople) inspectApplicants(table, read.rows);
  if (read.rows.length === 0) stop("empty", "No row is left to read.");
  requireTotal(read.problem, options);

  const work = { onStatus: settings.onStatus ?? (() => {}), signal: settings.signal };
  const problem = job.parse(read.finish ? await read.finish(work) : read.problem);
  return { problem, people: read.people, format, encoding, sheet, sheets, ...columnsRead(table) };
}

/** The options, with each further table's name as its option's value. Refuses a file that is named but not given. */
function withTables(options: ProblemOptions, tables: ReadSettings["tables"] = {}): ProblemOptions {
  const complete: Record<string, unknown> = { ...options };
  const specs = Object.entries(allOptions()).filter(([, { type }]) => type === "table");
  const known = specs.map(([option]) => option);
  const unknown = Object.keys(tables).find((option) => !known.includes(option));
  if (unknown !== undefined)
    throw new UsageError(`There is no table ${quote(unknown)}. There are ${listed(known.map(quote))}.`);
  for (const [option, spec] of specs) {
    const [values, file] = [valuesOf(options, option).map(String), tables[option]];
    if (file && values.length === 0) complete[option] = spec.isRepeated ? [file.name] : file.name;
    if (!file && values.some((value) => spec.isFile?.(value) ?? true)) {
      throw new UsageError(phrase`${setting(option)} names a file that was not sent with it.`);
    }
  }
  return complete;
}

/**
 * Reads a table or a problem document. It touches no file and no terminal. It throws a TableError for the files'
 * faults, a UsageError for the options', and a Violation or a Refusal for a problem that the protocol does not allow.
 */
export async function readProblem(
  bytes: Uint8Array,
  givenOptions: ProblemOptions,
  settings: ReadSettings = {},
): Promise<ReadProblem> {
  const options = withTables(givenOptions, settings.tables);
  const kind = checkOptions(options);
  const onShare = (share: number): void => settings.onProgress?.(Math.round(100 * share), 100);
  onShare(0);
  const source = await identify(bufferOf(bytes), options.encoding);
  const findings = new Findings();
  const job = { source, options, settings, findings, onShare, parse: settings.parse ?? checkedProblem };
  let found: Found;
  if (source.kind === "document") found = fromDocument(job, source);
  else if (kind) found = await fromTables(job, kind);
  else throw noKindChosen();

  const { problem, people, ...file } = found;
  const input = inputOf(problem.kind);
  input.remark?.(problem, findings);
  if (people || input.publicNames(problem)[0].isOfPeople) remarkOnUniqueRows(problem, findings);
  onShare(1);
  const { leftOut, notes } = findings;
  const [rows, total] = [input.publicNames(problem)[0].names.length, String(input.total(problem))];
  const reading = {
    ...file,
    rows,
    total,
    labels: input.labels,
    leftOut,
    notes,
    notices: notes.map(({ words }) => withFlags(words)),
  };
  return people ? { problem, reading, people } : { problem, reading };
}
