import { type Fraction, formatDecimal, formatFraction, lowestTerms, sum } from "../../../shared/lottery/fraction.ts";
import { grouped, quote } from "../../../shared/text.ts";
import { phrase, setting } from "../../phrase.ts";
import { type ColumnSpec, columnOf, type NamedRow, type Table } from "../../tables/form.ts";
import type { HeadedColumn } from "../../tables/layout.ts";
import type { Decimal } from "../../tables/numbers.ts";
import { columnLabel } from "../../tables/reading.ts";
import { labelOf } from "../../tables/totals.ts";
import { readDecimals, refuseCell, rowsOf, textOf } from "../../tables/values.ts";

/** Chances that are given in a column, made into whole sizes over one denominator. All of it is exact. */

export const CHANCE_COLUMN: ColumnSpec = {
  role: "chance",
  holds: "the chances",
  option: "chanceColumn",
  mayBe: ({ words }) => words.some((word) => /^(chance|probab|wahrscheinlich|odds)/.test(word)),
};

/** The finest denominator. It is a spreadsheet's 15 digits, and below the protocol's 2^53. */
const FINEST = 10n ** 15n;
const NONE: Decimal = { numerator: 0n, denominator: 1n, isFraction: true };

/** Of all the chances, or FINEST if that would be larger. */
function commonDenominator(chances: readonly Decimal[]): bigint {
  let common = 1n;
  for (const { denominator } of chances) {
    if (common % denominator === 0n) continue;
    common *= lowestTerms({ numerator: common, denominator }).denominator;
    if (common > FINEST) return FINEST;
  }
  return common;
}

/** The nearest count of 1/common, except that rounding never makes a chance impossible or certain. */
function sizeOf({ numerator, denominator }: Decimal, common: bigint): bigint {
  const size = (2n * numerator * common + denominator) / (2n * denominator);
  if (size === 0n && numerator > 0n) return 1n;
  return size === common && numerator < denominator ? size - 1n : size;
}

/**
 * How far the truth may lie from a size, in halves of 1/common: half of the last digit that was written. A fraction has
 * no such digit, and 0 and 1 are taken at their word.
 */
function slackOf({ numerator, denominator, isFraction }: Decimal, common: bigint): bigint {
  if (numerator === 0n || numerator === denominator) return 0n;
  return (isFraction ? 0n : common / denominator) + (common % denominator === 0n ? 0n : 2n);
}

/** Without needless zeros, and as a fraction if it has no end as a decimal. */
function written(value: Fraction): string {
  if (FINEST % lowestTerms(value).denominator !== 0n) return `${formatFraction(value)} (${formatDecimal(value, 3)})`;
  return formatDecimal(value, 15).replace(/\.?0+$/, "");
}

/** Under a heading with a per cent sign, 25 is 25%. One that has a sign of its own shows that the heading is not needed. */
function asPercentages(table: Table, rows: readonly NamedRow[], column: HeadedColumn, chances: Decimal[]): Decimal[] {
  const isPercent =
    /%|per ?cent|pct/i.test(column.heading) &&
    chances.some(({ numerator, denominator }, at) => numerator > denominator && !labelOf(rows[at]?.name ?? "")) &&
    !rows.some((row) => textOf(table, row, column).includes("%"));
  if (!isPercent) return chances;
  table.findings.notice("percentages", `Column ${columnLabel(column)} is read as percentages.`);
  return chances.map((chance) => ({ ...chance, denominator: 100n * chance.denominator }));
}

function requireSum(table: Table, sample: number, total: Fraction, slack: bigint): void {
  const gap = total.numerator - BigInt(sample) * total.denominator;
  if (gap === 0n) return;
  const distance = { ...total, numerator: gap < 0n ? -gap : gap };
  if (2n * distance.numerator <= slack) {
    const words = `The chances add up to ${written(total)}, which rounding explains. Those between 0 and 1 are scaled in proportion, so that they add up to exactly ${grouped(sample)}.`;
    table.findings.notice("chances-scaled", words);
    return;
  }
  const explained =
    slack === 0n
      ? ""
      : `, and rounding explains at most ${written({ numerator: slack, denominator: 2n * total.denominator })}`;
  const nearest = (2n * total.numerator + total.denominator) / (2n * total.denominator);
  const miss = total.numerator - nearest * total.denominator;
  const fits = nearest > 0n && 2n * (miss < 0n ? -miss : miss) <= slack;
  table.findings.fault({
    code: "chances-do-not-add-up",
    cause: `The chances add up to ${written(total)}, but ${grouped(sample)} must be selected. They are ${written(distance)} too ${gap < 0n ? "low" : "high"}${explained}.`,
    remedy: fits
      ? phrase`Correct them, or select as many as they add up to, with ${setting("sample", `${nearest}`)}.`
      : phrase`Correct them. If they are only weights, write them as whole numbers and name the column with ${setting("populationColumn")} instead.`,
    option: "chanceColumn",
  });
}

export interface Chances {
  /** Each with its chance as its `size`. */
  readonly rows: NamedRow[];
  /** The size that stands for a chance of 1. */
  readonly certain: number;
}

export function readChances(table: Table, sample: number): Chances {
  const column = columnOf(table, CHANCE_COLUMN.role) as HeadedColumn;
  const all = rowsOf(table);
  const read = readDecimals(table, all, CHANCE_COLUMN.role).map((chance) => chance ?? NONE);
  const [rows, chances] = [[] as NamedRow[], [] as Decimal[]];
  asPercentages(table, all, column, read).forEach((chance, at) => {
    const row = all[at] as NamedRow;
    if (!row.isKept && labelOf(row.name) === "total" && chance.numerator === BigInt(sample) * chance.denominator) {
      table.findings.leaveOut("as a total", row.index + 1, row.name);
    } else if (chance.numerator > chance.denominator) {
      const fault = `the chance of ${quote(row.name)}, ${quote(textOf(table, row, column))}, is more than 1. Write a percentage with its sign, as in 25%.`;
      refuseCell(table, "bad-number", row, column, fault);
    } else {
      rows.push(row);
      chances.push(chance);
    }
  });

  const common = commonDenominator(chances);
  if (chances.some(({ numerator, denominator }) => (numerator * common) % denominator !== 0n)) {
    table.findings.notice("chances-rounded", "The chances are rounded to 15 decimal places.");
  }
  const sizes = chances.map((chance) => sizeOf(chance, common));
  for (const [at, row] of rows.entries()) row.size = Number(sizes[at]);
  if (!table.findings.hasFaults && rows.length > 0) {
    const slack = sum(chances.map((chance) => slackOf(chance, common)));
    requireSum(table, sample, { numerator: sum(sizes), denominator: common }, slack);
  }
  return { rows, certain: Number(common) };
}
