import type { Words } from "../phrase.ts";
import type { Findings } from "./findings.ts";
import type { Grid } from "./grid.ts";
import type { HeadedColumn, Layout, RowKind } from "./layout.ts";
import type { TableOptions } from "./options.ts";

/** What a caller expects of a table, and the table that it gets. */

/** A column, and what the first rows hold in it. */
export interface Profile extends HeadedColumn {
  readonly values: readonly string[];
  readonly isNumeric: boolean;
  readonly isDistinct: boolean;
}

/** A column that a table may have, or several in one role. */
export interface ColumnSpec {
  /** What one cell holds, as in "the tier of …". It is the column's key in the table, and its role in the reading. */
  readonly role: string;
  /** What the column holds, as in "Which column holds the tiers?" */
  readonly holds: string;
  /** The option by which the user names it. */
  readonly option?: string;
  /** The columns to take, by heading or letter, in place of those that the option names. */
  readonly named?: readonly string[];
  /** If none is named, the column under one of these headings is taken. Case, accents and punctuation do not count. */
  readonly headings?: readonly string[];
  /** If none is named or has one of the headings: the columns that could be it. The user chooses among several. */
  guess?(free: readonly Profile[], isAnyTaken: boolean): readonly Profile[];
  /** The fault if there is none. Without this, the column is optional. */
  readonly whenNone?: string;
  /** What the user can do instead of choosing this column. It is said after the columns that are offered. */
  readonly alternative?: Words;
  /** It may be a column that has another role too, or be named twice. */
  readonly isShared?: boolean;
  /** It is never published, and is searched for e-mail addresses and the like that occur twice. */
  readonly isPrivate?: boolean;
  /** Rows with the same value in it belong together, and may share an e-mail address or a phone number. */
  readonly isFamily?: boolean;
  /** Whether a column that is not read deserves a note, which offers the option. */
  mayBe?(column: Profile): boolean;
}

export interface TableForm {
  /**
   * What a row is. `figures`: a name and a number, among titles, notes and totals, as statistical offices publish them.
   * `applicants`: an identifier, perhaps alone, and cells that stay out of every report. `records`: any cells under
   * a row of headings.
   */
  readonly rows: RowKind;
  /** The column of names. Where there is none, each row is called by its number: "row 7". */
  readonly names: ColumnSpec | null;
  /** The other columns, in the order in which they are looked for. */
  readonly columns: readonly ColumnSpec[];
  /** More words that mark a row as the headings, where it might be taken for the first of the names. */
  readonly headings?: readonly string[];
  /** The role whose numbers a row of totals adds up. `figures` need one. */
  readonly size?: string;
  /** A name may have several rows, as when there is one for each applicant and pool. */
  readonly mayRepeat?: boolean;
  /** The switch that sums the rows of one name, which is offered if names repeat. */
  readonly addUpOption?: string;
}

export interface NamedRow {
  /** In the grid: one less than the row's number. */
  readonly index: number;
  readonly name: string;
  /** An excluded row stays in the list until the totals are checked, as they may count it. */
  readonly isExcluded: boolean;
  readonly isKept: boolean;
  /** Its number in the form's `size` role; null until it is read, and if it cannot be. */
  size: number | null;
}

export interface Roles {
  readonly names: readonly HeadedColumn[];
  /** By role. A role that has no column is absent. */
  readonly columns: ReadonlyMap<string, readonly HeadedColumn[]>;
}

/** A table whose headings and columns are known. */
export interface HeadedTable {
  readonly form: TableForm;
  readonly grid: Grid;
  readonly layout: Layout;
  readonly roles: Roles;
  readonly options: TableOptions;
  readonly findings: Findings;
  readonly isEncodingGuessed: boolean;
}

export interface Table extends HeadedTable {
  /** Its own rows, with the excluded ones and the totals still among them: `rowsOf` and `readSizes` leave those out. */
  readonly entries: readonly NamedRow[];
}

/** The column in a role that has one at most. */
export function columnOf({ roles }: HeadedTable, role: string | undefined): HeadedColumn | undefined {
  return role === undefined ? undefined : roles.columns.get(role)?.[0];
}

/** The columns in a role, in the order in which they were named. */
export function columnsOf({ roles }: HeadedTable, role: string): readonly HeadedColumn[] {
  return roles.columns.get(role) ?? [];
}

export function unusedColumns({ layout, roles }: HeadedTable): HeadedColumn[] {
  const used = new Set([roles.names, ...roles.columns.values()].flat().map(({ index }) => index));
  return layout.columns.filter(({ index }) => !used.has(index));
}
