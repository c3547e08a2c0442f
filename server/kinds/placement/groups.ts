import { NAME_BYTES } from "../../../shared/shapes.ts";
import { isText, quote } from "../../../shared/text.ts";
import { phrase, setting } from "../../phrase.ts";
import { columnsOf, type NamedRow, type Table } from "../../tables/form.ts";
import { cellPlace } from "../../tables/grid.ts";
import type { HeadedColumn } from "../../tables/layout.ts";
import { nameKey, tidyName } from "../../tables/names.ts";
import { columnLabel } from "../../tables/reading.ts";
import { textOf } from "../../tables/values.ts";
import { answerIn, isOnly } from "../../tables/words.ts";
import type { Condition } from "./option-values.ts";
import { type Offer, offerFinder } from "./places.ts";
import { othersLikeIt, Tally } from "./tally.ts";
import type { Wish } from "./wishes.ts";

/** The groups that priorities and reserves are for: who is in each, and what it is called in public. */

export interface Group {
  readonly name: string;
  readonly column: HeadedColumn;
  /** Whether the applicant is in the group, for the pool that they are asking for. */
  has(wish: Wish): boolean;
  /** Whether any row is in it. */
  readonly isMet: boolean;
  /** The values in its column. */
  readonly cells: Tally;
}

/** What a cell means: in the group, not in it, or in it for these offers only. Null if it cannot be read. */
type Meaning = boolean | ReadonlySet<number> | null;

const THE_POOL = "@pool";

function isYes(value: string): boolean {
  return /^(?:y|yes|true)$/i.test(value);
}

function meaningOf({ value }: Condition, findOffer: (text: string) => number | undefined): (text: string) => Meaning {
  if (value === null) return answerIn;
  // Somebody who asks for "Yes" does not mean to leave out "Y".
  if (isYes(value)) return (text) => answerIn(text) === true;
  if (value.toLowerCase() !== THE_POOL) {
    const key = nameKey(value);
    return (text) => [text, ...(key === "" ? [] : text.split(/[;|]/))].some((part) => nameKey(part) === key);
  }
  return (text) => {
    if (text === "") return false;
    const whole = findOffer(text);
    const parts = whole === undefined ? text.split(/[;|]/.test(text) ? /[;|]/ : ",").map(findOffer) : [whole];
    const offers = parts.filter((offer) => offer !== undefined);
    return offers.length > 0 && new Set(offers);
  };
}

/** What makes a form's heading a question: the end of "Sibling?" or of "Sibling (Y/N)". */
const QUESTION_END = /\?$|\?? ?\(y(?:es)?\/no?\)\??$/i;

/** "Sibling" for a column of yes and no, "Zone: North" for a value, and "Staff" for a value under "Priority". */
function defaultName({ value }: Condition, column: HeadedColumn): string {
  const heading = column.heading.replace(QUESTION_END, "").trim() || `Column ${column.letter}`;
  if (value === null || isYes(value) || value.toLowerCase() === THE_POOL) return heading;
  if (value === "") return `${heading}: none`;
  return isOnly(column.words, "tier") && /\p{L}{2}/u.test(value) ? value : `${heading}: ${value}`;
}

type Option = "priority" | "reserve";

function refuseAnswer(table: Table, option: Option, column: HeadedColumn, text: string, cells: Tally): void {
  const { first, count } = cells.values.get(text) as { first: NamedRow; count: number };
  const example = `${column.heading || column.letter}=${text}${option === "reserve" ? ":N" : ""}`;
  table.findings.fault({
    code: "bad-answer",
    cause: `${cellPlace(first.index, column.index)}: ${quote(text)} is neither a yes nor a no.${othersLikeIt(count)}`,
    remedy: phrase`Change it to yes or no. If the column holds other things, say which one counts, as in ${setting(option, quote(example))}.`,
    row: first.index + 1,
  });
}

/** Lists what else a column of values holds, so that a misspelt one does not cost somebody their priority unseen. */
function noteUnmatched(
  table: Table,
  option: Option,
  groups: readonly Group[],
  matched: ReadonlyMap<HeadedColumn, Set<string>>,
): void {
  for (const [column, texts] of matched) {
    const others = new Tally();
    for (const [text, seen] of (groups.find((group) => group.column === column) as Group).cells.values) {
      if (!texts.has(text) && answerIn(text) === null) others.values.set(text, seen);
    }
    if (others.values.size === 0) continue;
    const what = option === "priority" ? "no priority" : "no claim to a reserved place";
    table.findings.notice(
      "unmatched-value",
      `In column ${columnLabel(column)}, these give ${what}: ${others.inWords()}.`,
    );
  }
}

/** `names` are those that the user gave, in order. */
export function readGroups(
  table: Table,
  rows: readonly NamedRow[],
  offers: readonly Offer[],
  option: Option,
  conditions: readonly Condition[],
  names: readonly string[] = [],
): Group[] {
  const findOffer = offerFinder(offers);
  /** The cells of each column that put somebody in a group, or were refused. */
  const matched = new Map<HeadedColumn, Set<string>>();
  const groups = conditions.map((condition, position): Group => {
    const column = columnsOf(table, option)[position] as HeadedColumn;
    const cells = new Tally();
    const texts = rows.map((row) => {
      const text = textOf(table, row, column);
      cells.add(text, row);
      return text;
    });
    const meaning = meaningOf(condition, findOffer);
    const meanings = new Map([...cells.values.keys()].map((text) => [text, meaning(text)]));
    if (!matched.has(column)) matched.set(column, new Set());
    for (const [text, meant] of meanings) {
      if (meant === null) refuseAnswer(table, option, column, text, cells);
      if (meant !== false) matched.get(column)?.add(text);
    }
    const ofRow = texts.map((text) => meanings.get(text) ?? false);
    return {
      name: tidyName(names[position] || defaultName(condition, column)),
      column,
      cells,
      isMet: [...meanings.values()].some((meant) => meant !== false),
      has({ at, offer }) {
        const meant = ofRow[at] ?? false;
        return typeof meant === "boolean" ? meant : meant.has(offer);
      },
    };
  });
  noteUnmatched(table, option, groups, matched);
  return groups;
}

/** Refuses a group that nobody is in: a slip in a column or a value would cost people their priority. */
export function refuseUnmet({ findings }: Table, option: Option, written: string, { column, cells }: Group): void {
  const filled = new Tally();
  for (const [text, seen] of cells.values) if (text !== "") filled.values.set(text, seen);
  const holds = filled.values.size === 0 ? "is empty" : `holds ${filled.inWords()}`;
  findings.fault({
    code: "matches-nobody",
    cause: phrase`${setting(option, quote(written))} matches nobody. Column ${columnLabel(column)} ${holds}.`,
    remedy: `Correct it or, if nobody qualifies this time, leave that ${option} out.`,
    option,
  });
}

/** Refuses names that are too long to publish, or the same as another. `option` can give others. */
export function requireUsableNames({ findings }: Table, option: string, names: readonly string[]): void {
  const seen = new Set<string>();
  for (const name of names) {
    const isRepeated = seen.size === seen.add(nameKey(name)).size;
    if (!isRepeated && isText(name, NAME_BYTES)) continue;
    const fault = isRepeated ? "would be used twice" : `is over ${NAME_BYTES} bytes long, or has a control character`;
    findings.fault({
      code: "bad-name",
      cause: `The name ${quote(name)} ${fault}.`,
      remedy: phrase`Choose another with ${setting(option)}.`,
      option,
    });
    return;
  }
}
