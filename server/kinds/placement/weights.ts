import { LIMITS } from "../../../shared/kinds/placement/problem.ts";
import { type Fraction, lowestTerms } from "../../../shared/lottery/fraction.ts";
import { grouped, quote } from "../../../shared/text.ts";
import { Findings } from "../../tables/findings.ts";
import { columnOf, type NamedRow, type Table } from "../../tables/form.ts";
import type { HeadedColumn } from "../../tables/layout.ts";
import { columnLabel } from "../../tables/reading.ts";
import { stop } from "../../tables/table-error.ts";
import { withoutTotals } from "../../tables/totals.ts";
import { cellOf, readDecimals, readSizes, refuseCell, textOf } from "../../tables/values.ts";
import { WEIGHT_COLUMN } from "../ranking/columns.ts";

/** Weights, as whole numbers of balls. Decimals and fractions are all multiplied by one number, so none is rounded. */

const { role } = WEIGHT_COLUMN;
const MOST = BigInt(LIMITS.weight);

function hasFractions(table: Table, column: HeadedColumn): boolean {
  const isPlain = (row: NamedRow): boolean => {
    const cell = cellOf(table, row, column);
    return typeof cell === "object" ? Number.isInteger(cell.value) : /^\d*$/.test(cell ?? "");
  };
  if (table.entries.every((row) => row.isExcluded || isPlain(row))) return false;
  // This is only a look, so its faults are thrown away.
  const weights = readDecimals({ ...table, findings: new Findings() }, table.entries, role);
  return weights.some(
    (weight, at) => weight && !table.entries[at]?.isExcluded && weight.numerator % weight.denominator !== 0n,
  );
}

/** A power of ten if one will do, as 15 for 1.5 is easy to recognise. Otherwise the least that will; or null. */
function scaleFor(weights: readonly Fraction[]): bigint | null {
  const fits = (scale: bigint): boolean => weights.every((each) => each.numerator * scale <= MOST * each.denominator);
  let least = 1n;
  for (const { numerator, denominator } of weights) {
    if ((numerator * least) % denominator === 0n) continue;
    least *= lowestTerms({ numerator: numerator * least, denominator }).denominator;
    if (least > MOST * MOST) return null;
  }
  const tens = Array.from({ length: 19 }, (_, power) => 10n ** BigInt(power)).find((each) => each % least === 0n);
  return [tens ?? least, least].find(fits) ?? null;
}

function readScaled(table: Table, column: HeadedColumn): NamedRow[] {
  const { entries, findings } = table;
  const weights = readDecimals(table, entries, role);
  const scale = scaleFor(
    weights.filter((weight, at): weight is NonNullable<typeof weight> => weight !== null && !entries[at]?.isExcluded),
  );
  if (scale === null) {
    const cause = `The weights in column ${columnLabel(column)} have too many digits: made whole, the largest would be over ${grouped(MOST)}.`;
    stop("bad-number", cause, { remedy: "Round them to fewer decimal places, or write a third as 1/3." });
  }
  for (const [at, weight] of weights.entries()) {
    (entries[at] as NamedRow).size = weight && Number((weight.numerator * scale) / weight.denominator);
  }
  const rows = withoutTotals(table);
  for (const row of rows) {
    if (row.size === 0)
      refuseCell(table, "bad-number", row, column, `the weight of ${quote(row.name)} must be above 0.`);
  }
  const example = rows.find(({ size }) => size && BigInt(size) % scale !== 0n);
  const becomes = example ? ` ${textOf(table, example, column)} becomes ${grouped(example.size ?? 0)}.` : "";
  findings.notice(
    "scaled-weights",
    `Every weight in column ${columnLabel(column)} is multiplied by ${grouped(scale)} to make it whole, which changes nobody's chance.${becomes}`,
  );
  return rows;
}

/** The rows to read, each with its weight as its `size`. */
export function readWeights(table: Table): NamedRow[] {
  const column = columnOf(table, role);
  if (column && hasFractions(table, column)) return readScaled(table, column);
  return readSizes(table, { role, otherwise: 1, least: 1, most: LIMITS.weight });
}
