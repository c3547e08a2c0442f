/**
 * What each kind of problem tells people, as plain data. The terminal, the site, the console, the letters and
 * verify.html only lay it out. Nothing here decides an outcome.
 *
 * A `row` is a place in the problem's own list of units or people (`Kind.rows`), from 0.
 */

export type Cell = string | number | bigint;

/** Rows are made on demand, as there may be millions. */
export interface Table {
  readonly columns: readonly string[];
  /** The column that holds names, which are set as text even if they are all digits. */
  readonly nameColumn?: number;
  readonly length: number;
  row(index: number): readonly Cell[];
}

/** A table with a name in every row. A result's is also its CSV, so its columns are permanent once released. */
export interface NamedTable extends Table {
  readonly nameColumn: number;
  row(index: number): (string | number)[];
}

export function rowsFrom(columns: readonly string[], rows: readonly (readonly Cell[])[]): Table {
  return { columns, length: rows.length, row: (index) => rows[index] ?? [] };
}

/** One part of a preview: a sentence, a table and a closing note, each of which may be left out. */
export interface Section {
  readonly text?: string;
  readonly table?: Table;
  readonly note?: string;
  /** Whether the official should think twice before announcing. */
  readonly isWarning?: boolean;
  /** It only shows what the public names are, which means nothing while they are still to be made. */
  readonly isOfNames?: boolean;
}

/** Everybody's chances before the draw. */
export interface Odds {
  sections(): Section[];
  /** The fields that `allot preview --json` adds. Fractions are "n/d" in lowest terms. */
  json(): object;
}

/** Each row's case before the draw, in whole sentences that start with its name or follow one that does. */
export interface EntryCases {
  /** "A-1011 is entered for Kindergarten, with the priority Sibling." It is quick. */
  entry(row: number): string;
  /** The same in under 30 words, for a phone's first screen. A kind needs it only if `entry` can be longer. */
  brief?(row: number): string;
  /** "The chance of a place is about 20%." The first call may be slow, if chances have to be simulated. */
  chance(row: number): string;
}

/** The columns that a mail merge gets. */
export interface ResultFields {
  /** A word or two, such as "placed", "waiting" or "7 seats". */
  readonly result: string;
  /** Empty where the kind has no pools. */
  readonly pool: string;
  readonly position: number | null;
}

/** What `--find` shows: the report's `found`, and the figures and hashes behind it. */
export interface Working {
  readonly data: Record<string, unknown>;
  readonly lines: string[];
}

/** Each row's case after the draw. Making this may pass over all rows once; `sentence` and `fields` are then quick. */
export interface ResultCases {
  /** For a parent: "A-1011 is 14th on the waiting list for Kindergarten. There were 20 places and 100 applicants." */
  sentence(row: number): string;
  /** The answer without its reasons, in under 40 words. A kind needs it only if `sentence` can be longer. */
  brief?(row: number): string;
  fields(row: number): ResultFields;
  working(row: number): Working;
}

export interface Drawn<Outcome> {
  readonly seed: string;
  readonly outcome: Outcome;
}

export interface KindView<Problem, Outcome> {
  /** What one row is, such as "unit" or "applicant". Its plural adds an s. */
  noun(problem: Problem): string;
  /** A phrase such as "435 seats among 50 units". */
  summary(problem: Problem): string;
  /** The rules, in sentences that could go into a policy. */
  rules(problem: Problem): string[];
  /** The figures that an announcement fixes. */
  problemTable(problem: Problem): NamedTable;
  resultTable(problem: Problem, outcome: Outcome): NamedTable;
  odds(problem: Problem): Odds;
  entries(problem: Problem): EntryCases;
  results(problem: Problem, drawn: Drawn<Outcome>): ResultCases;
  /** The steps from the seed to the outcome, to be redone with `sha256sum` and a calculator. */
  explain(problem: Problem, drawn: Drawn<Outcome>): Iterable<string>;
}
