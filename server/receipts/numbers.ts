import { randomInt } from "node:crypto";

/**
 * Public numbers, such as A-48213. They are random, so they tell nothing of a person or of the file's order. The letter
 * stops a spreadsheet from taking one for a number or a date. The last digit is a check digit: a number with one digit
 * mistyped, or with two neighbours swapped, is nobody's.
 */

const PREFIX = "A-";
const FEWEST_DIGITS = 4;

/** H. Michael Damm's quasigroup of order 10 (2004): row by the digit so far, column by the next. */
const DAMM = [
  "0317598642",
  "7092154863",
  "4206871359",
  "1750983426",
  "6123045978",
  "3674209581",
  "5869720134",
  "8945362017",
  "9438617205",
  "2581436790",
];

function checkDigit(digits: string): string {
  return [...digits].reduce((soFar, digit) => DAMM[Number(soFar)]?.[Number(digit)] as string, "0");
}

/** Six digits or more are given in two groups, to be read aloud: A-482-137. */
function spelled(serial: number): string {
  const digits = `${serial}${checkDigit(String(serial))}`;
  const half = digits.length >> 1;
  return PREFIX + (digits.length < 6 ? digits : `${digits.slice(0, half)}-${digits.slice(half)}`);
}

/**
 * Gives `count` new numbers of one length, none of them in `taken`. At most a quarter of the numbers of that length
 * are ever in use. `random(from, to)` gives a whole number from `from` up to, but not including, `to`.
 */
export function newNumbers(
  count: number,
  taken: Iterable<string> = [],
  random: (from: number, to: number) => number = randomInt,
): string[] {
  const used = new Set(taken);
  let lowest = 10 ** (FEWEST_DIGITS - 1);
  while (9 * lowest < 4 * (count + used.size)) lowest *= 10;
  const numbers: string[] = [];
  while (numbers.length < count) {
    const number = spelled(random(lowest, 10 * lowest));
    if (!used.has(number)) numbers.push(number);
    used.add(number);
  }
  return numbers;
}

/** The order in which sealed rows are announced. Shorter numbers come first, so that 9 stands before 10. */
export function compareNumbers(one: string, other: string): number {
  return one.length - other.length || (one < other ? -1 : Number(one > other));
}
