import { quote } from "../../shared/text.ts";
import type { Roles } from "./columns.ts";
import type { Findings } from "./findings.ts";
import { cellPlace, type Grid, isBlank, isFilled, type Row, rowText, shownIn, textIn } from "./grid.ts";
import type { Layout } from "./layout.ts";
import { nameKey, tidyName } from "./names.ts";
import { looksNumeric } from "./numbers.ts";
import { flagOf, type ProblemOptions } from "./options.ts";
import { entrantShape, type Shape, unitShape } from "./row-shape.ts";
import { labelOf } from "./totals.ts";
import { isCaption, isNote, isRule } from "./words.ts";

/** Which rows are the table's. Each of the others is reported, or put to the user. */

export interface NamedRow {
  /** In the grid. */
  readonly index: number;
  readonly name: string;
  /** An excluded row stays in the list until the totals are checked, as they may count it. */
  readonly isExcluded: boolean;
  readonly isKept: boolean;
  /** The population or the weight; null until it is read, and if it cannot be. */
  size: number | null;
}

export interface Table {
  readonly grid: Grid;
  readonly layout: Layout;
  readonly roles: Roles;
  readonly options: ProblemOptions;
  readonly findings: Findings;
}

/** The rows that `--exclude` or `--keep` names, by name or as "row 7". */
class Picked {
  readonly #unmatched: Map<string, string>;
  readonly #keys: ReadonlySet<string>;

  constructor(names: readonly string[] = []) {
    this.#unmatched = new Map(names.map((name) => [nameKey(name), name]));
    this.#keys = new Set(this.#unmatched.keys());
  }

  has(name: string, index: number): boolean {
    if (this.#keys.size === 0) return false;
    const key = nameKey(name);
    const keys = this.#keys.has(key) ? [key] : [`row${index + 1}`].filter((each) => this.#keys.has(each));
    for (const each of keys) this.#unmatched.delete(each);
    return keys.length > 0;
  }

  get unmatched(): string[] {
    return [...this.#unmatched.values()];
  }
}

function nameIn(row: Row, { names }: Roles): string {
  if (names.length === 1 && names[0]) return tidyName(shownIn(row[names[0].index]));
  return names
    .map(({ index }) => tidyName(shownIn(row[index])))
    .filter(Boolean)
    .join(", ");
}

function shapeOf({ grid, layout, roles }: Table): Shape {
  const population = roles.numbers.get("population");
  if (population) return unitShape(population.index);
  const sample = grid.rows.slice(layout.start, layout.start + 1_000);
  return entrantShape(sample.map((row) => nameIn(row, roles)).filter(Boolean));
}

/** A cell too many means that a delimiter inside a name or a number has moved the cells after it. */
function spillTest({ grid: { rows, delimiter }, layout, roles }: Table): (row: Row) => boolean {
  if (delimiter === null) return () => false;
  const sample = rows.slice(layout.start, layout.start + 1_000).filter((row) => !isBlank(row));
  const usual = sample.map((row) => row.length).sort((a, b) => a - b)[(sample.length - 1) >> 1] ?? 0;
  const headings = layout.headingRows.map((index) => rows[index] as Row);
  const width = headings.length > 0 ? Math.max(...headings.map((row) => row.length)) : usual;
  const population = roles.numbers.get("population")?.index;
  const isSplitNumber = (row: Row, at: number): boolean =>
    /^\d{1,3},\d{3}$/.test(`${textIn(row[at])}${delimiter}${textIn(row[at + 1])}`);
  return (row) => {
    if (row.length <= width) return false;
    return row.findLastIndex(isFilled) >= width || (population !== undefined && isSplitNumber(row, population));
  };
}

/** Gives the reason why a row is no part of the table, if that is certain. It must be given every row, in order. */
function asideTest(
  { grid: { rows }, layout, roles }: Table,
  shape: Shape,
): (index: number, name: string) => string | null {
  const fits = (row: Row, index: number): boolean => index >= layout.start && shape.fits(row, nameIn(row, roles));
  const [first, last] = [rows.findIndex(fits), rows.findLastIndex(fits)];
  const hasGaps = rows.some((row, index) => index > first && index < last && isBlank(row));
  const headings = layout.headingRows.map((index) => rows[index] as Row);
  const column = roles.names[0]?.index ?? 0;
  const repeats = (heading: Row, row: Row): boolean =>
    heading[column] === row[column] && rowText(heading) === rowText(row);
  let isAmongNotes = false;

  function isTitle(row: Row, index: number, name: string): boolean {
    if (headings.length === 0) {
      const isApart = index < layout.start && isBlank(rows[layout.start - 1] ?? []);
      return (index < layout.start && isCaption(name)) || shape.isAside(row, name, isApart);
    }
    if (index >= layout.start) return isNote(name) && shape.isAside(row, name, false);
    // A sheet that was sorted along with its headings has rows above them.
    const isAsWide = layout.columns.length === 1 || row.filter(isFilled).length > 1;
    return !isAsWide || name === "" || isCaption(name) || !shape.fits(row, name);
  }

  return (index, name) => {
    const row = rows[index] as Row;
    if (index < Math.max(first, layout.start) && isTitle(row, index, name)) return "above the table";
    if (index < layout.start) return null;
    if (index > last && first >= 0) {
      const isApart = isAmongNotes || (!hasGaps && isBlank(rows[index - 1] ?? []));
      isAmongNotes = shape.isAside(row, name, isApart);
      if (isAmongNotes) return "below the table";
    }
    if (headings.some((heading) => repeats(heading, row))) return "as it repeats the headings";
    return isRule(name) && isRule(rowText(row)) ? "as a ruled line" : null;
  };
}

interface Doubt {
  readonly code: string;
  readonly problem: string;
  /** Whether the row can be read in spite of it. */
  readonly canKeep: boolean;
}

/** Gives what is wrong with a row that would otherwise be read. */
function doubtTest(table: Table, shape: Shape): (index: number, name: string) => Doubt | null {
  const {
    grid: { rows, delimiter },
    layout,
    roles,
  } = table;
  const spills = spillTest(table);
  const column = roles.names[0]?.index ?? 0;
  const population = roles.numbers.get("population")?.index;
  const weight = roles.numbers.get("weight")?.index;
  const hasHeadings = layout.headingRows.length > 0;
  const doubt = (code: string, index: number, name: string, phrase: string, canKeep = true): Doubt => {
    return { code, problem: `Row ${index + 1}, ${quote(name)}, ${phrase}.`, canKeep };
  };

  return (index, name) => {
    const row = rows[index] as Row;
    if (name === "") {
      const beside = population === undefined ? "" : ` beside ${quote(rowText(row))}`;
      return { code: "no-name", problem: `${cellPlace(index, column)}: the name is missing${beside}.`, canKeep: false };
    }
    if (spills(row)) {
      const cause = `A name or a number with ${quote(delimiter)} in it needs quotation marks, and each column a heading`;
      return doubt("extra-cell", index, name, `has more cells than the table has columns. ${cause}`, false);
    }
    const cell = textIn(row[column]);
    if (delimiter !== null && cell !== name && cell.includes(delimiter) && /[\r\n]/.test(cell)) {
      return doubt("bad-name", index, name, "runs over several lines: a stray quotation mark may have joined rows");
    }
    if (index < layout.start && hasHeadings)
      return doubt("odd-row", index, name, "is above the headings, but looks like one of the rows");
    if (population === undefined) {
      // A total of the weights is checked against them later.
      const isTotal = weight !== undefined && looksNumeric(row[weight]) && labelOf(name) === "total";
      return isTotal || shape.fits(row, name)
        ? null
        : doubt("odd-row", index, name, "does not look like the other identifiers");
    }
    const mayBeHeading = index === layout.start && !hasHeadings && /^(19|20)(?!00)\d\d$/.test(textIn(row[population]));
    return mayBeHeading
      ? doubt("odd-row", index, name, `has ${textIn(row[population])}, so it may be a heading with a year`)
      : null;
  };
}

/** The rows to read, in order. `matches` is the test of `--where`. */
export function selectRows(table: Table, matches: (row: Row) => boolean): NamedRow[] {
  const { grid, layout, roles, options, findings } = table;
  const picked = { exclude: new Picked(options.exclude), keep: new Picked(options.keep) };
  const shape = shapeOf(table);
  const [asideOf, doubtOf] = [asideTest(table, shape), doubtTest(table, shape)];
  // Nothing of an applicant's row but the identifier goes into a report.
  const reported = (row: Row, name: string): string =>
    options.winners !== undefined && name !== "" ? name : rowText(row);
  const entries: NamedRow[] = [];

  for (let index = 0; index < grid.rows.length; index++) {
    const row = grid.rows[index] as Row;
    if (isBlank(row) || layout.headingRows.includes(index)) continue;
    const name = nameIn(row, roles);
    const [isExcluded, isKept] = [picked.exclude.has(name, index), picked.keep.has(name, index)];
    const reason = (isKept ? null : asideOf(index, name)) ?? (matches(row) ? null : "by --where");
    if (reason !== null || isExcluded) findings.leaveOut(reason ?? "by --exclude", index + 1, reported(row, name));
    if (reason !== null) continue;

    const doubt = isExcluded ? null : doubtOf(index, name);
    const isBlocked = doubt !== null && !(isKept && doubt.canKeep);
    if (isBlocked) findings.doubt(doubt.code, index + 1, name || `row ${index + 1}`, doubt.problem, doubt.canKeep);
    else entries.push({ index, name, isExcluded, isKept, size: null });
    if (isExcluded && isKept) {
      findings.fault({ code: "contradiction", message: `${quote(name)} is given to both --exclude and --keep.` });
    } else if (!isExcluded && grid.hidden?.has(index)) {
      findings.notice(`Row ${index + 1}, ${quote(name)}, is hidden in the workbook, but is read.`, "hidden");
    }
  }

  for (const option of ["exclude", "keep"] as const) {
    for (const name of picked[option].unmatched) {
      const message = `${flagOf(option)} ${quote(name)} names no row. Give the whole name, or "row" and its number.`;
      findings.fault({ code: "no-such-row", message });
    }
  }
  return entries;
}
