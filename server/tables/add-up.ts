import { counted, listed, quote } from "../../shared/text.ts";
import { groupedBy } from "../groups.ts";
import { phrase, setting } from "../phrase.ts";
import { handleOf } from "./columns.ts";
import { type NamedRow, type Table, unusedColumns } from "./form.ts";
import { sumOf } from "./gaps.ts";
import type { HeadedColumn } from "./layout.ts";
import { nameKey } from "./names.ts";
import { columnLabel } from "./reading.ts";
import { findSums } from "./sums.ts";
import { labelOf } from "./totals.ts";
import { textOf } from "./values.ts";
import { isOnly, wordsOf } from "./words.ts";

/** Sums the rows of one name, as in returns with a row for each district and party. */

/** A column with more values than this is not searched for a district that is the whole country. */
const MOST_PARTS = 5_000;

export function rowsByName(rows: readonly NamedRow[]): NamedRow[][] {
  return [...groupedBy(rows, ({ name }) => nameKey(name)).values()];
}

/** One row in the place of the first, with the sum of their sizes. */
export function summed(rows: readonly NamedRow[]): NamedRow {
  return { ...(rows[0] as NamedRow), isKept: rows.some(({ isKept }) => isKept), size: Number(sumOf(rows)) };
}

/** Rows that would count some votes twice: those of a whole among its parts, or of several years. */
function inspectParts(table: Table, names: readonly NamedRow[][], column: HeadedColumn): void {
  const partOf = (row: NamedRow): string => textOf(table, row, column);
  const several = names.filter((rows) => new Set(rows.map(partOf)).size > 1);
  const parts = [...groupedBy(names.flat(), partOf)];
  const isMeasurement = parts.length * 3 > 2 * names.flat().length;
  if (several.length === 0 || parts.length > MOST_PARTS || isMeasurement) return;
  const { findings, layout } = table;
  const conditionFor = (value: string): string => `${handleOf(column, layout.columns)}=${value}`;
  const where = (value: string) => setting("where", quote(conditionFor(value)));
  const label = `column ${columnLabel(column)}`;

  if (isOnly(column.words, "time")) {
    const values = parts.map(([value]) => value);
    const fact = `Rows of different times are added up: ${label} has ${listed(values.map(quote), 4)}.`;
    const choices = values.slice(0, 50).map((value) => ({ option: "where", value: conditionFor(value), label: value }));
    findings.offer("added-times", fact, phrase`To read only one, add ${where(values.at(-1) ?? "")}.`, choices);
  }
  const sums = findSums(
    parts.map(([, rows]) => Number(sumOf(rows))),
    [],
  ).filter(({ mayBeChance }) => !mayBeChance);
  for (const [at, [value]] of parts.entries()) {
    const isHalf = (rows: readonly NamedRow[]): boolean =>
      2n * sumOf(rows.filter((row) => partOf(row) === value)) === sumOf(rows);
    const subject = `The rows with ${quote(value)} in ${label}`;
    if (parts.length > 2 && several.length > 1 && several.every(isHalf)) {
      const cause = `${subject} add up all the others already, so everybody would count twice.`;
      const choices = [{ option: "where", value: conditionFor(value), label: "Read only those rows" }];
      const remedy = phrase`Read only those with ${where(value)}, or remove them from the file.`;
      findings.fault({ code: "added-total", cause, remedy, question: { text: cause, choices } });
    } else if (labelOf(value) === "total" || sums.some((sum) => sum.at === at)) {
      const advice = phrase`If so, choose the rows to read with ${setting("where")}, or remove these from the file.`;
      findings.warn("added-total", phrase`${subject} may be totals of others, which would then count twice. ${advice}`);
    }
  }
}

function noteCopies({ grid, findings, layout }: Table, rows: readonly NamedRow[]): void {
  // In a table of names and numbers alone, two districts may well give a party as many votes.
  if (layout.columns.length < 3) return;
  for (const [first, copy] of groupedBy(rows, ({ index }) => JSON.stringify(grid.rows[index])).values()) {
    if (!first?.size || !copy) continue;
    const value = `row ${copy.index + 1}`;
    const fact = `Rows ${first.index + 1} and ${copy.index + 1} are the same in every column, and both are added.`;
    const choices = [{ option: "exclude", value, label: `Leave out ${value}` }];
    findings.offer(
      "added-copy",
      fact,
      phrase`To leave one out, add ${setting("exclude", quote(value))}.`,
      choices,
      "copy",
    );
  }
}

/** A party that is spelled in two ways would have its votes split. */
function noteNearNames({ findings }: Table, names: readonly NamedRow[][]): void {
  const firsts = names.map((rows) => rows[0] as NamedRow);
  for (const [one, other] of groupedBy(firsts, ({ name }) => wordsOf(name).join("")).values()) {
    if (!one || !other) continue;
    const both = `${quote(one.name)}, in row ${one.index + 1}, and ${quote(other.name)}, in row ${other.index + 1},`;
    const advice = "If they are one name, spell it in one way in the file.";
    findings.warn(
      "near-names",
      `${both} differ only in punctuation or accents, and are not added together. ${advice}`,
      "near",
    );
  }
}

/** One row for each name. */
export function addUp(table: Table, rows: readonly NamedRow[]): NamedRow[] {
  const { findings } = table;
  const names = rowsByName(rows);
  findings.notice(
    "added-up",
    `${counted(rows.length, "row")} ${rows.length === 1 ? "is" : "are"} added up to ${counted(names.length, "name")}.`,
  );
  for (const column of unusedColumns(table).slice(0, 8)) inspectParts(table, names, column);
  noteNearNames(table, names);
  return names.map((namesakes) => {
    const first = namesakes[0] as NamedRow;
    noteCopies(table, namesakes);
    const other = namesakes.find(({ name }) => name !== first.name);
    if (other) {
      const words = `${quote(other.name)}, in row ${other.index + 1}, is added to ${quote(first.name)}.`;
      findings.notice("added-spellings", words, "spelling");
    }
    const row = summed(namesakes);
    if (Number.isSafeInteger(row.size)) return row;
    const cause = `The rows of ${quote(first.name)} add up to more than 2^53 − 1.`;
    findings.fault({ code: "bad-number", cause, row: first.index + 1 });
    return { ...first, size: null };
  });
}
