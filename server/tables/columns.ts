import { quote } from "../../shared/text.ts";
import type { Findings } from "./findings.ts";
import { isFilled, type Row, textIn } from "./grid.ts";
import type { HeadedColumn } from "./layout.ts";
import { nameKey } from "./names.ts";
import { looksNumeric } from "./numbers.ts";
import { flagOf, type OptionName, type ProblemOptions } from "./options.ts";
import { columnLabel, type Role } from "./reading.ts";
import { isMissingMark, isOnly, mentions } from "./words.ts";

/** Which column holds what. Where two could be meant, the user is asked. */

export type NumberRole = Exclude<Role, "name">;

export interface Roles {
  readonly names: readonly HeadedColumn[];
  readonly numbers: ReadonlyMap<NumberRole, HeadedColumn>;
}

/** A heading, one row of a heading, or else a letter. */
export function columnsCalled(name: string, columns: readonly HeadedColumn[]): HeadedColumn[] {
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
  return columnsCalled(column.letter, columns)[0] === column ? column.letter : column.heading;
}

/** A column, and what the first rows hold in it. */
interface Profile extends HeadedColumn {
  readonly values: readonly string[];
  readonly isNumeric: boolean;
  readonly isDistinct: boolean;
}

function profileOf(column: HeadedColumn, sample: readonly Row[]): Profile {
  const cells = sample.map((row) => row[column.index]).filter((cell) => isFilled(cell) && !isMissingMark(textIn(cell)));
  const values = cells.map(textIn);
  const isNumeric = cells.length > 0 && cells.filter(looksNumeric).length * 2 >= cells.length;
  return { ...column, values, isNumeric, isDistinct: new Set(values).size === values.length };
}

/** The candidates that pass the test, if any do. */
function prefer(candidates: readonly Profile[], test: (profile: Profile) => boolean): readonly Profile[] {
  const passed = candidates.filter(test);
  return passed.length > 0 ? passed : candidates;
}

function isCodeColumn({ words, values, isNumeric }: Profile): boolean {
  if (words.length > 0) return mentions(words, "code");
  if (!isNumeric) return values.every((value) => /^[A-Z\d][A-Z\d_.-]{0,9}$/.test(value));
  return values.some((value) => /^0\d+$/.test(value));
}

function populationCandidates(free: readonly Profile[]): readonly Profile[] {
  const firstText = free.find(({ isNumeric, values }) => !isNumeric && values.length > 0)?.index ?? 0;
  const isRowCount = ({ heading, index, values }: Profile): boolean =>
    heading === "" &&
    index < firstText &&
    values.slice(0, 5).every((value, at) => Number(value) === Number(values[0]) + at);
  const possible = free.filter(({ words }) => !mentions(words, "otherNumber", "minimum") && !isOnly(words, "time"));
  const headed = possible.filter(({ words }) => mentions(words, "population") && !isOnly(words, "code", "population"));
  const numeric = possible.filter(
    (each) => each.isNumeric && (headed.includes(each) || !(isCodeColumn(each) || isOnly(each.words, "name", "code"))),
  );
  if (headed.length === 0) return prefer(numeric, (each) => !isRowCount(each));
  const isRival = ({ words }: Profile): boolean =>
    mentions(words, "amount") || words.some((word) => /^\d{4}$/.test(word));
  const named = prefer(headed, ({ isNumeric }) => isNumeric);
  return possible.filter((each) => named.includes(each) || (numeric.includes(each) && isRival(each)));
}

function unitNameCandidates(free: readonly Profile[]): readonly Profile[] {
  const texts = free.filter(({ isNumeric }) => !isNumeric);
  const numbered = free.filter(
    ({ words }) => words.length === 0 || isOnly(words, "name", "code") || isOnly(words, "code"),
  );
  let candidates = prefer(texts.length > 0 ? texts : numbered, (each) => !isCodeColumn(each));
  // Numbered districts beside a column of remarks are still the names.
  const headed = (profiles: readonly Profile[]): Profile[] =>
    profiles.filter((each) => mentions(each.words, "name") && !isCodeColumn(each));
  if (headed(candidates).length > 0) candidates = headed(candidates);
  else if (headed(numbered).length > 0) candidates = [...new Set([...headed(numbered), ...candidates])];
  const fullest = Math.max(...candidates.map(({ values }) => values.length));
  candidates = prefer(candidates, ({ values }) => values.length * 2 > fullest);
  return prefer(candidates, ({ isDistinct }) => isDistinct);
}

function identifierCandidates(free: readonly Profile[]): readonly Profile[] {
  const headed = prefer(free, ({ words }) => isOnly(words, "identifier"));
  const isNumber = ({ values }: Profile): boolean => values.some((value) => /\d/.test(value));
  // "Applicant" may head people's names, beside their "Application number".
  const numbers = headed === free ? prefer(free, ({ words }) => isOnly(words, "person", "identifier")) : headed;
  if (numbers !== headed && free.some((each) => !numbers.includes(each) && each.isDistinct && isNumber(each)))
    return free;
  return prefer(headed === free ? numbers : prefer(headed, isNumber), ({ isDistinct }) => isDistinct);
}

const HEADED: Record<Exclude<NumberRole, "population">, (profile: Profile) => boolean> = {
  minimum: ({ words }) => isOnly(words, "minimum", "seat", "identifier", "amount"),
  tier: ({ words }) => isOnly(words, "tier", "identifier"),
  // "Tickets" are weights, but a "Ticket" or a "Ticket number" is an identifier.
  weight: ({ words }) => isOnly(words, "weight", "identifier", "amount") && !words.includes("ticket"),
};

const HOLDS: Record<Role, string> = {
  name: "the names",
  population: "the populations",
  minimum: "the minimums",
  tier: "the tiers",
  weight: "the weights",
};

/** `sample` is the first rows that will be read. Throws if the user must choose. */
export function chooseColumns(
  columns: readonly HeadedColumn[],
  sample: readonly Row[],
  options: ProblemOptions,
  findings: Findings,
): Roles {
  const isRanking = options.winners !== undefined;
  const profiles = columns.map((column) => profileOf(column, sample));
  const taken = new Set<Profile>();
  const free = (): Profile[] => profiles.filter((each) => !taken.has(each));
  const filled = (): Profile[] => free().filter(({ values }) => values.length > 0);

  function ask(code: string, role: Role, problem: string, candidates: readonly Profile[]): void {
    const option: OptionName = `${role}Column`;
    const choices = candidates.slice(0, 50).map((each) => ({
      option,
      value: handleOf(each, profiles),
      label: `${columnLabel(each)}${each.values[0] ? `, such as ${quote(each.values[0].slice(0, 40))}` : ""}`,
    }));
    const lines = choices.map(({ value, label }) => `\n  ${flagOf(option)} ${value}   for ${label}`);
    const message = choices.length > 0 ? `${problem} Choose one:${lines.join("")}` : problem;
    findings.fault(
      { code, message },
      choices.length > 0 ? { text: `Which column holds ${HOLDS[role]}?`, choices } : undefined,
    );
  }

  function take(role: Role, candidates: readonly Profile[], whenNone: string): Profile[] {
    const [only, another] = candidates;
    if (another) ask("which-column", role, `More than one column could hold ${HOLDS[role]}.`, candidates);
    else if (!only) ask("no-such-column", role, whenNone, filled());
    else if (taken.has(only)) ask("which-column", role, `Column ${columnLabel(only)} is named twice.`, filled());
    else taken.add(only);
    // A column in doubt is not offered for another role.
    if (another && role !== "name") for (const each of candidates) if (each.heading !== "") taken.add(each);
    return only && !another ? [only] : [];
  }

  function takeNamed(role: Role, name: string): Profile[] {
    const found = columnsCalled(name, profiles) as Profile[];
    return take(role, found, `There is no column ${quote(name)} for ${HOLDS[role]}.`);
  }

  const roles = isRanking ? (["tier", "weight"] as const) : (["minimum", "population"] as const);
  const numbers = new Map<NumberRole, Profile>();
  const names = (options.nameColumn ?? []).flatMap((name) => takeNamed("name", name));
  for (const role of roles) {
    const name = options[`${role}Column`];
    for (const column of name === undefined ? [] : takeNamed(role, name)) numbers.set(role, column);
  }
  for (const role of roles.filter((each) => options[`${each}Column`] === undefined)) {
    const candidates = role === "population" ? populationCandidates(free()) : free().filter(HEADED[role]);
    if (role !== "population" && candidates.length === 0) continue;
    const whenNone = "No column of populations was found. Each row needs a name and a whole number.";
    for (const column of take(role, candidates, whenNone)) numbers.set(role, column);
  }
  if (!options.nameColumn?.length) {
    const hasHeadings = columns.some(({ heading }) => heading !== "");
    // With no headings, a second column may hold tiers or weights, which must not be passed over.
    const identifiers = hasHeadings || numbers.size > 0 ? identifierCandidates(filled()) : filled();
    const candidates = isRanking ? identifiers : unitNameCandidates(filled());
    if (candidates.length > 0 || !findings.hasFaults)
      names.push(...take("name", candidates, "No column of names was found."));
  }
  findings.throwIfFaults();

  for (const each of filled()) {
    const twin = [...taken].find(({ heading }) => heading !== "" && heading === each.heading);
    if (twin) findings.notice(`Column ${columnLabel(each)} has the heading of column ${twin.letter}, and is not read.`);
    else if (isRanking ? each.isNumeric || mentions(each.words, "tier", "weight") : mentions(each.words, "minimum")) {
      const unset = roles
        .filter((role) => !numbers.has(role))
        .map((role) => `${flagOf(`${role}Column`)} ${each.letter}`);
      if (unset.length > 0)
        findings.notice(`Column ${columnLabel(each)} is not read. To use it, add ${unset.join(" or ")}.`);
    }
  }
  return { names, numbers };
}
