import { listed, quote } from "../../shared/text.ts";
import { joined, phrase, setting } from "../phrase.ts";
import { columnsCalled, handleOf } from "./columns.ts";
import { columnsOf, type NamedRow, type Table, unusedColumns } from "./form.ts";
import type { HeadedColumn } from "./layout.ts";
import { nameKey } from "./names.ts";
import { type Contact, contactIn } from "./personal-data.ts";
import { columnLabel } from "./reading.ts";
import { rowsOf, textOf } from "./values.ts";
import { answerIn, isMissingMark, mentions, wordsOf } from "./words.ts";

/** Signs that an applicant should not be in the draw. They are pointed out, as only the official can judge them. */

const SAMPLE_ROWS = 200;
const ROWS_LISTED = 10;
/** A column with more different values than this holds remarks, and no flags. */
const MOST_FLAGS = 12;
/** Each of so many repeats gets a note of its own. */
const REPEATS_LISTED = 10;

function rowNumbers(rows: readonly NamedRow[]): string {
  return `${rows.length === 1 ? "row" : "rows"} ${listed(
    rows.map(({ index }) => `${index + 1}`),
    ROWS_LISTED,
  )}`;
}

/** Whether words such as "withdrawn" or "not eligible" speak against an applicant, for them, or neither. */
function verdictOf(words: readonly string[]): "against" | "for" | null {
  const isUnfit = mentions(words, "unfit");
  if (!isUnfit && !mentions(words, "fit")) return null;
  return isUnfit === mentions(words, "not") ? "for" : "against";
}

/** Under "Duplicate", a yes speaks against an applicant, as does a date or another's number. Under "Eligible", a no does. */
function isFlag(value: string, heading: "against" | "for" | null): boolean {
  if (value === "") return false;
  const answer = answerIn(value);
  if (answer !== null) return heading === (answer ? "against" : "for");
  const words = wordsOf(value);
  const own = words.length <= 4 ? verdictOf(words) : null;
  return own === "against" || (own === null && heading === "against" && /\d/.test(value));
}

function noteFlags(table: Table, rows: readonly NamedRow[], column: HeadedColumn): void {
  // "Eligible for free lunch" is about something else than the draw.
  const isQualified =
    !mentions(column.words, "unfit") &&
    column.words.filter((word) => !mentions([word], "fit", "not", "identifier", "title")).length > 2;
  const heading = column.words.length > 6 || isQualified ? null : verdictOf(column.words);
  const flags = new Map<string, boolean>();
  const flagged: NamedRow[] = [];
  for (const row of rows) {
    const value = textOf(table, row, column);
    if (!flags.has(value)) flags.set(value, isFlag(value, heading));
    if (flags.get(value)) flagged.push(row);
    if (heading === null && flags.size > SAMPLE_ROWS) return;
  }
  const [first] = flagged;
  if (!first) return;

  const clear = new Map([...flags].flatMap(([value, isSet]) => (isSet ? [] : [[nameKey(value), value] as const])));
  const handle = handleOf(column, table.layout.columns);
  const choices =
    clear.size > 0 && clear.size <= MOST_FLAGS
      ? [...clear.values()].map((value) => ({ option: "where", value: `${handle}=${value}` }))
      : flagged.slice(0, ROWS_LISTED).map(({ name }) => ({ option: "exclude", value: name }));
  const settings = joined(choices.map(({ option, value }) => setting(option, quote(value))));
  const marks = listed(
    [...flags].flatMap(([value, isSet]) => (isSet ? [quote(value)] : [])),
    3,
  );
  const who = flagged.length === 1 ? "that applicant is" : "those applicants are";
  const fact = `Column ${columnLabel(column)} has ${marks} in ${rowNumbers(flagged)}, but ${who} in the draw.`;
  const list = choices.map(({ value }) => value);
  const { option, value } = choices[0] as { option: string; value: string };
  const earlier = (option === "where" ? table.options.where : table.options.exclude) ?? [];
  const others = option === "where" ? earlier.filter((each) => !isAbout(table, each, column)) : earlier;
  const choice = { option, value, label: `Leave out ${rowNumbers(flagged)}`, list: [...others, ...list] };
  const verb = others.length < earlier.length ? "choose by that column with only" : "add";
  table.findings.offer("flagged-applicant", fact, phrase`To leave them out, ${verb} ${settings}.`, [choice]);
}

function isAbout({ layout }: Table, condition: string, column: HeadedColumn): boolean {
  return columnsCalled(condition.split("=", 1)[0] as string, layout.columns)[0]?.index === column.index;
}

/** Each gives the same for two spellings of one value, and "" for a cell that holds none. */
const KEYS: Record<Contact, (text: string) => string> = {
  "e-mail address": (text) => (text.includes("@") ? nameKey(text).replace(/\+[^@]*@/, "@") : ""),
  // The last nine digits are the same with and without a country's prefix.
  "phone number": (text) => /\d{7,9}$/.exec(text.replace(/\D/g, ""))?.[0] ?? "",
  "identity number": (text) => (/\d/.test(text) ? text.replace(/[^\p{L}\d]/gu, "").toUpperCase() : ""),
};

function contactOf(table: Table, rows: readonly NamedRow[], column: HeadedColumn): Contact | null {
  const sample = rows.slice(0, SAMPLE_ROWS).map((row) => textOf(table, row, column));
  return contactIn(
    column.words,
    sample.filter((value) => value !== "" && !isMissingMark(value)),
  );
}

/** Sets of rows with one value. Members of one family may well share an address, and do not count. */
function repeatsIn(table: Table, rows: readonly NamedRow[], column: HeadedColumn, contact: Contact): NamedRow[][] {
  const families = table.form.columns.flatMap(({ role, isFamily }) => (isFamily ? columnsOf(table, role) : []));
  const familyOf = (row: NamedRow): string => families.map((each) => nameKey(textOf(table, row, each))).join("");
  const firsts = new Map<string, NamedRow>();
  const repeats = new Map<NamedRow, NamedRow[]>();
  for (const row of rows) {
    const key = KEYS[contact](textOf(table, row, column));
    // Forms that insist on a number are given 000000000.
    if (/^(.?)\1*$/.test(key)) continue;
    const first = firsts.get(key);
    if (!first) firsts.set(key, row);
    else if (contact === "identity number" || familyOf(row) === "" || familyOf(row) !== familyOf(first)) {
      if (!repeats.get(first)?.push(row)) repeats.set(first, [first, row]);
    }
  }
  return [...repeats.values()];
}

/** The value itself stays out of the note, which may be shown to others. */
function noteRepeats(table: Table, rows: readonly NamedRow[], column: HeadedColumn): void {
  const contact = contactOf(table, rows, column);
  const repeats = contact ? repeatsIn(table, rows, column, contact) : [];
  for (const [at, set] of repeats.entries()) {
    const later = set.slice(1, ROWS_LISTED + 1).map(({ name }) => name);
    const settings = joined(later.map((name) => setting("exclude", quote(name))));
    const fact = `R${rowNumbers(set).slice(1)} have the same ${contact} in column ${columnLabel(column)}, so one person may have applied more than once.`;
    const list = [...(table.options.exclude ?? []), ...later];
    const choice = { option: "exclude", value: later[0] as string, label: "Keep only the first of them", list };
    const remedy = phrase`To keep only the first, add ${settings}.`;
    table.findings.offer(
      "repeated-contact",
      fact,
      remedy,
      [choice],
      `${column.letter} ${Math.min(at, REPEATS_LISTED - 1)}`,
    );
  }
}

/** `applicants` has one row for each. */
export function inspectApplicants(table: Table, applicants: readonly NamedRow[]): void {
  const unused = unusedColumns(table);
  const rows = rowsOf(table);
  for (const column of unused) noteFlags(table, rows, column);
  const searched = table.form.columns.flatMap(({ role, isPrivate }) => (isPrivate ? columnsOf(table, role) : []));
  for (const column of new Set([...unused, ...searched])) noteRepeats(table, applicants, column);
}
