import { type Cell, isBlank, isFilled, letterOf, type Row, rowText, textIn } from "./grid.ts";
import { requireTableWidth } from "./limits.ts";
import { isYear, looksNumeric } from "./numbers.ts";
import type { Column } from "./reading.ts";
import { answerIn, isCaption, isMissingMark, isOnly, mentions, wordsOf } from "./words.ts";

/** Where a table's headings are, and where its rows begin. */

export interface HeadedColumn extends Column {
  readonly index: number;
  /** The heading, row by row. */
  readonly parts: readonly string[];
  readonly words: readonly string[];
}

/** What a table's rows are. `TableForm` describes each. */
export type RowKind = "figures" | "applicants" | "records";

export interface Layout {
  /** The indexes of the heading's rows; none if the table has no headings. */
  readonly headingRows: readonly number[];
  /** Whether any heading is a usual one, or one that the user named. */
  readonly isRecognised: boolean;
  /** The index of the first row below the headings. */
  readonly start: number;
  /** Those that hold anything. */
  readonly columns: readonly HeadedColumn[];
}

interface Line {
  readonly index: number;
  readonly row: Row;
}

/** Headings are looked for among this many rows that are not blank. */
const SEARCHED = 200;

/** The same for "Feature value" and "feature_value". */
function headingKey(text: string): string {
  return wordsOf(text).join("") || text;
}

function filledIn(row: Row): Cell[] {
  return row.filter(isFilled);
}

/** A name and a number, or at least a number and something else. */
export function looksLikeData(row: Row): boolean {
  return row.some(looksNumeric) && filledIn(row).length > 1;
}

/** "(per person)", "number": what a column is measured in. Survey tools put {"ImportId": …} there. */
export function isMeasure(cell: Cell): boolean {
  const text = textIn(cell);
  return /^(?:\(.*\)|\[.*\]|\{"ImportId".*)$/s.test(text) || isOnly(wordsOf(text), "measure");
}

/** Years head columns, and so do the (1), (2), (3) of a printed table; no other number does. */
function hasFigures(row: Row): boolean {
  return row.some((cell) => looksNumeric(cell) && !isYear(cell));
}

function isFiguresHeading(row: Row, isNamed: (text: string) => boolean): boolean {
  if (hasFigures(row) || filledIn(row).length < 2) return false;
  const hasYear = row.some(isYear);
  return row.some((cell) => {
    const words = wordsOf(textIn(cell));
    if (isNamed(textIn(cell)) || isOnly(words, "name", "code")) return true;
    // "People's Party, 1950" is a row.
    return hasYear ? isOnly(words, "population", "name") : mentions(words, "population");
  });
}

/**
 * Whether a cell is like the others in its column, and so is no sign of a heading whatever it says: "No" among yeses
 * and noes, or "Priority" again and again. Rows that are the same throughout may be the headings, repeated.
 */
function isUsualValue(row: Row, column: number, lines: readonly Line[]): boolean {
  const text = textIn(row[column]);
  const isAnswer = (each: string): boolean => /\p{L}/u.test(each) && answerIn(each) !== null;
  const alike = lines.filter((line) => {
    const other = textIn(line.row[column]);
    return (other === text || (isAnswer(text) && isAnswer(other))) && rowText(line.row) !== rowText(row);
  });
  return alike.length > 1;
}

/** Whether a row has a code such as A-1001, in a column where many other rows have one of that form. */
function hasUsualCode(row: Row, lines: readonly Line[]): boolean {
  const formOf = (cell: Cell | undefined): string => textIn(cell).replace(/\d+/g, "0");
  return row.some((cell, column) => {
    if (!/\d/.test(textIn(cell))) return false;
    const alike = lines.filter((line) => line.row !== row && formOf(line.row[column]) === formOf(cell));
    return alike.length * 3 >= lines.length;
  });
}

function isListHeading(row: Row, isNamed: (text: string) => boolean, lines: readonly Line[]): boolean {
  if (row.some(looksNumeric)) return false;
  const signs = row.filter((cell, column) => {
    if (!isFilled(cell) || /\S@\S+\.\S/.test(textIn(cell))) return false; // An e-mail address heads nothing.
    const words = wordsOf(textIn(cell));
    const topics = ["identifier", "person", "private", "tier", "weight"] as const;
    const saysSo = isNamed(textIn(cell)) || topics.some((topic) => isOnly(words, topic, ...topics));
    return saysSo && !isUsualValue(row, column, lines);
  });
  // A heading such as "Choice 1" can have the form of the cells below it, so two named columns outweigh a code,
  // as do three usual headings.
  if (signs.length === 0) return false;
  return signs.length > 2 || row.filter((cell) => isNamed(textIn(cell))).length > 1 || !hasUsualCode(row, lines);
}

/** The first column that the table's rows use. */
function marginOf(lines: readonly Line[]): number {
  const wide = lines.filter(({ row }) => filledIn(row).length > 1);
  return Math.min(...(wide.length > 0 ? wide : lines).map(({ row }) => row.findIndex(isFilled)));
}

/** Whether a row that is not a usual heading can be one at all, over the numbers of `below`. */
function canHead(row: Row, below: Row): boolean {
  const cells = filledIn(row.filter((_, column) => looksNumeric(below[column]))).map(textIn);
  const isBadNumber = (text: string): boolean =>
    isMissingMark(text) || (/^\W*\d/.test(text) && !/(^|\D)(1[789]|20)\d\d(\D|$)/.test(text));
  return cells.length > 0 && !hasFigures(row) && !cells.some(isBadNumber);
}

/** The place, among `lines`, of a heading row and of the first row that has numbers. */
function figuresHeading(lines: readonly Line[], isHeading: (row: Row) => boolean): { at: number; data: number } {
  const dataAfter = (place: number): number =>
    lines.findIndex(({ row }, at) => {
      if (at <= place || !looksLikeData(row) || isHeading(row)) return false;
      if (hasFigures(row)) return true;
      // Years alone head columns if they have no name beside them, or stand over other numbers.
      const isOverFigures = row.filter(isYear).length > 1 && hasFigures(lines[at + 1]?.row ?? []);
      return !isOverFigures && !filledIn(row).every(isYear) && !(place < 0 && isCaption(textIn(filledIn(row)[0])));
    });
  const first = lines.findIndex(({ row }) => isHeading(row));
  let data = first < 0 ? -1 : dataAfter(first);
  if (data >= 0) return { at: lines.slice(0, data).findLastIndex(({ row }) => isHeading(row)), data };
  data = dataAfter(-1);
  const below = lines[data]?.row;
  if (!below) return { at: first, data };
  const isCandidate = ({ row }: Line): boolean =>
    canHead(row, below) && (filledIn(row).length > 1 || row.findIndex(isFilled) > below.findIndex(isFilled));
  return { at: lines.slice(0, data).findLastIndex(isCandidate), data };
}

function listHeading(lines: readonly Line[], isHeading: (row: Row) => boolean): { at: number; data: number } {
  const isWide = ({ row }: Line): boolean => filledIn(row).length > 1;
  // A title is one cell, so among rows of several it is not taken for the heading.
  const hasWideHeading = lines.some((line) => isWide(line) && isHeading(line.row));
  const isList = !hasWideHeading && lines.filter(isWide).length * 2 < lines.length;
  const heads = (line: Line | undefined): boolean =>
    line !== undefined && (isList || isWide(line)) && isHeading(line.row);
  let at = lines.findIndex(heads);
  while (
    at >= 0 &&
    heads(lines[at + 1]) &&
    at + 2 < lines.length &&
    !filledIn(lines[at + 1]?.row ?? []).every(isMeasure)
  )
    at++;
  if (at >= 0 || isList) return { at, data: at + 1 };
  const first = lines.findIndex(isWide);
  const hasDigits = (place: number): boolean => lines[place]?.row.some((cell) => /\d/.test(textIn(cell))) ?? false;
  return !hasDigits(first) && hasDigits(first + 1) ? { at: first, data: first + 1 } : { at: -1, data: first };
}

/** Records have one row of headings, and cells of any kind below it. */
function recordsHeading(lines: readonly Line[], isHeading: (row: Row) => boolean): { at: number; data: number } {
  const at = lines.findIndex(({ row }) => filledIn(row).length > 1 && isHeading(row));
  return at < 0 ? listHeading(lines, isHeading) : { at, data: at + 1 };
}

/** Adds the rows above and below that belong to the same heading. */
function headingBlock(lines: readonly Line[], at: number, data: number, isHeading: (row: Row) => boolean): Line[] {
  const margin = marginOf(lines.slice(at));
  const isIndented = ({ row }: Line): boolean => row.findIndex(isFilled) > margin;
  const block = [lines[at] as Line];
  for (const above of lines.slice(0, at).reverse()) {
    const top = block[0] as Line;
    const isWide = above.row.findLastIndex(isFilled) > margin;
    const isOfAPiece = isIndented(above) || isIndented(top) || isHeading(above.row);
    if (above.index !== top.index - 1 || !isWide || hasFigures(above.row) || !isOfAPiece) break;
    block.unshift(above);
  }
  const firstData = lines[data]?.row ?? [];
  // A party that did not stand in the first district has an empty cell there.
  const isOverNumbers = (column: number): boolean =>
    looksNumeric(firstData[column]) || !isFilled(firstData[column]) || isMissingMark(textIn(firstData[column]));
  for (const line of lines.slice(at + 1, Math.max(0, data))) {
    const isAside = (cell: Cell, column: number): boolean =>
      !isFilled(cell) || /^\(.*\)$/s.test(textIn(cell)) || (column > margin && isOverNumbers(column));
    if (!line.row.every(isAside)) break;
    block.push(line);
  }
  return block;
}

function columnsOf(block: readonly Line[], rows: readonly Row[], start: number): HeadedColumn[] {
  const isUsed: boolean[] = [];
  for (let index = block[0]?.index ?? start; index < rows.length; index++) {
    const row = rows[index] as Row;
    for (let column = 0; column < row.length; column++) isUsed[column] ||= isFilled(row[column]);
  }
  const margin = isUsed.indexOf(true);
  const texts = block.map(({ row }) => Array.from(isUsed, (_, column) => textIn(row[column]).replace(/\s+/g, " ")));
  // "Population" over "2010" and "2020" is written once, and heads both.
  texts.forEach((line, level) => {
    for (let column = margin + 2; column < line.length; column++) {
      const isSubheaded = (at: number): boolean => texts.slice(level + 1).some((lower) => lower[at]);
      if (isSubheaded(column) && isSubheaded(column - 1)) line[column] ||= line[column - 1] as string;
    }
  });
  return isUsed.flatMap((used, index) => {
    if (!used) return [];
    const parts = [...new Set(texts.map((line) => line[index] as string))].filter((part) => !/^[-–—]?$/.test(part));
    const heading = parts.join(" ");
    return [{ index, letter: letterOf(index), heading, parts, words: wordsOf(heading) }];
  });
}

/** `named` are the columns that the user's options name: a row that has one of them is a heading. */
export function findLayout(rows: readonly Row[], rowsAre: RowKind, named: readonly string[]): Layout {
  requireTableWidth(rows);
  const lines: Line[] = [];
  for (let index = 0; index < rows.length && lines.length < SEARCHED; index++) {
    const row = rows[index] as Row;
    if (!isBlank(row)) lines.push({ index, row });
  }
  // One or two capitals are a column's letter, which could also be a unit's name.
  const keys = new Set(named.filter((name) => !/^[A-Z]{1,2}$/i.test(name)).map(headingKey));
  const isNamed = (text: string): boolean => keys.has(headingKey(text));
  const isHeading = (row: Row): boolean =>
    rowsAre === "figures" ? isFiguresHeading(row, isNamed) : isListHeading(row, isNamed, lines);

  const { at, data } = { figures: figuresHeading, applicants: listHeading, records: recordsHeading }[rowsAre](
    lines,
    isHeading,
  );
  const block = at < 0 ? [] : headingBlock(lines, at, data, isHeading);
  const last = block.at(-1);
  const start = last ? last.index + 1 : (lines[data]?.index ?? 0);
  return {
    headingRows: block.map(({ index }) => index),
    isRecognised: block.some(({ row }) => isHeading(row) || row.some(isYear)),
    start,
    columns: columnsOf(block, rows, start),
  };
}
