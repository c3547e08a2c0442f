import { quote } from "../../shared/text.ts";
import { phrase, setting, type Words } from "../phrase.ts";
import { columnOf, type HeadedTable, type NamedRow, type Roles } from "./form.ts";
import { type Cell, cellPlace, isBlank, isFilled, type Row, rowText, shownIn, textIn } from "./grid.ts";
import { isMeasure } from "./layout.ts";
import { nameKey, tidyName } from "./names.ts";
import { looksNumeric } from "./numbers.ts";
import { figuresShape, identifierShape, recordShape, type Shape } from "./row-shape.ts";
import { labelOf } from "./totals.ts";
import { isCaption, isMissingMark, isNote, isOnly, isRule, wordsOf } from "./words.ts";

/** Which rows are the table's. Each of the others is reported, or put to the user. */

const BY_WHERE = phrase`by ${setting("where")}`;
const BY_EXCLUDE = phrase`by ${setting("exclude")}`;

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

/** A total's label often stands in the first column, whichever holds the names. Empty if the row has none. */
function totalLabelIn(table: HeadedTable, row: Row): string {
  const first = tidyName(textIn(row.find(isFilled)));
  const size = columnOf(table, table.form.size);
  return size && looksNumeric(row[size.index]) && labelOf(first) === "total" ? first : "";
}

/** The column that every row of figures has a number in. */
function figuresColumn(table: HeadedTable): number | undefined {
  return table.form.rows === "figures" ? columnOf(table, table.form.size)?.index : undefined;
}

function shapeOf(table: HeadedTable): Shape {
  const { form, grid, layout, roles } = table;
  const figures = figuresColumn(table);
  if (figures !== undefined) return figuresShape(figures);
  if (form.rows !== "applicants" || roles.names.length === 0) return recordShape(layout.columns.length);
  const sample = grid.rows.slice(layout.start, layout.start + 1_000);
  return identifierShape(sample.map((row) => nameIn(row, roles)).filter(Boolean));
}

/** A cell too many means that a delimiter inside a name or a number has moved the cells after it. */
function spillTest(table: HeadedTable): (row: Row) => boolean {
  const {
    grid: { rows, delimiter },
    layout,
  } = table;
  if (delimiter === null) return () => false;
  const sample = rows.slice(layout.start, layout.start + 1_000).filter((row) => !isBlank(row));
  const usual = sample.map((row) => row.length).sort((a, b) => a - b)[(sample.length - 1) >> 1] ?? 0;
  const headings = layout.headingRows.map((index) => rows[index] as Row);
  const width = headings.length > 0 ? Math.max(...headings.map((row) => row.length)) : usual;
  const figures = figuresColumn(table);
  const isSplitNumber = (row: Row, at: number): boolean =>
    /^\d{1,3},\d{3}$/.test(`${textIn(row[at])}${delimiter}${textIn(row[at + 1])}`);
  return (row) => {
    if (row.length <= width) return false;
    return row.findLastIndex(isFilled) >= width || (figures !== undefined && isSplitNumber(row, figures));
  };
}

/** The index of a row of units just under a list's headings, or −1. Among figures, such a row is part of the headings. */
function measuresRow({ form, grid: { rows }, layout, roles }: HeadedTable): number {
  const [row, below] = [
    rows[layout.start],
    rows.slice(layout.start + 1, layout.start + 5).find((each) => !isBlank(each)),
  ];
  if (form.rows === "figures" || layout.headingRows.length === 0 || !row || !below || row.some(looksNumeric)) return -1;
  const isName = (column: number): boolean => roles.names.some(({ index }) => index === column);
  const describes = (cell: Cell, column: number): boolean => {
    if (!isFilled(cell)) return true;
    if (/^[-–—]$/.test(textIn(cell))) return !isName(column);
    if (isMeasure(cell)) return !isMeasure(below[column] ?? "");
    return roles.names.length > 0 && !isName(column) && looksNumeric(below[column]) && !isMissingMark(textIn(cell));
  };
  return row.every(describes) ? layout.start : -1;
}

/** Gives the reason why a row is no part of the table, if that is certain. It must be given every row, in order. */
function asideTest(table: HeadedTable, shape: Shape): (index: number, name: string) => string | null {
  const {
    grid: { rows },
    layout,
    roles,
  } = table;
  const fits = (row: Row, index: number): boolean => index >= layout.start && shape.fits(row, nameIn(row, roles));
  const [first, last] = [rows.findIndex(fits), rows.findLastIndex(fits)];
  const hasGaps = rows.some((row, index) => index > first && index < last && isBlank(row));
  const headings = layout.headingRows.map((index) => rows[index] as Row);
  const column = roles.names[0]?.index ?? 0;
  const repeats = (heading: Row, row: Row): boolean =>
    heading[column] === row[column] && rowText(heading) === rowText(row);
  const measures = measuresRow(table);
  let isAmongNotes = false;

  function isTitle(row: Row, index: number, name: string): boolean {
    if (headings.length === 0) {
      const isApart = index < layout.start && isBlank(rows[layout.start - 1] ?? []);
      return (index < layout.start && isCaption(name)) || shape.isAside(row, name, isApart);
    }
    if (index >= layout.start) return isNote(name) && shape.isAside(row, name, false);
    if (table.form.rows === "records" && !row.some(looksNumeric)) return true;
    // A sheet that was sorted along with its headings has rows above them.
    const isAsWide = layout.columns.length === 1 || row.filter(isFilled).length > 1;
    return !isAsWide || name === "" || isCaption(name) || !shape.fits(row, name);
  }

  return (index, name) => {
    const row = rows[index] as Row;
    if (index < Math.max(first, layout.start) && isTitle(row, index, name)) return "above the table";
    if (index < layout.start) return null;
    if (index === measures) return "as it describes the columns";
    if (index > last && first >= 0) {
      const isApart = isAmongNotes || (!hasGaps && isBlank(rows[index - 1] ?? []));
      isAmongNotes = shape.isAside(row, name, isApart);
      if (isAmongNotes) return "below the table";
    }
    if (headings.some((heading) => repeats(heading, row))) return "as it repeats the headings";
    return isRule(name) && isRule(rowText(row)) ? "as a ruled line" : null;
  };
}

interface RowFault {
  readonly code: string;
  readonly problem: string;
  /** Whether the row can be read in spite of it. */
  readonly canKeep: boolean;
}

/** Gives what is wrong with a row that would otherwise be read. */
function faultTest(table: HeadedTable, shape: Shape): (index: number, name: string) => RowFault | null {
  const {
    grid: { rows, delimiter },
    layout,
    roles,
  } = table;
  const spills = spillTest(table);
  const column = roles.names[0]?.index ?? 0;
  const figures = figuresColumn(table);
  const size = columnOf(table, table.form.size)?.index;
  const hasHeadings = layout.headingRows.length > 0;
  const rowFault = (code: string, index: number, name: string, fault: string, canKeep = true): RowFault => {
    return { code, problem: `Row ${index + 1}, ${quote(name)}, ${fault}.`, canKeep };
  };

  return (index, name) => {
    const row = rows[index] as Row;
    if (name === "") {
      const beside = figures === undefined ? "" : ` beside ${quote(rowText(row))}`;
      return { code: "no-name", problem: `${cellPlace(index, column)}: the name is missing${beside}.`, canKeep: false };
    }
    if (spills(row)) {
      const cause = `A name or a number with ${quote(delimiter)} in it needs quotation marks, and each column a heading`;
      return rowFault("extra-cell", index, name, `has more cells than the table has columns. ${cause}`, false);
    }
    const cell = roles.names.length > 0 ? textIn(row[column]) : name;
    if (delimiter !== null && cell !== name && cell.includes(delimiter) && /[\r\n]/.test(cell)) {
      return rowFault("bad-name", index, name, "runs over several lines: a stray quotation mark may have joined rows");
    }
    if (index < layout.start && hasHeadings)
      return rowFault("odd-row", index, name, "is above the headings, but looks like one of the rows");
    if (roles.names.length === 0) {
      const cells = row.filter(isFilled).map(textIn);
      const isTotal =
        isOnly(wordsOf(cells[0] ?? ""), "total", "identifier", "amount") && cells.slice(1).every(looksNumeric);
      if (isTotal) return { code: "odd-row", problem: `Row ${index + 1} is labelled as a total.`, canKeep: true };
    }
    if (figures === undefined) {
      // A total is checked against its rows later.
      const isTotal = size !== undefined && looksNumeric(row[size]) && labelOf(name) === "total";
      return isTotal || shape.fits(row, name)
        ? null
        : rowFault("odd-row", index, name, "does not look like the other identifiers");
    }
    const mayBeHeading = index === layout.start && !hasHeadings && /^(19|20)(?!00)\d\d$/.test(textIn(row[figures]));
    return mayBeHeading
      ? rowFault("odd-row", index, name, `has ${textIn(row[figures])}, so it may be a heading with a year`)
      : null;
  };
}

/** The rows to read, in order. `matches` is the test of `--where`. */
export function selectRows(table: HeadedTable, matches: (row: Row) => boolean): NamedRow[] {
  const { form, grid, layout, roles, options, findings } = table;
  const picked = { exclude: new Picked(options.exclude), keep: new Picked(options.keep) };
  const shape = shapeOf(table);
  const [asideOf, faultOf] = [asideTest(table, shape), faultTest(table, shape)];
  // Nothing of an applicant's row but the identifier goes into a report.
  const reported = (row: Row, name: string): string =>
    form.rows === "applicants" && name !== "" ? name : rowText(row);
  const entries: NamedRow[] = [];

  for (let index = 0; index < grid.rows.length; index++) {
    const row = grid.rows[index] as Row;
    if (isBlank(row) || layout.headingRows.includes(index)) continue;
    const name = roles.names.length > 0 ? nameIn(row, roles) || totalLabelIn(table, row) : `row ${index + 1}`;
    const [isExcluded, isKept] = [picked.exclude.has(name, index), picked.keep.has(name, index)];
    const reason: Words | null = (isKept ? null : asideOf(index, name)) ?? (matches(row) ? null : BY_WHERE);
    if (reason !== null || isExcluded) findings.leaveOut(reason ?? BY_EXCLUDE, index + 1, reported(row, name));
    if (reason !== null) continue;

    const rowFault = isExcluded ? null : faultOf(index, name);
    const isBlocked = rowFault !== null && !(isKept && rowFault.canKeep);
    if (isBlocked)
      findings.rowFault(rowFault.code, index + 1, name || `row ${index + 1}`, rowFault.problem, rowFault.canKeep);
    else entries.push({ index, name, isExcluded, isKept, size: null });
    if (isExcluded && isKept) {
      const cause = phrase`${quote(name)} is given to both ${setting("exclude")} and ${setting("keep")}.`;
      findings.fault({ code: "contradiction", cause, option: "keep" });
    } else if (!isExcluded && grid.hidden?.has(index)) {
      findings.notice(
        "hidden-row",
        `Row ${index + 1}, ${quote(name)}, is hidden in the workbook, but is read.`,
        "hidden",
      );
    }
  }

  for (const option of ["exclude", "keep"] as const) {
    for (const name of picked[option].unmatched) {
      const cause = phrase`${setting(option, quote(name))} names no row.`;
      findings.fault({ code: "no-such-row", cause, remedy: 'Give the whole name, or "row" and its number.', option });
    }
  }
  return entries;
}
