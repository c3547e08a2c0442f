import { type Cell, textIn } from "./grid.ts";
import { isMissingMark } from "./words.ts";

/** Numbers, as people and spreadsheets write them. */

type Mark = "." | ",";

/** What a whole column says about its dots and commas. */
export interface NumberStyle {
  /** The decimal marks that its cells prove: 1.234.567 and 12,0 both prove the comma. */
  readonly proved: ReadonlySet<Mark>;
  /** The most digits that any cell has with nothing between them. */
  readonly longestRun: number;
  /** Marks that, failing proof, may well be decimal here. */
  readonly suspect: string;
  /** Whether it holds small counts, such as weights, where 1.000 is as likely 1 as 1000. */
  readonly isSmall: boolean;
  /** The user has said which mark is which, and `proved` is their word. */
  readonly isTold?: boolean;
}

export interface NoNumber {
  /** Finishes the sentence "The value …". */
  readonly fault: string;
  /** Set for the faults that an option may mend. */
  readonly sort?: "unsettled" | "fraction";
}

export type Parsed =
  | number
  /** With something to point out. */
  | { readonly value: number; readonly remark: "flag" | "grouping" }
  | NoNumber;

const PLAIN = /^\d{1,15}$/;
/** Footnote marks, and the flags of statistical offices. Not k, m or bn, which change the number. */
const FLAGS =
  /(?:\s*(?:[*†‡§⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾]|[([](?:(?:note |nb )?\d{1,2}(?:, \d{1,2}){0,3}|[a-jln-z]|\*{1,3})[)\]])|\s+(?:\d[)/]|[aEPR]|(?!bn)[bcdefnprsuz]{2,3})|\s*[bcdefprsuz]){1,4}$/;

const LEADING_FLAGS = /^(?:[*†‡]{1,3} ?|(?:\((?:\d|[a-jln-z])\)|[¹²³⁴⁵⁶⁷⁸⁹]) )(?=\d)/;

function grammar(decimal: Mark): RegExp {
  const group = `[${decimal === "." ? "," : "."} ']`;
  const thousands = `[1-9]\\d{0,2}(?<a>${group})\\d{3}(?:\\k<a>\\d{3})*`;
  const indian = `[1-9]\\d?(?<b>${group})(?:\\d{2}\\k<b>)+\\d{3}`;
  return new RegExp(`^(?<whole>\\d+|${thousands}|${indian})(?:[${decimal}](?<part>\\d*))?$`);
}
const GRAMMARS = { ".": grammar("."), ",": grammar(",") };

/** As typed on a Chinese, Japanese or Korean keyboard. */
const FULL_WIDTH = /[０-９，．]/g;

/** The number itself, with one kind each of digit, space and apostrophe. */
function stripped(text: string): { digits: string; isFlagged: boolean } {
  const bare = text
    .slice(0, 80)
    .replace(/\p{Cf}/gu, "")
    .replace(FULL_WIDTH, (wide) => wide.normalize("NFKC"))
    .replace(/\s/g, " ")
    .replace(/[’ʼ´`]/g, "'");
  const digits = bare.replace(FLAGS, "").replace(LEADING_FLAGS, "");
  return { digits: digits.replace(/^[+']/, ""), isFlagged: digits !== bare };
}

/** The decimal marks under which this is a number. */
function readings(digits: string): Mark[] {
  return ([".", ","] as const).filter((mark) => GRAMMARS[mark].test(digits));
}

function sourceOf(cell: Cell | undefined): string | number {
  const value = typeof cell === "object" ? cell.value : (cell ?? "");
  return typeof value === "string" ? value.trim() : value;
}

const EXPONENT = /^(\d+)(?:[.,](\d+))?e([+-]?\d+)$/i;

export function isExponent(text: string): boolean {
  return /^\d(?:[.,]\d+)?E\+\d\d$/i.test(text);
}

/** Whether a cell holds a number of any kind, whole or not. */
export function looksNumeric(cell: Cell | undefined): boolean {
  const source = sourceOf(cell);
  if (typeof source === "number" || PLAIN.test(source)) return true;
  if (!/^[-−+'(\p{Cf}]?[\d０-９]/u.test(source.replace(LEADING_FLAGS, ""))) return false;
  const { digits } = stripped(source.replace(/^[-−]|%$/g, ""));
  return EXPONENT.test(digits) || readings(digits).length > 0;
}

/** The style of any column, once the user has named the mark between thousands. */
export function toldStyle(thousands: "dot" | "comma"): NumberStyle {
  return {
    proved: new Set([thousands === "dot" ? "," : "."]),
    longestRun: 0,
    suspect: "",
    isSmall: false,
    isTold: true,
  };
}

export function styleOf(cells: Iterable<Cell | undefined>, delimiter: string | null, isSmall: boolean): NumberStyle {
  const proved = new Set<Mark>();
  let longestRun = 0;
  for (const cell of cells) {
    const source = String(sourceOf(cell));
    if (PLAIN.test(source)) longestRun = Math.max(longestRun, source.length);
    else if (typeof sourceOf(cell) === "string") {
      const [mark, other] = readings(stripped(source.replace(/\s*%$/, "")).digits);
      if (mark && !other) proved.add(mark);
    }
  }
  return { proved, longestRun, suspect: delimiter === ";" ? ".," : ".", isSmall };
}

const FRACTION: NoNumber = { fault: "is not a whole number", sort: "fraction" };
const NEGATIVE = { fault: "is negative" };
const TOO_LARGE = { fault: "is larger than 2^53 − 1" };

function unsettled(mark: string): NoNumber {
  const fault = `could have "${mark}" for thousands or for decimals, and the column does not settle which`;
  return { fault, sort: "unsettled" };
}

/** The fault of a number that can be read only against the user's word. */
function againstOrders(marks: readonly Mark[], { isTold, proved }: NumberStyle): NoNumber | null {
  if (!isTold || marks.some((mark) => proved.has(mark))) return null;
  return { fault: `is not a number if a ${proved.has(",") ? "dot" : "comma"} stands between thousands` };
}

function fromDigits(whole: string, part: string): Parsed {
  if (/[1-9]/.test(part)) return FRACTION;
  const value = Number(whole.replace(/\D/g, ""));
  return Number.isSafeInteger(value) ? value : TOO_LARGE;
}

function fromWorkbook(value: number): Parsed {
  if (value < 0) return NEGATIVE;
  if (value > Number.MAX_SAFE_INTEGER) return TOO_LARGE;
  if (Number.isInteger(value)) return Math.abs(value);
  // A spreadsheet counts in 15 digits, so to its user a formula's 3.0000000000000004 is 3.
  const rounded = Number(value.toPrecision(15));
  return Number.isInteger(rounded) && value < 1e12 ? rounded : FRACTION;
}

function fromExponent([, whole = "", part = "", exponent = ""]: RegExpExecArray): Parsed {
  const shift = Number(exponent);
  if (shift < 0) return FRACTION;
  if (shift > part.length) return { fault: "has an exponent, and may have lost its last digits" };
  return fromDigits(whole + part.slice(0, shift), part.slice(shift));
}

function fromMarks(digits: string, style: NumberStyle, isFlagged: boolean): Parsed {
  const read = (decimal: Mark): Parsed => {
    const { whole = "", part = "" } = GRAMMARS[decimal].exec(digits)?.groups ?? {};
    return fromDigits(whole, part);
  };
  const [first, second] = readings(digits);
  if (!first) return { fault: "is not a number" };
  const mark = /[.,]/.exec(digits)?.[0];
  if (!second || !mark) return againstOrders(readings(digits), style) ?? read(first);

  // Such as 1.234, which only the other cells can decide.
  const [proved, ...rivals] = style.proved;
  if (proved && rivals.length === 0) {
    const parsed = read(proved);
    return parsed === FRACTION
      ? { ...FRACTION, fault: `${FRACTION.fault}, as this column uses "${proved}" for decimals` }
      : parsed;
  }
  // A column that groups thousands would not leave as long a number ungrouped. But a number with a footnote mark is
  // text to a spreadsheet, and keeps its grouping where the true numbers lose theirs.
  const isOddOneOut = !isFlagged && style.suspect.includes(mark) && style.longestRun >= digits.length - 1;
  if (proved || isOddOneOut || style.isSmall) {
    return unsettled(mark);
  }
  return { value: Number(digits.replace(mark, "")), remark: "grouping" };
}

export function parseWhole(cell: Cell | undefined, style: NumberStyle): Parsed {
  const source = sourceOf(cell);
  if (typeof source === "number") return fromWorkbook(source);
  if (PLAIN.test(source)) return Number(source);
  if (source === "" || isMissingMark(source)) return { fault: "is missing" };
  if (/^[-−–]\s*\d|^\([\d.,]+\)$/.test(source)) return NEGATIVE;
  if (source.length > 80) return { fault: "is not a number" };
  const { digits, isFlagged } = stripped(source);
  const exponent = EXPONENT.exec(digits);
  const parsed = exponent ? fromExponent(exponent) : fromMarks(digits, style, isFlagged);
  return isFlagged && typeof parsed === "number" ? { value: parsed, remark: "flag" } : parsed;
}

/** Not in lowest terms: 0.250 is 250/1000, so that the denominator tells the last digit's place. */
export interface Decimal {
  readonly numerator: bigint;
  readonly denominator: bigint;
  /** It was written as 1/3, so it has no last digit that may have been rounded. */
  readonly isFraction: boolean;
}

/** whole.part × 10^shift */
function decimalOf(whole: string, part: string, shift: number): Decimal {
  const places = part.length - shift;
  const numerator = BigInt(whole.replace(/\D/g, "") + part) * 10n ** BigInt(Math.max(0, -places));
  return { numerator, denominator: 10n ** BigInt(Math.max(0, places)), isFraction: false };
}

/** Reads 0.25, 0,25, .25, 25%, 1/4 and 2.5e-1, exactly. */
export function parseDecimal(cell: Cell | undefined, style: NumberStyle): Decimal | NoNumber {
  const source = sourceOf(cell);
  // A spreadsheet counts in 15 digits.
  const text = typeof source === "number" ? String(Number(source.toPrecision(15))) : source;
  if (text === "" || isMissingMark(text)) return { fault: "is missing" };
  if (/^[-−–]\s*[\d.,]/.test(text)) return NEGATIVE;
  if (text.length > 80) return { fault: "is not a number" };
  const [, over, under] = /^(\d+) ?[/⁄] ?(0*[1-9]\d*)$/.exec(text.normalize("NFKC")) ?? [];
  if (over && under) return { numerator: BigInt(over), denominator: BigInt(under), isFraction: true };

  const shift = text.endsWith("%") ? -2 : 0;
  const digits = stripped(text.replace(/\s*%$/, "")).digits.replace(/^[.,]/, "0$&");
  const [, mantissa, decimals = "", exponent] = EXPONENT.exec(digits) ?? [];
  if (mantissa && Math.abs(Number(exponent)) < 100) return decimalOf(mantissa, decimals, shift + Number(exponent));
  const [first, second] =
    typeof source === "number" ? readings(digits).filter((mark) => mark === ".") : readings(digits);
  if (!first) return { fault: "is not a number" };
  const refused = typeof source === "string" && againstOrders(readings(digits), style);
  if (refused) return refused;
  const [proved, rival] = style.proved;
  const mark = /[.,]/.exec(digits)?.[0];
  const isDoubtful = second !== undefined && mark !== undefined;
  if (isDoubtful && (!proved || rival)) return unsettled(mark);
  const { whole = "", part = "" } = GRAMMARS[isDoubtful ? (proved as Mark) : first].exec(digits)?.groups ?? {};
  return decimalOf(whole, part, shift);
}

export function isYear(cell: Cell | undefined): boolean {
  return /^(?:1[789]|20)\d\d(?:\s*(?:[*¹²³]|\(\w\)))?$/.test(textIn(cell));
}
