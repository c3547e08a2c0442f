import { counted, quote } from "../../shared/text.ts";
import { joined, phrase, setting, type Words } from "../phrase.ts";
import type { Findings } from "./findings.ts";
import type { ColumnSpec, Profile, Roles, TableForm } from "./form.ts";
import { isFilled, type Row, textIn } from "./grid.ts";
import type { HeadedColumn } from "./layout.ts";
import { nameKey } from "./names.ts";
import { looksNumeric } from "./numbers.ts";
import { columnLabel } from "./reading.ts";
import { isMissingMark, wordsOf } from "./words.ts";

/** Which column holds what. Where two could be meant, the user is asked. */

/** A heading, one row of a heading, or else a letter. */
export function columnsCalled<Found extends HeadedColumn>(name: string, columns: readonly Found[]): Found[] {
  const key = nameKey(name);
  const tests = [
    ({ heading }: HeadedColumn) => heading === name,
    ({ letter }: HeadedColumn) => letter === name,
    ({ heading }: HeadedColumn) => heading !== "" && nameKey(heading) === key,
    ({ parts }: HeadedColumn) => parts.some((part) => nameKey(part) === key),
    ({ letter }: HeadedColumn) => letter === name.trim().toUpperCase(),
  ];
  return tests.map((test) => columns.filter(test)).find((found) => found.length > 0) ?? [];
}

/** What to type for a column: its letter, unless that is another's heading. */
export function handleOf(column: HeadedColumn, columns: readonly HeadedColumn[]): string {
  return columnsCalled(column.letter, columns)[0]?.index === column.index ? column.letter : column.heading;
}

function profileOf(column: HeadedColumn, sample: readonly Row[]): Profile {
  const cells = sample.map((row) => row[column.index]).filter((cell) => isFilled(cell) && !isMissingMark(textIn(cell)));
  const values = cells.map(textIn);
  const isNumeric = cells.length > 0 && cells.filter(looksNumeric).length * 2 >= cells.length;
  return { ...column, values, isNumeric, isDistinct: new Set(values).size === values.length };
}

function headedAs({ headings = [] }: ColumnSpec, columns: readonly Profile[]): Profile[] {
  const keys = new Set(headings.map((heading) => wordsOf(heading).join("")));
  return columns.filter(({ words }) => keys.has(words.join("")));
}

/** Of a long list of columns, so many are printed, and so many offered in a form. The latest figures are often last. */
const LISTED = 50;
const OFFERED = 400;

/** The first and the last of a list, `most` in all. */
function ends<Item>(items: readonly Item[], most: number): readonly Item[] {
  return items.length <= most ? items : [...items.slice(0, most / 2), ...items.slice(-most / 2)];
}

/** "There are A "Name", B "Votes"." */
export function columnsSentence(columns: readonly HeadedColumn[]): string {
  const labels = ends(columns, LISTED).map(columnLabel);
  if (columns.length > LISTED) labels.splice(LISTED / 2, 0, `… ${counted(columns.length - LISTED, "more column")} …`);
  return `There are ${labels.join(", ")}.`;
}

function askColumn(
  code: string,
  { option, holds, headings, alternative }: ColumnSpec,
  cause: string,
  candidates: readonly Profile[],
  columns: readonly Profile[],
  findings: Findings,
): void {
  if (candidates.length === 0) {
    findings.fault({ code, cause });
    return;
  }
  if (option === undefined) {
    const advice = headings?.[0] ? ` Head one of them ${quote(headings[0])}.` : "";
    findings.fault({ code, cause, remedy: columnsSentence(candidates) + advice });
    return;
  }
  const choices = ends(candidates, OFFERED).map((each) => ({
    option,
    value: handleOf(each, columns),
    label: `${columnLabel(each)}${each.values[0] ? `, such as ${quote(each.values[0].slice(0, 40))}` : ""}`,
  }));
  const lines: Words[] = ends(choices, LISTED).map(
    ({ value, label }) => phrase`  ${setting(option, value)}   for ${label}`,
  );
  if (candidates.length > LISTED) {
    const [from, to] = [candidates[LISTED / 2], candidates.at(-LISTED / 2 - 1)] as [Profile, Profile];
    const between = `${counted(candidates.length - LISTED, "more column")}, from ${columnLabel(from)} to ${columnLabel(to)}`;
    lines.splice(LISTED / 2, 0, `  … or any of ${between}`);
  }
  const question = { text: `Which column holds ${holds}?`, choices };
  if (alternative) lines.push(alternative);
  findings.fault({ code, cause, remedy: joined(["Choose one:", ...lines], "\n"), question });
}

/** Points out each column that is not read, but perhaps should be. `unset` are the roles that have no column. */
function noteUnread(
  unread: readonly Profile[],
  taken: readonly Profile[],
  unset: readonly ColumnSpec[],
  findings: Findings,
): void {
  for (const each of unread) {
    const column = `Column ${columnLabel(each)}`;
    const twin = taken.find(({ heading }) => heading !== "" && heading === each.heading);
    const uses = unset.flatMap(({ option, mayBe }) => (option && mayBe?.(each) ? [setting(option, each.letter)] : []));
    if (twin) findings.notice("unread-column", `${column} has the heading of column ${twin.letter}, and is not read.`);
    else if (uses.length > 0) {
      findings.notice("unread-column", phrase`${column} is not read. To use it, add ${joined(uses, " or ")}.`);
    }
  }
}

/** `sample` is the first rows that will be read. Throws if the user must choose. */
export function chooseColumns(
  columns: readonly HeadedColumn[],
  sample: readonly Row[],
  form: TableForm,
  findings: Findings,
): Roles {
  const profiles = columns.map((column) => profileOf(column, sample));
  const taken = new Set<Profile>();
  const shared = new Set<Profile>();
  const chosen = new Map<ColumnSpec, Profile[]>();
  const free = (): Profile[] => profiles.filter((each) => !taken.has(each) && !shared.has(each));
  const filled = (): Profile[] => free().filter(({ values }) => values.length > 0);

  function take(spec: ColumnSpec, candidates: readonly Profile[], whenNone: string): void {
    const ask = (code: string, cause: string, offered: readonly Profile[]): void =>
      askColumn(code, spec, cause, offered, profiles, findings);
    const [only, another] = candidates;
    if (another) ask("which-column", `More than one column could hold ${spec.holds}.`, candidates);
    else if (!only) ask("no-such-column", whenNone, filled());
    else if (taken.has(only) && !spec.isShared)
      ask("which-column", `Column ${columnLabel(only)} is named twice.`, filled());
    else {
      (spec.isShared ? shared : taken).add(only);
      chosen.set(spec, [...(chosen.get(spec) ?? []), only]);
    }
    // A column in doubt is not offered for another role.
    if (another && spec !== form.names) for (const each of candidates) if (each.heading !== "") taken.add(each);
  }

  function guess(spec: ColumnSpec, among: readonly Profile[]): void {
    const headed = headedAs(spec, among);
    const candidates = headed.length > 0 ? headed : (spec.guess?.(among, chosen.size > 0) ?? []);
    // Names may be missing only because the columns in doubt were not offered.
    const isNeeded = spec.whenNone !== undefined && !(spec === form.names && findings.hasFaults);
    if (candidates.length > 0 || isNeeded) take(spec, candidates, spec.whenNone ?? "");
  }

  for (const spec of [form.names ?? [], form.columns].flat()) {
    for (const name of spec.named ?? []) {
      take(spec, columnsCalled(name, profiles), `There is no column ${quote(name)} for ${spec.holds}.`);
    }
  }
  for (const spec of form.columns) if (!spec.named?.length) guess(spec, free());
  if (form.names && !form.names.named?.length) guess(form.names, filled());
  findings.throwIfFaults();

  const unset = form.columns.filter((spec) => !chosen.has(spec));
  noteUnread(filled(), [...taken], unset, findings);
  return {
    names: (form.names && chosen.get(form.names)) ?? [],
    columns: new Map([...chosen].flatMap(([spec, found]) => (spec === form.names ? [] : [[spec.role, found]]))),
  };
}
