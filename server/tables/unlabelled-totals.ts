import { grouped, quote } from "../../shared/text.ts";
import { sortTest } from "./contestants.ts";
import { type NamedRow, type Table, unusedColumns } from "./form.ts";
import { gapOf, reportGap, sizeOf, sumOf } from "./gaps.ts";
import { textIn } from "./grid.ts";
import { findSums } from "./sums.ts";
import { labelOf } from "./totals.ts";

/** Rows that add up others without saying so. */

const GROUP_OF_COUNTRIES =
  /(?:^|[\s,(])(?:E[UA][- ]?\d\d|EFTA|EEA\d\d|OECD)(?![A-Za-z\d])|^(?:European Union|Euro area|World)\b/;

/** Asks about each unit that is the sum of three or more others, and returns those. */
function questionSums(units: readonly NamedRow[], table: Table): Set<NamedRow> {
  const {
    grid: { rows },
    findings,
  } = table;
  const others = unusedColumns(table);
  const sizes = units.map(({ size }) => size ?? 0);
  const groupings = others.slice(0, 8).map((column) => units.map(({ index }) => textIn(rows[index]?.[column.index])));
  const rowAt = (at: number): number => (units[at] as NamedRow).index + 1;
  const [asked, noted] = [new Set<NamedRow>(), new Set<NamedRow>()];
  for (const { at, of, mayBeChance } of findSums(sizes, groupings)) {
    const unit = units[at] as NamedRow;
    if (unit.isKept) continue;
    const parts = typeof of === "string" ? of : `rows ${rowAt(of[0])} to ${rowAt(of[1])}`;
    const fact = `Row ${rowAt(at)}, ${quote(unit.name)}, has ${grouped(unit.size ?? 0)}, which is the sum of ${parts}`;
    if (mayBeChance) findings.notice("chance-sum", `${fact}. It is kept, as chance would explain that.`, "chance sum");
    else findings.rowFault("unlabelled-total", rowAt(at), unit.name, `${fact}, so it may be a total.`, true);
    (mayBeChance ? noted : asked).add(unit);
  }

  // The members of such a group are scattered among other rows, where some set always adds up.
  const groups = units.filter(({ name }) => GROUP_OF_COUNTRIES.test(name));
  for (const unit of groups.length * 2 < units.length ? groups : []) {
    if (unit.isKept || asked.has(unit) || noted.has(unit)) continue;
    const problem = `Row ${unit.index + 1}, ${quote(unit.name)}, looks like a group of countries, so it may be a total.`;
    findings.rowFault("unlabelled-total", unit.index + 1, unit.name, problem, true);
  }

  // A total with a slip in it, or one that counts a row more or less, is no exact sum.
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const giant = units.length < 8 ? undefined : units.find(({ size }) => Math.abs((size ?? 0) / total - 0.5) < 0.02);
  if (giant && !giant.isKept && !asked.has(giant) && !noted.has(giant)) {
    findings.notice(
      "perhaps-total",
      `Row ${giant.index + 1}, ${quote(giant.name)}, has about as many as all the others together. Check that it is no total.`,
    );
  }
  return asked;
}

/** The places, among `rows`, of those that are surely sums of others. */
function sumsAmong(rows: readonly NamedRow[]): Set<number> {
  const sums = findSums(
    rows.map(({ size }) => size ?? 0),
    [],
  );
  return new Set(sums.flatMap(({ at, mayBeChance }) => (mayBeChance ? [] : [at])));
}

/**
 * The units must add up to the valid votes, or to the largest row that is left out, if that is plainly their total.
 * `asked` are the rows that the user is about to leave out.
 */
function checkGrandTotal(table: Table, rows: readonly NamedRow[], asked: ReadonlySet<NamedRow>): void {
  const units = rows.filter((row) => !asked.has(row));
  const outside = [
    ...table.entries.filter(({ isExcluded, name }) => isExcluded && labelOf(name) !== "total"),
    ...asked,
  ];
  if (outside.length === 0 || units.length < 2 || units.some(({ size }) => size === null)) return;
  const sortOf = sortTest(table);
  const valid = outside.filter((row) => sortOf(row) === "valid");
  const candidates = valid.length > 0 ? valid : outside.filter((row) => sortOf(row) === null);
  const [total] = candidates.toSorted((a, b) => (b.size ?? 0) - (a.size ?? 0));
  if (!total?.size || units.some((unit) => sizeOf(unit) > sizeOf(total)) || sumOf(units) === sizeOf(total)) return;

  const all = [...units, ...outside].sort((a, b) => a.index - b.index);
  const sums = sumsAmong(all);
  const members = all.filter((row, at) => row.isExcluded && row !== total && !sums.has(at));
  const gap = gapOf(table, total, units, members);
  if (!gap) return;
  const rest = sumOf(all) - sizeOf(total);
  // With its subtotals, the rest of the file counts everybody once, twice or three times.
  const isWhole = [1n, 2n, 3n].some((times) => rest === times * sizeOf(total) && all.length > 2n * times + 1n);
  const isNear = units.length >= 8 && Math.abs(Number(gap.excess)) < 0.05 * total.size;
  const isExplained = gap.suspects.length > 0 && total.size > 1_000 * units.length && gap.excess < sizeOf(total);
  if (valid.length === 0 && !isWhole && !isNear && !isExplained) return;
  // Until the user has answered, it is not known what is read.
  if (asked.size === 0 || gap.suspects.length > 0) reportGap(table, gap);
}

/** Asks about each of the rows that may be a total, and holds the others to any total that is left out. */
export function questionTotals(table: Table, rows: readonly NamedRow[]): void {
  checkGrandTotal(table, rows, questionSums(rows, table));
}
