import { MAX_WEIGHT } from "../../shared/kinds/ranking/rules.ts";
import { grouped, quote } from "../../shared/text.ts";
import type { NumberRole } from "./columns.ts";
import { type Cell, cellPlace, isFilled, shownIn, textIn } from "./grid.ts";
import { isExponent, parseWhole, styleOf } from "./numbers.ts";
import { columnLabel } from "./reading.ts";
import type { NamedRow, Table } from "./rows.ts";

/** The cells of the rows and columns that were chosen. */

const RANGES: Partial<Record<NumberRole, { min: number; max: number; rule: string }>> = {
  tier: { min: 1, max: Number.MAX_SAFE_INTEGER, rule: "must be 1 or more" },
  weight: { min: 1, max: MAX_WEIGHT, rule: `must be from 1 to ${grouped(MAX_WEIGHT)}` },
};

export function requireRange(role: NumberRole, { index, name }: NamedRow, value: number, table: Table): void {
  const range = RANGES[role];
  if (!range || (value >= range.min && value <= range.max)) return;
  const place = cellPlace(index, table.roles.numbers.get(role)?.index ?? 0);
  table.findings.doubt(
    "bad-number",
    index + 1,
    name,
    `${place}: the ${role} of ${quote(name)} ${range.rule}; found ${value}.`,
    false,
  );
}

/**
 * Each entry's number in one role, or null where it is at fault. `otherwise` stands in for a column that is absent
 * or wholly empty, and for a single empty minimum: an empty tier or weight could be anybody's advantage.
 */
export function readNumbers(
  role: NumberRole,
  entries: readonly NamedRow[],
  table: Table,
  otherwise?: number,
): (number | null)[] {
  const { grid, findings } = table;
  const column = table.roles.numbers.get(role);
  if (!column) return entries.map(() => otherwise ?? null);
  const cells = entries.map(({ index }) => grid.rows[index]?.[column.index]);
  if (otherwise !== undefined && !cells.some(isFilled)) {
    findings.notice(`Column ${columnLabel(column)} is empty, so every ${role} is ${otherwise}.`);
    return entries.map(() => otherwise);
  }
  const style = styleOf(
    cells.filter((_, at) => !entries[at]?.isExcluded),
    grid.delimiter,
    role !== "population",
  );

  return entries.map(({ index, name, isExcluded }, at) => {
    const cell = cells[at];
    const parsed = parseWhole(cell, style);
    if (typeof parsed === "number") return parsed;
    if (isExcluded) return "value" in parsed ? parsed.value : null;
    const place = cellPlace(index, column.index);
    if ("value" in parsed) {
      const how = parsed.remark === "flag" ? "without its mark" : "in thousands, though no other cell proves that";
      findings.notice(
        `${place}: ${quote(textIn(cell))} is read as ${parsed.value}, ${how}.`,
        `${role} ${parsed.remark}`,
      );
      return parsed.value;
    }
    if (role === "minimum" && otherwise !== undefined && !isFilled(cell)) {
      findings.notice(`${place}: the minimum is empty, so it is ${otherwise}.`, "empty minimum");
      return otherwise;
    }
    const value = typeof cell === "object" ? String(cell.value) : textIn(cell);
    const problem = `${place}: the ${role} of ${quote(name)}${value === "" ? "" : `, ${quote(value)},`} ${parsed.fault}.`;
    const advice = role === "tier" && /\p{L}/u.test(value) ? " Number the tiers, with 1 for the first served." : "";
    findings.doubt("bad-number", index + 1, name, problem + advice, false);
    return null;
  });
}

/** A spreadsheet keeps 15 digits of a number, and saves a long one to CSV as 1.23457E+15. */
function hasLostDigits(cell: Cell | undefined): boolean {
  return typeof cell === "object" ? typeof cell.value === "number" && cell.value >= 1e15 : isExponent(textIn(cell));
}

/** Refuses names that a spreadsheet has damaged, and says which were tidied. */
export function inspectNameCells(entries: readonly NamedRow[], { grid, roles, findings }: Table): void {
  for (const { index, name } of entries) {
    for (const column of roles.names) {
      const cell = grid.rows[index]?.[column.index];
      if (hasLostDigits(cell)) {
        const message = `${cellPlace(index, column.index)}: ${quote(name)} is a long number whose last digits the spreadsheet has lost. Make the column text, and enter it again.`;
        findings.fault({ code: "bad-name", message, row: index + 1 });
      } else if (!name.includes(shownIn(cell))) {
        findings.notice(
          `Row ${index + 1}: spaces or accents are put in standard form, giving ${quote(name)}.`,
          "tidied",
        );
      }
    }
  }
}
