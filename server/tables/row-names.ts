import { quote } from "../../shared/text.ts";
import type { NamedRow, Table } from "./form.ts";
import { type Cell, cellPlace, shownIn, textIn } from "./grid.ts";
import { inspectNames, type NameList, refuseRepeats, repeatsIn } from "./names.ts";
import { isExponent } from "./numbers.ts";
import { waysOutOfRepeats } from "./repeated-names.ts";

/** The checks on the names of the rows that are read. */

export function nameListOf(rows: readonly NamedRow[]): NameList {
  const row = (at: number): number => (rows[at] as NamedRow).index + 1;
  return { names: rows.map(({ name }) => name), place: (at) => `row ${row(at)}`, row };
}

/** A spreadsheet keeps 15 digits of a number, and saves a long one to CSV as 1.23457E+15. */
function hasLostDigits(cell: Cell | undefined): boolean {
  return typeof cell === "object" ? typeof cell.value === "number" && cell.value >= 1e15 : isExponent(textIn(cell));
}

/** Refuses names that a spreadsheet has damaged, and says which were tidied. */
function inspectNameCells(entries: readonly NamedRow[], { grid, roles, findings }: Table): void {
  for (const { index, name } of entries) {
    for (const column of roles.names) {
      const cell = grid.rows[index]?.[column.index];
      if (hasLostDigits(cell)) {
        const cause = `${cellPlace(index, column.index)}: ${quote(name)} is a long number whose last digits the spreadsheet has lost.`;
        findings.fault({
          code: "bad-name",
          cause,
          remedy: "Make the column text, and enter it again.",
          row: index + 1,
        });
      } else if (!name.includes(shownIn(cell))) {
        findings.notice(
          "tidied-name",
          `Row ${index + 1}: spaces or accents are put in standard form, giving ${quote(name)}.`,
          "tidied",
        );
      }
    }
  }
}

/** Refuses names that the ledger cannot hold or that repeat, and points out those that were probably not meant. */
export function checkNames(table: Table, rows: readonly NamedRow[]): void {
  const list = nameListOf(rows);
  inspectNameCells(rows, table);
  inspectNames(list, table.isEncodingGuessed, table.findings);
  const repeats = repeatsIn(list.names);
  if (repeats.length > 0) refuseRepeats(list, repeats, table.findings, waysOutOfRepeats(table, rows));
}
