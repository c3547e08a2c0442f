import { phrase, setting } from "../phrase.ts";
import { type ColumnSpec, columnsOf, type NamedRow, type Table } from "../tables/form.ts";
import { shownIn } from "../tables/grid.ts";
import { nameKey } from "../tables/names.ts";
import type { OptionSpecs, TableOptions } from "../tables/options.ts";
import { columnLabel } from "../tables/reading.ts";
import { textOf } from "../tables/values.ts";

/** Who stands behind each public number, for the kinds that have seals. None of this may reach the ledger's entries. */

export interface PersonOptions {
  readonly personColumn?: readonly string[];
}

export const PERSON_OPTIONS: OptionSpecs<PersonOptions> = {
  personColumn: {
    type: "column",
    isRepeated: true,
    help: "a column that says who each person is, which stays private; may be repeated",
    label: "Columns that say who each person is",
    hint: "Such as surname, first name and date of birth, one to a line. They are never published.",
  },
};

export const PERSON_COLUMN: ColumnSpec = {
  role: "person",
  holds: "the people's details",
  option: "personColumn",
  isShared: true,
  isPrivate: true,
};

const KEEP_PRIVATE = phrase`The column that you choose will be public. If the rows are people, name the columns that say who they are with ${setting("personColumn")} instead: those stay private, and each person gets a number.`;

/** A form's `names`: none if Allot is to make the numbers. Until it does, each person is called by their row. */
export function numbersOr(names: ColumnSpec, options: PersonOptions & TableOptions): ColumnSpec | null {
  return options.personColumn?.length && !options.nameColumn?.length ? null : { ...names, alternative: KEEP_PRIVATE };
}

export interface Person {
  /** From the column of names, or null if Allot is to make one. */
  readonly number: string | null;
  /** The person's columns, joined with ", ". */
  readonly details: string;
  /** As a spreadsheet numbers it. Of a person with several rows, the first. */
  readonly row: number;
  /** That row as it is shown, with a cell for each of the headings. */
  readonly cells: readonly string[];
}

export interface People {
  readonly headings: readonly string[];
  /** In the order of the problem's rows. */
  readonly list: readonly Person[];
}

function detailsOf(table: Table, row: NamedRow): string {
  return columnsOf(table, PERSON_COLUMN.role)
    .map((column) => textOf(table, row, column))
    .filter(Boolean)
    .join(", ");
}

/** For a table in which a person may have several rows: each person's rows, by their name or else their details. */
export function rowsByPerson(table: Table, rows: readonly NamedRow[]): NamedRow[][] {
  const groups = new Map<string, NamedRow[]>();
  for (const row of rows) {
    const key = table.roles.names.length > 0 ? row.name : nameKey(detailsOf(table, row)) || row.name;
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return [...groups.values()];
}

/** The roles of which nothing is published but who belongs with whom, or who is left out. */
const UNPUBLISHED_ROLES = [PERSON_COLUMN.role, "family", "household", "seated"];

/** The official has been told that these columns stay private. One that the draw is also decided by does not. */
function warnOfPublishedColumns(table: Table): void {
  const { findings, roles } = table;
  const others = [...roles.columns].flatMap(([role, columns]) => (UNPUBLISHED_ROLES.includes(role) ? [] : columns));
  const published = new Set([...roles.names, ...others].map(({ index }) => index));
  for (const column of columnsOf(table, PERSON_COLUMN.role)) {
    if (!published.has(column.index)) continue;
    findings.warn(
      "published-person-column",
      `Column ${columnLabel(column)} says who each person is, but it will not stay private: the draw uses it too, so what it says is published for good.`,
    );
  }
}

/** The person in each of the rows, if the table has columns that say who they are. */
export function peopleOf(table: Table, rows: readonly NamedRow[]): People | undefined {
  if (columnsOf(table, PERSON_COLUMN.role).length === 0) return undefined;
  warnOfPublishedColumns(table);
  const { grid, layout, roles } = table;
  return {
    headings: layout.columns.map(({ heading, letter }) => heading || letter),
    list: rows.map((row) => ({
      number: roles.names.length > 0 ? row.name : null,
      details: detailsOf(table, row),
      row: row.index + 1,
      cells: layout.columns.map(({ index }) => shownIn(grid.rows[row.index]?.[index])),
    })),
  };
}
