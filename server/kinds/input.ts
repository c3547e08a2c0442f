import type { Phrase } from "../phrase.ts";
import type { Findings } from "../tables/findings.ts";
import type { NamedRow, Table, TableForm } from "../tables/form.ts";
import type { Grid } from "../tables/grid.ts";
import type { OptionSpecs, TableOptions } from "../tables/options.ts";
import type { People } from "./people.ts";

/** What a kind of problem must say for an official's files and options to become one of its problems. */

/** The files and options that a kind reads from. */
export interface Input<Options> {
  readonly options: Options & TableOptions;
  readonly findings: Findings;
  /** The main file. A column's `option` is looked up in the options. Call it once. */
  table(form: TableForm): Promise<Table>;
  /** The file of an option of the type `table`, or null if none was given. */
  furtherTable(option: string, form: TableForm): Promise<Table | null>;
  /** The same as bare cells, for a file with no headings or columns to speak of. */
  furtherCells(option: string): Promise<{ grid: Grid; findings: Findings } | null>;
}

/** For work that takes long. */
export interface Work {
  /** Says what is being done. */
  onStatus(text: string): void;
  readonly signal?: AbortSignal;
}

/** What a kind made of its files. It may hold stand-ins for cells at fault, as the findings' faults are thrown next. */
export interface Tabulated<Problem> {
  readonly problem: Problem;
  /** The row of each name in the first of the `publicNames`; of a name with several rows, the first. */
  readonly rows: readonly NamedRow[];
  /** From `peopleOf`, for a kind with seals. */
  readonly people?: People;
  /** The table shows that its rows are places, though the problem alone would leave that open. */
  readonly areRowsPlaces?: boolean;
  /** Slow work that completes the problem. It is done only once the files have passed every check. */
  finish?(work: Work): Promise<Problem>;
}

/** A list of names in a problem. */
export interface PublicNames {
  /** Where they are in the problem, such as "entrants". */
  readonly field: string;
  readonly names: readonly string[];
  /** Each stands for a person, so that one like "Ann Lee" is refused. Otherwise it may be a place like "New York". */
  readonly isOfPeople: boolean;
  /** They are often codes of districts or accounts, which only happen to look like phone or identity numbers. */
  readonly mayBeCodes?: boolean;
}

export interface KindInput<Problem, Options> {
  /** Finishes the sentence "--seats is for …". */
  readonly purpose: string;
  /** Finishes the sentence "Say what is drawn: …". */
  readonly usage: Phrase;
  /** What a reading calls the number of its names, and their total. */
  readonly labels: { readonly rows: string; readonly total: string };
  /** Its options, beside those of every table. Two kinds may have an option of one name, if its type is the same. */
  readonly options: OptionSpecs<Options>;
  /** Each set of options chooses this kind when all of it is given. Among kinds, the largest set that is given wins. */
  readonly chosenBy: readonly (readonly string[])[];
  /** Throws a UsageError for options that no file could make sense of. */
  checkOptions?(options: Options & TableOptions): void;
  read(input: Input<Options>): Promise<Tabulated<Problem>>;
  /** Every text that the problem publishes, with the names of its rows first. The personal-data guard reads them. */
  publicNames(problem: Problem): readonly [PublicNames, ...PublicNames[]];
  /** What `--expect-total` is compared with. */
  total(problem: Problem): bigint;
  /** The values that a problem document has for options, which may then be given with it if they agree. */
  stated(problem: Problem): Readonly<Record<string, readonly unknown[]>>;
  /** Adds notes about a valid problem, whether it came from a table or a document. */
  remark?(problem: Problem, findings: Findings): void;
  /** The way out of each of the protocol's faults that an option can mend, by its code. */
  readonly remedies?: Readonly<Record<string, Phrase>>;
  /**
   * For a kind with seals: the problem with its rows in this order, under these public numbers and seals. `index` is a
   * row's present place. Families and households are numbered again, in the order in which they then first appear.
   */
  sealed?(problem: Problem, rows: readonly { index: number; name: string; seal: string }[]): Problem;
  /** For a kind with seals: what is published of each row but its number, in words: "K, Sibling, in a family of 2". */
  traits?(problem: Problem): string[];
  /** How to publish less, for the note on rows whose traits are unique. */
  readonly privacyAdvice?: Phrase;
  /** What each neutral name that these options publish stands for. A person's own letter tells them theirs. */
  meanings?(options: Options): ReadonlyMap<string, string>;
}

export function namesIn(rows: readonly { readonly name: string }[]): string[] {
  return rows.map(({ name }) => name);
}
