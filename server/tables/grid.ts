/** A table as cells, whatever file it came from. */

/** A workbook's cell whose value is not simply what it shows. */
interface FormattedCell {
  readonly shown: string;
  /** A number, or text in which raised digits are written as superscripts. */
  readonly value: number | string;
}

export type Cell = string | FormattedCell;
export type Row = readonly Cell[];

export interface Grid {
  /** A spreadsheet's row n is at index n − 1. Rows may differ in length. */
  readonly rows: readonly Row[];
  /** Null in a workbook. */
  readonly delimiter: string | null;
  /** The indexes of rows that a spreadsheet does not show. */
  readonly hidden?: ReadonlySet<number>;
}

export function shownIn(cell: Cell | undefined): string {
  return typeof cell === "object" ? cell.shown : (cell ?? "");
}

/** Without the spaces round it. */
export function textIn(cell: Cell | undefined): string {
  return shownIn(cell).trim();
}

export function isFilled(cell: Cell | undefined): boolean {
  return textIn(cell) !== "";
}

export function isBlank(row: Row): boolean {
  return !row.some(isFilled);
}

/** A row as one line of a report. */
export function rowText(row: Row): string {
  const text = row.filter(isFilled).map(textIn).join(" | ").replace(/\s+/g, " ");
  return text.length > 90 ? `${[...text.slice(0, 180)].slice(0, 89).join("")}…` : text;
}

/** Column 0 is A, and 26 is AA. */
export function letterOf(column: number): string {
  return (column < 26 ? "" : letterOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

export function cellPlace(index: number, column: number): string {
  return `Row ${index + 1}, column ${letterOf(column)}`;
}
