import type { Draw } from "../../shared/record/state.ts";
import { quote } from "../../shared/text.ts";
import { takeDates } from "../../verifier/check/register/dates.ts";
import { Refusal } from "../faults.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { hasRegister, readRegister } from "../ledger/registers/files.ts";

/**
 * The reason for a correction or a cancellation is public for good, and the natural one to type names the person whose
 * entry was wrong. This catches the plain cases. It cannot catch a description, such as "the twins in grade 3".
 */

interface Person {
  readonly details: string | null;
}

/** If no more entries than this have changed, one word of one of them is enough to tell who is meant. */
const FEW = 20;

const EMAIL = /[^\s@]+@[^\s@]+\.\p{L}{2,}/u;

function plain(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

/** A month's name in a date of birth is not a part of anybody's name. */
function wordsOf({ details }: Person): Set<string> {
  return new Set(takeDates(plain(details ?? "")).rest.match(/\p{L}{2,}/gu));
}

/** Words in small letters are passed over, so that "will" and "may" are not taken for people. */
function possibleNames(reason: string): string[] {
  return reason.match(/(?<![\p{L}\p{M}])(?!\p{Ll})\p{L}[\p{L}\p{M}]+/gu) ?? [];
}

function namingWords(reason: string, everybody: readonly Person[], concerned: readonly Person[]): string | undefined {
  const names = new Map(possibleNames(reason).map((word) => [plain(word), word]));
  if (names.size === 0) return undefined;
  const namesOf = (person: Person): string[] => {
    const own = wordsOf(person);
    return [...names].flatMap(([word, typed]) => (own.has(word) ? typed : []));
  };
  const named = everybody.find((person) => namesOf(person).length > 1);
  if (named) return namesOf(named).join(" ");
  return concerned.length > FEW ? undefined : concerned.flatMap(namesOf).find((word) => word.length > 2);
}

/** Refuses an e-mail address, two words of anybody's details, or one word of those whose entries a correction changes. */
export function requireNobodyNamed(
  reason: string,
  everybody: readonly Person[],
  concerned: readonly Person[] = [],
): void {
  if (everybody.length === 0) return;
  const found = EMAIL.exec(reason)?.[0] ?? namingWords(reason, everybody, concerned);
  if (found === undefined) return;
  throw new Refusal(
    "personal-reason",
    `The reason has ${quote(found)} in it, which could tell who is on the list. A reason is public for good, so nothing was recorded.`,
    'Say it without those words, as in "One application had been mislaid."',
  );
}

/** Nobody, if the register is absent or cannot be read: that must never keep a draw from being cancelled. */
export function registeredPeople(ledger: Ledger, draw: Draw): readonly Person[] {
  try {
    return hasRegister(ledger, draw) ? readRegister(ledger, draw).people : [];
  } catch {
    return [];
  }
}
