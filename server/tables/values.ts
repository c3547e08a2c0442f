import { grouped, quote } from "../../shared/text.ts";
import { phrase, setting, type Words } from "../phrase.ts";
import type { OtherWays } from "./findings.ts";
import { columnOf, type NamedRow, type Table } from "./form.ts";
import { type Cell, cellPlace, isFilled, shownIn, textIn } from "./grid.ts";
import type { HeadedColumn } from "./layout.ts";
import { tidyName } from "./names.ts";
import {
  type Decimal,
  type NoNumber,
  type NumberStyle,
  parseDecimal,
  parseWhole,
  styleOf,
  toldStyle,
} from "./numbers.ts";
import { TABLE_OPTIONS } from "./options.ts";
import { columnLabel } from "./reading.ts";
import { withoutTotals } from "./totals.ts";
import { answerIn } from "./words.ts";

/** The cells of the rows and columns that were chosen. */

export function cellOf({ grid }: Table, { index }: NamedRow, column: HeadedColumn): Cell | undefined {
  return grid.rows[index]?.[column.index];
}

/** A cell's text, tidied as a name is. */
export function textOf(table: Table, row: NamedRow, column: HeadedColumn): string {
  return tidyName(shownIn(cellOf(table, row, column)));
}

/** Refuses one cell. `fault` finishes the sentence "Row 7, column B: …". */
export function refuseCell(
  table: Table,
  code: string,
  row: NamedRow,
  column: HeadedColumn,
  fault: string,
  ways?: OtherWays,
): void {
  // Excluding a name that has several rows would leave out all of them.
  const name = table.form.addUpOption && table.form.mayRepeat ? `row ${row.index + 1}` : row.name;
  table.findings.rowFault(code, row.index + 1, name, `${cellPlace(row.index, column.index)}: ${fault}`, false, ways);
}

/** The rows to read, of a table that has no totals. */
export function rowsOf({ entries }: Table): NamedRow[] {
  return entries.filter(({ isExcluded }) => !isExcluded);
}

/** What the numbers in one role may be. */
export interface NumberRule {
  readonly role: string;
  /** Stands in for a column that is absent or wholly empty. */
  readonly otherwise?: number;
  /** `otherwise`, or else null, also stands in for a single empty cell. Leave it off where that could be anybody's advantage. */
  readonly mayBeEmpty?: boolean;
  readonly least?: number;
  readonly most?: number;
  /** Populations and the like, among which 1.000 is a thousand unless the column gives cause for doubt. */
  readonly isLarge?: boolean;
  /** A sentence for a cell that has words in place of a number. */
  readonly adviceOnWords?: string;
  /** A sentence for a number that is above `most`, or is not whole. */
  readonly adviceBeyond?: Words;
}

const WHICH_MARK: OtherWays = {
  advice: phrase`Say which mark stands between thousands with ${setting("thousands", "dot")} or ${setting("thousands", "comma")}.`,
  others: TABLE_OPTIONS.thousands.choices?.map(({ value, label }) => ({ option: "thousands", value, label })),
};

function columnStyle(table: Table, rows: readonly NamedRow[], column: HeadedColumn, isLarge = false): NumberStyle {
  if (table.options.thousands) return toldStyle(table.options.thousands);
  const cells = rows.filter(({ isExcluded }) => !isExcluded).map((row) => cellOf(table, row, column));
  return styleOf(cells, table.grid.delimiter, !isLarge);
}

function refuseNumber(
  table: Table,
  row: NamedRow,
  column: HeadedColumn,
  rule: NumberRule,
  { fault, sort }: NoNumber,
): void {
  const cell = cellOf(table, row, column);
  const value = typeof cell === "object" ? String(cell.value) : textIn(cell);
  const found = value === "" ? "" : `, ${quote(value)},`;
  const advice = rule.adviceOnWords && /\p{L}/u.test(value) ? ` ${rule.adviceOnWords}` : "";
  const ways = sort === "unsettled" ? WHICH_MARK : { advice: sort === "fraction" ? rule.adviceBeyond : "" };
  refuseCell(
    table,
    "bad-number",
    row,
    column,
    `the ${rule.role} of ${quote(row.name)}${found} ${fault}.${advice}`,
    ways,
  );
}

function requireRange(table: Table, row: NamedRow, rule: NumberRule, value: number | null): void {
  const { role, least = 0, most } = rule;
  if (value === null || row.isExcluded || (value >= least && value <= (most ?? value))) return;
  const column = columnOf(table, role);
  const range = most === undefined ? `${least} or more` : `from ${least} to ${grouped(most)}`;
  const fault = `the ${role} of ${quote(row.name)} must be ${range}; found ${value}.`;
  if (column) refuseCell(table, "bad-number", row, column, fault, { advice: value < least ? "" : rule.adviceBeyond });
}

function parseColumn(table: Table, rows: readonly NamedRow[], rule: NumberRule): (number | null)[] {
  const { findings } = table;
  const { role, otherwise } = rule;
  const column = columnOf(table, role);
  if (!column) return rows.map(() => otherwise ?? null);
  if (otherwise !== undefined && !rows.some((row) => isFilled(cellOf(table, row, column)))) {
    findings.notice("empty-column", `Column ${columnLabel(column)} is empty, so every ${role} is ${otherwise}.`);
    return rows.map(() => otherwise);
  }
  const style = columnStyle(table, rows, column, rule.isLarge);

  return rows.map((row) => {
    const cell = cellOf(table, row, column);
    const parsed = parseWhole(cell, style);
    if (typeof parsed === "number") return parsed;
    if (row.isExcluded) return "value" in parsed ? parsed.value : null;
    const place = cellPlace(row.index, column.index);
    if ("value" in parsed) {
      const how = parsed.remark === "flag" ? "without its mark" : "in thousands, though no other cell proves that";
      const words = `${place}: ${quote(textIn(cell))} is read as ${parsed.value}, ${how}.`;
      findings.notice(`number-${parsed.remark}`, words, role);
      return parsed.value;
    }
    if (rule.mayBeEmpty && !isFilled(cell)) {
      const result = otherwise === undefined ? "there is none" : `it is ${otherwise}`;
      findings.notice("empty-cell", `${place}: the ${role} is empty, so ${result}.`, role);
      return otherwise ?? null;
    }
    refuseNumber(table, row, column, rule, parsed);
    return null;
  });
}

/** Each row's whole number in one role, or null where it is at fault. */
export function readNumbers(table: Table, rows: readonly NamedRow[], rule: NumberRule): (number | null)[] {
  const numbers = parseColumn(table, rows, rule);
  for (const [at, row] of rows.entries()) requireRange(table, row, rule, numbers[at] ?? null);
  return numbers;
}

/** The rows to read, each with its `size` in the rule's role, once the totals are checked and left out. */
export function readSizes(table: Table, rule: NumberRule): NamedRow[] {
  const sizes = parseColumn(table, table.entries, rule);
  for (const [at, entry] of table.entries.entries()) entry.size = sizes[at] ?? null;
  const rows = withoutTotals(table);
  for (const row of rows) requireRange(table, row, rule, row.size);
  return rows;
}

/** Each row's decimal, percentage or fraction in one role. Null where it is at fault, or if there is no such column. */
export function readDecimals(table: Table, rows: readonly NamedRow[], role: string): (Decimal | null)[] {
  const column = columnOf(table, role);
  if (!column) return rows.map(() => null);
  const style = columnStyle(table, rows, column);
  return rows.map((row) => {
    const parsed = parseDecimal(cellOf(table, row, column), style);
    if (!("fault" in parsed)) return parsed;
    if (!row.isExcluded) refuseNumber(table, row, column, { role }, parsed);
    return null;
  });
}

/** Whether each row has a yes in a column. An empty cell is a no, and a cell that is neither is refused. */
export function readYesNo(table: Table, rows: readonly NamedRow[], column: HeadedColumn): boolean[] {
  const answers = new Map<string, boolean | null>();
  return rows.map((row) => {
    const text = textOf(table, row, column);
    if (!answers.has(text)) answers.set(text, answerIn(text));
    const answer = answers.get(text) ?? null;
    if (answer === null) refuseCell(table, "bad-answer", row, column, `${quote(text)} is neither a yes nor a no.`);
    return answer === true;
  });
}
