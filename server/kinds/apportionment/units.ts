import { quote } from "../../../shared/text.ts";
import { UsageError } from "../../faults.ts";
import { phrase, setting } from "../../phrase.ts";
import { addUp, rowsByName, summed } from "../../tables/add-up.ts";
import { withoutNonContestants } from "../../tables/contestants.ts";
import type { ColumnSpec, NamedRow, Table, TableForm } from "../../tables/form.ts";
import { PLACE_NAMES, sizeCandidates } from "../../tables/guesses.ts";
import { repeatsIn } from "../../tables/names.ts";
import { questionTotals } from "../../tables/unlabelled-totals.ts";
import { readNumbers, readSizes, refuseCell, textOf } from "../../tables/values.ts";
import { isOnly, mentions } from "../../tables/words.ts";
import { namesIn } from "../input.ts";
import type { UnitOptions } from "./options.ts";
import { aboveThreshold, parseThreshold } from "./threshold.ts";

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

/** An apportionment has no maximums, so there it is only pointed out. */
export const MAXIMUM_COLUMN: ColumnSpec = {
  role: "maximum",
  holds: "the maximums",
  option: "maximumColumn",
  mayBe: ({ words }) => isOnly(words, "maximum", "seat", "identifier", "amount"),
};

/** `others` are any further columns. */
export function unitsForm(options: UnitOptions, others: readonly ColumnSpec[] = []): TableForm {
  if (options.threshold !== undefined) parseThreshold(options.threshold);
  else if (options.exempt?.length) throw new UsageError(phrase`${setting("exempt")} needs ${setting("threshold")}.`);
  const columns = [MINIMUM_COLUMN, ...others, POPULATION_COLUMN];
  const size = POPULATION_COLUMN.role;
  return { rows: "figures", names: PLACE_NAMES, columns, size, mayRepeat: options.addUp, addUpOption: "addUp" };
}

/** Only the populations are added up, so the rows of one name must agree in every other column that is read. */
function requireAgreement(table: Table, rows: readonly NamedRow[]): void {
  const others = [...table.roles.columns].filter(([role]) => role !== POPULATION_COLUMN.role);
  for (const [first, ...later] of others.length > 0 ? rowsByName(rows) : []) {
    for (const [role, column] of others.flatMap(([role, columns]) => columns.map((each) => [role, each] as const))) {
      const textIn = (row: NamedRow | undefined): string => (row ? textOf(table, row, column) : "");
      const odd = later.find((row) => textIn(row) !== textIn(first));
      if (!odd) continue;
      const fault = `the ${role} of ${quote(odd.name)} is ${quote(textIn(odd))}, but ${quote(textIn(first))} in its first row.`;
      refuseCell(table, "rows-disagree", odd, column, fault);
    }
  }
}

/** A row for each unit that takes part, with its population as its `size`. */
export function readUnits(table: Table, options: UnitOptions): NamedRow[] {
  const sized = readSizes(table, { role: POPULATION_COLUMN.role, isLarge: true });
  if (options.addUp) requireAgreement(table, sized);
  const rows = withoutNonContestants(table, options.addUp ? addUp(table, sized) : sized);
  const excluded = table.entries.filter(({ isExcluded }) => isExcluded);
  // A total that is left out is held against the others as they are read: added up, or row by row.
  const whole = options.addUp ? { ...table, entries: rowsByName(excluded).map(summed) } : table;
  questionTotals(whole, rows);
  // A name that repeats is refused later, which it would not be if one of its rows fell under the threshold.
  if (options.threshold !== undefined && !options.addUp && repeatsIn(namesIn(rows)).length > 0) return rows;
  return aboveThreshold(table, rows, options);
}

export function readMinimums(table: Table, rows: readonly NamedRow[], { minimum }: UnitOptions): number[] {
  const minimums = readNumbers(table, rows, { role: MINIMUM_COLUMN.role, otherwise: minimum ?? 0, mayBeEmpty: true });
  if (minimum !== undefined && minimums.some((each) => each !== minimum)) {
    const words = phrase`The column of minimums overrides ${setting("minimum", minimum)}, which only fills its empty cells.`;
    table.findings.notice("minimum-overridden", words);
  }
  return minimums.map((each) => each ?? 0);
}
