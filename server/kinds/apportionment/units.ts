import { phrase, setting } from "../../phrase.ts";
import type { ColumnSpec, NamedRow, Table, TableForm } from "../../tables/form.ts";
import { PLACE_NAMES, sizeCandidates } from "../../tables/guesses.ts";
import { questionSums } from "../../tables/totals.ts";
import { readNumbers, readSizes } from "../../tables/values.ts";
import { isOnly, mentions } from "../../tables/words.ts";
import type { UnitOptions } from "./options.ts";

/** A table of units, each with a population and perhaps a minimum. */

export const POPULATION_COLUMN: ColumnSpec = {
  role: "population",
  holds: "the populations",
  option: "populationColumn",
  guess: sizeCandidates,
  whenNone: "No column of populations was found. Each row needs a name and a whole number.",
};

export const MINIMUM_COLUMN: ColumnSpec = {
  role: "minimum",
  holds: "the minimums",
  option: "minimumColumn",
  guess: (free) => free.filter(({ words }) => isOnly(words, "minimum", "seat", "identifier", "amount")),
  mayBe: ({ words }) => mentions(words, "minimum"),
};

/** `others` are any further columns. */
export function unitsForm(_options: UnitOptions, others: readonly ColumnSpec[] = []): TableForm {
  const columns = [MINIMUM_COLUMN, ...others, POPULATION_COLUMN];
  return { rows: "figures", names: PLACE_NAMES, columns, size: POPULATION_COLUMN.role };
}

/** A row for each unit, with its population as its `size`. */
export function readUnits(table: Table, _options: UnitOptions): NamedRow[] {
  const rows = readSizes(table, { role: POPULATION_COLUMN.role, isLarge: true });
  questionSums(rows, table);
  return rows;
}

export function readMinimums(table: Table, rows: readonly NamedRow[], { minimum }: UnitOptions): number[] {
  const minimums = readNumbers(table, rows, { role: MINIMUM_COLUMN.role, otherwise: minimum ?? 0, mayBeEmpty: true });
  if (minimum !== undefined && minimums.some((each) => each !== minimum)) {
    const words = phrase`The column of minimums overrides ${setting("minimum", minimum)}, which only fills its empty cells.`;
    table.findings.notice("minimum-overridden", words);
  }
  return minimums.map((each) => each ?? 0);
}
