import { isFilled, type Row, textIn } from "./grid.ts";
import { looksNumeric } from "./numbers.ts";
import { isCaption, isMissingMark, isNote, isRule, startsNote } from "./words.ts";

/** How a table's own rows differ from what stands round them. */
export interface Shape {
  /** Whether a row is plainly one of the table's. */
  fits(row: Row, name: string): boolean;
  /** Whether a row that does not fit is surely a title or a note. `isApart` from the table by a blank row or a note. */
  isAside(row: Row, name: string, isApart: boolean): boolean;
}

const FOOTNOTE_MARK = /^(?:[([]?\d{1,2}[)\]./]?|[([]?[a-z][)\]./]?|[¹²³⁴⁵⁶⁷⁸⁹])$/;

export function figuresShape(size: number): Shape {
  return {
    fits: (row, name) => looksNumeric(row[size]) && !(startsNote(name) && /:|^©/.test(name)),
    isAside(row, name, isApart) {
      const cells = row.filter(isFilled).map(textIn);
      // A footnote's mark may have a cell of its own.
      const text = name.length > 2 ? name : cells.join(" ");
      if (cells.length === 1) return isApart || isCaption(text);
      const [mark = "", ...rest] = cells;
      const isProse = /\p{L}{2}/u.test(rest.join(" ")) && !rest.some(looksNumeric) && !rest.some(isMissingMark);
      if (FOOTNOTE_MARK.test(mark) && isProse && (isApart || /\p{L}{3}\.$/u.test(text))) return true;
      return isNote(text) || startsNote(cells[0] ?? "") || (name === "" && !row.some(looksNumeric));
    },
  };
}

/** Where most identifiers have a digit, a phrase or a bare word is not one of them. */
export function identifierShape(names: readonly string[]): Shape {
  const wordCount = (name: string): number => (name.includes(" ") ? name.split(" ").length : 1);
  const numbered = names.filter((name) => /\d/.test(name));
  const usual = numbered.map(wordCount).sort((a, b) => a - b)[numbered.length >> 1] ?? 1;
  const isCoded = numbered.length > 0.6 * names.length;
  const isPhrase = (name: string): boolean => wordCount(name) > usual && /\p{L}{3}/u.test(name);
  const isWord = (name: string): boolean =>
    !/\d/.test(name) && /^\p{Lu}?\p{Ll}{3,}:?$|^\p{L}+(?: \p{L}+)+$/u.test(name) && !/^[a-f]+$/.test(name);
  const fits = (name: string): boolean => !isRule(name) && (isCoded ? !isPhrase(name) && !isWord(name) : !isNote(name));
  return {
    fits: (_, name) => name !== "" && fits(name),
    isAside: (row, name) => isCaption(name === "" ? textIn(row.find(isFilled)) : name),
  };
}

/** Rows that are told from titles and notes by having more than one cell, if the table has more than one column. */
export function recordShape(width: number): Shape {
  const isAside = (row: Row): boolean => {
    const [first = "", ...others] = row.filter(isFilled).map(textIn);
    return others.length === 0 && (width > 1 ? isCaption(first) : isNote(first));
  };
  return { fits: (row) => row.some(isFilled) && !isAside(row), isAside };
}
