import { quote } from "../../shared/text.ts";
import { phrase, setting } from "../phrase.ts";
import type { Findings } from "./findings.ts";
import type { NameList } from "./names.ts";
import type { Choice } from "./table-error.ts";
import { isOnly, mentions, wordsOf } from "./words.ts";

/** The ledger is public and permanent, so the names in it should say nothing about anybody. */

interface Sign {
  readonly what: string;
  test(identifier: string): boolean;
}

function matching(what: string, ...patterns: RegExp[]): Sign {
  const any = new RegExp(patterns.map(({ source }) => source).join("|"), "u");
  return { what, test: (identifier) => any.test(identifier) };
}

/** Two words of letters alone, or two capitalised words beside a number. */
const FULL_NAME =
  /^\p{L}[\p{L}\p{M}'’.-]*(?:(?:, ?| )\p{L}[\p{L}\p{M}'’.-]*)+$|\p{Lu}\p{Ll}+,? \p{Lu}\p{Ll}+|^\p{Lu}\p{Ll}+[._]\p{Lu}\p{Ll}+$/u;

function isFullName(identifier: string): boolean {
  if (!/[ ,._]/.test(identifier) || !FULL_NAME.test(identifier)) return false;
  // "Applicant B" and "Permit Request 7" name nobody.
  return !mentions(
    wordsOf(identifier)
      .slice(0, 1)
      .filter((word) => word.length > 2),
    "identifier",
  );
}

const EMAIL = matching("an e-mail address", /[^\s@]@[^\s@]+\.\p{L}{2}/u);
const IDENTITY = matching(
  "a national identity number",
  /(?:^|\s)\d{3}[- ]\d{2}[- ]\d{4}$/u, // United States
  /^\d{3}\.\d{3}\.\d{3}-\d{2}$/u, // Brazil
  /^756\.\d{4}\.\d{4}\.\d{2}$/u, // Switzerland
  /^[12] \d{2} \d{2} \d[\dAB] \d{3} \d{3}(?: \d{2})?$/u, // France
  /^[A-Z]{2} \d{2} \d{2} \d{2} [A-D]$/u, // United Kingdom
  /^[A-Z]{6}\d{2}[A-EHLMPRST]\d{2}[A-Z]\d{3}[A-Z]$/u, // Italy
  /^[A-Z]{4}\d{6}[HM][A-Z]{5}[A-Z\d]\d$/u, // Mexico
);
const PHONE = matching(
  "a phone number",
  /^\+\d(?:[ ()./-]*\d){7,14}$/u,
  /^\(\d{2,5}\) ?\d{3,5}[ -]?\d{3,4}$/u,
  /^(?:1[ .-])?[2-9]\d{2}[ .-]\d{3}[ .-]\d{4}$/u,
  /^0[1-9](?:[ .-]\d{2}){4}$/u,
);

/** One name like this is enough. */
const SURE_SIGNS = [EMAIL, IDENTITY, PHONE];
const SURE_SIGNS_OF_PEOPLE = [...SURE_SIGNS, { what: "a person's name", test: isFullName }];

/** Spain's DNI and NIE end in a check letter. */
function isSpanishId(identifier: string): boolean {
  const [, digits, letter] = /^([\dXYZ]\d{7})-?([A-Z])$/.exec(identifier) ?? [];
  const number = Number(digits?.replace(/[XYZ]/, (first) => String("XYZ".indexOf(first))));
  return letter !== undefined && "TRWAGMYFPDXBNJZSQVHLCKE"[number % 23] === letter;
}

/** An application number may look like this by chance, so most of the list must. */
const COMMON_SIGNS: Sign[] = [
  { what: "a national identity number", test: isSpanishId },
  matching("a national identity number", /^[A-Z]{2}\d{6}[A-D]$/u, /^[2-9]\d{3} \d{4} \d{4}$/u),
  matching(
    "a phone number",
    /^0[1-9]\d{1,3}[ /-]\d{3,4} ?\d{3,4}$/u,
    /^[6-9]\d{2}(?: \d{2,3}){2,3}$/u,
    /^0[1-9]\d{8,9}$/u,
  ),
  matching("a person's name", /^\p{Lu}\p{Ll}{2,}(?:-\p{Lu}\p{Ll}+)?$/u, /^[\p{sc=Han}\p{sc=Hangul}]{2,4}$/u),
];

/** Numbers that an office gives out lie close together. Phone and identity numbers of 9 to 11 digits are scattered. */
function areScattered(sample: readonly string[]): boolean {
  const numbers = sample.filter((each) => /^\d{9,11}$/.test(each)).map(Number);
  if (numbers.length * 2 <= sample.length) return false;
  return (
    new Set(numbers.map((number) => Math.floor(number / 1e7))).size >= Math.max(2, Math.min(5, numbers.length * 0.6))
  );
}

function headsIdentity(words: readonly string[]): boolean {
  return mentions(words, "identity") || /social security|national (id|insurance)/.test(words.join(" "));
}

export type Contact = "e-mail address" | "phone number" | "identity number";

/** What a column holds, judged by its heading's words or by most of its first values, if it belongs to one person. */
export function contactIn(heading: readonly string[], values: readonly string[]): Contact | null {
  const areMostly = (test: Sign["test"]): boolean => values.filter(test).length * 2 > values.length;
  if (areMostly(EMAIL.test)) return "e-mail address";
  if (mentions(heading, "phone") || areMostly(PHONE.test)) return "phone number";
  const isHeaded = headsIdentity(heading) || /\b(identity|id card|licen[cs]e (number|no))\b/.test(heading.join(" "));
  const isIdentity = (value: string): boolean => IDENTITY.test(value) || isSpanishId(value);
  // The last four digits of a number repeat by chance.
  const isWhole = areMostly((value) => value.replace(/[^\p{L}\d]/gu, "").length > 5 && !/[*x]{3}/i.test(value));
  return (isHeaded && isWhole) || areMostly(isIdentity) ? "identity number" : null;
}

function firstSureSign(names: readonly string[], signs: readonly Sign[]): { at: number; what: string } | null {
  for (const { what, test } of signs) {
    const at = names.findIndex((name) => test(name));
    if (at >= 0) return { at, what: `looks like ${what}` };
  }
  return null;
}

function firstSign(names: readonly string[], headings: readonly string[]): { at: number; what: string } | null {
  const sure = firstSureSign(names, SURE_SIGNS_OF_PEOPLE);
  if (sure) return sure;
  const sample = names.slice(0, 1_000);
  for (const { what, test } of COMMON_SIGNS) {
    const matches = sample.map((name) => test(name));
    if (matches.filter(Boolean).length * 2 > sample.length)
      return { at: matches.indexOf(true), what: `looks like ${what}` };
  }
  if (areScattered(sample)) {
    return { at: sample.findIndex((each) => /^\d{9,11}$/.test(each)), what: "looks like a phone or identity number" };
  }
  const hasNoDigits = !sample.some((name) => /\d/.test(name));
  const heading = headings.find((each) => {
    const words = wordsOf(each);
    if (mentions(words, "private") || headsIdentity(words)) return true;
    return hasNoDigits && words.length > 1 && isOnly(words, "person", "identifier");
  });
  return heading === undefined ? null : { at: 0, what: `stands under the heading ${quote(heading)}` };
}

/** Names that an announcement publishes. */
export interface PublicList extends NameList {
  /** Each stands for a person. Names of places and things are searched only for addresses and numbers. */
  readonly isOfPeople: boolean;
  /** They are often codes of districts or accounts, which only happen to look like phone or identity numbers. */
  readonly mayBeCodes?: boolean;
  /** Those of the columns that the names came from. */
  readonly headings: readonly string[];
}

/** Refuses the first name that looks personal or, if that is allowed, points it out. */
export function guardPersonalData(lists: readonly PublicList[], isAllowed: boolean, findings: Findings): void {
  for (const list of lists) {
    const sign = list.isOfPeople
      ? firstSign(list.names, list.headings)
      : firstSureSign(list.names, list.mayBeCodes ? [EMAIL] : SURE_SIGNS);
    if (!sign) continue;
    const noun = list.isOfPeople ? "identifier" : "name";
    const problem = `The ${noun} ${quote(list.names[sign.at])}, in ${list.place(sign.at)}, ${sign.what}.`;
    if (isAllowed) {
      findings.notice("personal-data", `${problem} Announcing publishes every ${noun} for good.`);
      continue;
    }
    const cause = `${problem} The ledger is public, and nothing in it can ever be removed.`;
    const better = list.isOfPeople
      ? phrase`Give each applicant a number, tell them theirs before the announcement, and choose that column with ${setting("nameColumn")}.`
      : "Give it another name.";
    const isFromColumns = list.isOfPeople && list.headings.length > 0;
    const numbered = isFromColumns
      ? phrase` Or let Allot make the numbers and keep the names private, with ${setting("personColumn")}.`
      : "";
    const remedy = phrase`${better}${numbered} If these ${noun}s may be published, add ${setting("allowPersonalData")}.`;
    const publish: Choice = { option: "allowPersonalData", value: true, label: `Publish these ${noun}s for good` };
    const question = { text: cause, choices: [publish] };
    findings.fault({ code: "personal-data", cause, remedy, row: list.row(sign.at), question });
    return;
  }
}
