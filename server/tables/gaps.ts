import { grouped, listed, quote } from "../../shared/text.ts";
import { phrase, setting } from "../phrase.ts";
import type { NamedRow, Table } from "./form.ts";

/** The gap between a total in the file and the rows that are read, and the rows that would explain it. */

/** Every set of this many rows can be tried. */
const MOST_TRIED = 16;
const RARE = 0.01;

export function sizeOf({ size }: NamedRow): bigint {
  return BigInt(size ?? 0);
}

export function sumOf(rows: readonly NamedRow[]): bigint {
  return rows.reduce((sum, row) => sum + sizeOf(row), 0n);
}

/** All of the rows, or some of the smallest, if they add up to `amount`. */
export function rowsAddingUpTo(amount: bigint, rows: readonly NamedRow[]): readonly NamedRow[] | null {
  if (sumOf(rows) === amount) return rows;
  const one = rows.find((row) => sizeOf(row) === amount);
  if (one) return [one];
  const sets = new Map<bigint, NamedRow[]>([[0n, []]]);
  for (const row of rows.toSorted((a, b) => (a.size ?? 0) - (b.size ?? 0)).slice(0, MOST_TRIED)) {
    for (const [sum, set] of [...sets]) {
      const next = sum + sizeOf(row);
      if (next <= amount && !sets.has(next)) sets.set(next, [...set, row]);
    }
  }
  return sets.get(amount)?.toSorted((a, b) => a.index - b.index) ?? null;
}

/** The rows that are the sum of the `count` rows just above them or just below. Of two equal rows, the second. */
function sumsOfNeighbours(rows: readonly NamedRow[], count: 1 | 2): NamedRow[] {
  const sizeAt = (at: number): number => rows[at]?.size || Number.NaN;
  return rows.filter(({ size }, at) =>
    count === 1
      ? size === sizeAt(at - 1)
      : size === sizeAt(at - 1) + sizeAt(at - 2) || size === sizeAt(at + 1) + sizeAt(at + 2),
  );
}

/** Whether chance would seldom let one of so many tries hit the excess. Round numbers hit more often. */
function isTelling(tries: number, excess: bigint, rows: readonly NamedRow[]): boolean {
  const unit = [1_000, 100, 10].find((each) => rows.every(({ size }) => (size ?? 0) % each === 0)) ?? 1;
  return tries * unit <= RARE * Math.abs(Number(excess));
}

function anyPair(excess: bigint, rows: readonly NamedRow[]): NamedRow[] | null {
  if (!isTelling(rows.length ** 2, excess, rows)) return null;
  const seen = new Map<bigint, NamedRow>();
  for (const row of rows) {
    const other = seen.get(excess - sizeOf(row));
    if (other) return [other, row];
    seen.set(sizeOf(row), row);
  }
  return null;
}

/** The rows without which the others would add up to `excess` less. Small subtotals are the likeliest. */
function rowsInExcess(excess: bigint, rows: readonly NamedRow[]): readonly NamedRow[] | null {
  if (excess <= 0n) return null;
  const ofTwo = sumsOfNeighbours(rows, 2);
  const equal = rows.filter((row) => sizeOf(row) === excess);
  return (
    rowsAddingUpTo(excess, ofTwo) ??
    (equal.length === 1 ? equal : null) ??
    rowsAddingUpTo(excess, [...ofTwo, ...sumsOfNeighbours(rows, 1)]) ??
    anyPair(excess, rows)
  );
}

/** A total that its rows do not add up to. */
export interface Gap {
  readonly total: NamedRow;
  /** Its rows that are read. */
  readonly rows: readonly NamedRow[];
  /** How much more they add up to than the total; negative if less. */
  readonly excess: bigint;
  /** Those of them without which they would add up, if that is plain. */
  readonly suspects: readonly NamedRow[];
}

/**
 * Null if the total is the sum of `rows`, with or without some of the `excluded` rows, which it may count.
 * Weights are too small for a row that matches a gap to mean anything, so only figures have suspects.
 */
export function gapOf(
  { form }: Table,
  total: NamedRow,
  rows: readonly NamedRow[],
  excluded: readonly NamedRow[],
): Gap | null {
  const excess = sumOf(rows) - sizeOf(total);
  if (excess === 0n || (excess < 0n && rowsAddingUpTo(-excess, excluded))) return null;
  const found = form.rows === "figures" && (rowsInExcess(excess, rows) ?? rowsInExcess(excess + sumOf(excluded), rows));
  return { total, rows, excess, suspects: found || [] };
}

/** "1,200 more" or "35 less". */
export function differenceIn({ excess }: Gap): string {
  return excess > 0n ? `${grouped(excess)} more` : `${grouped(-excess)} less`;
}

function rowLabel({ index, name }: NamedRow): string {
  return `row ${index + 1}, ${quote(name)}`;
}

function factOf(gap: Gap): string {
  const { total, rows } = gap;
  const theirs = `The rows that are read add up to ${grouped(sumOf(rows))}`;
  return `${theirs}, which is ${differenceIn(gap)} than the ${grouped(sizeOf(total))} in ${rowLabel(total)}.`;
}

/** A sentence, or nothing if no rows would explain the gap. */
export function explanationOf({ suspects }: Gap): string {
  return suspects.length > 0 ? `They would add up without ${listed(suspects.map(rowLabel), 3)}.` : "";
}

/** Asks about each row that would explain the gap. False if the user has kept them all, or they may match by chance. */
export function askAboutSuspects({ findings }: Table, gap: Gap): boolean {
  const subtotals = new Set(sumsOfNeighbours(gap.rows, 2));
  const areSubtotals = gap.suspects.every((row) => subtotals.has(row));
  if (!areSubtotals && !isTelling(gap.rows.length, gap.excess, gap.rows)) return false;
  const open = gap.suspects.filter(({ isKept }) => !isKept);
  for (const row of open) {
    const others = gap.suspects.filter((other) => other !== row).map(({ index }) => `${index + 1}`);
    const company = others.length > 0 ? `, with ${others.length > 1 ? "rows" : "row"} ${listed(others, 5)},` : "";
    const explanation = `Row ${row.index + 1}, ${quote(row.name)}, has ${grouped(sizeOf(row))}, and${company} would explain that`;
    const cause = `${factOf(gap)} ${explanation}: it may be a subtotal, or no part of that total.`;
    findings.rowFault("beyond-total", row.index + 1, row.name, cause, true);
  }
  return open.length > 0;
}

/** For a total that the user has left out. A figure of their own, which is checked later, settles any question. */
export function reportGap(table: Table, gap: Gap): void {
  if (table.options.expectTotal === undefined && askAboutSuspects(table, gap)) return;
  const why =
    gap.excess > 0n ? "A subtotal may be among them, or a figure be wrong" : "A row may be missing, or a figure wrong";
  const advice =
    explanationOf(gap) ||
    phrase`${why}. Check the file, and give ${setting("expectTotal")} with a figure from another source.`;
  table.findings.warn("unmet-total", phrase`${factOf(gap)} ${advice}`);
}
