import { type Problem, parseProblem } from "../../shared/kinds/registry.ts";
import { openLink } from "../../shared/record/link.ts";
import { parseShape } from "../../shared/shapes.ts";
import type { ResultFields } from "../../verifier/kinds/view.ts";
import { givenPeople, givenPeopleSchema, namesEnteredTwice } from "./given-people.ts";
import { sealed } from "./seal.ts";

/** Seals, links and receipts, for other programs. Each function checks what it is given. */

export interface RegisterEntry {
  /** The person's public number. */
  readonly name: string;
  /** Text that says who they are, such as "Okafor, Ada, 2021-03-04". */
  readonly details: string;
  readonly salt: string;
}

export interface SealedProblem<Sealable extends Problem> {
  /** To be announced. Its rows have seals, and are in the order of their numbers. */
  readonly problem: Sealable;
  /** To be kept private. It is in the order of the rows of the problem that was given. */
  readonly register: RegisterEntry[];
  /** Groups of people who seem to be one person, by the names that were given. */
  readonly enteredTwice: string[][];
}

/**
 * Seals each row of a placement, a panel or shares to a person. `people` has the details for each row's name. With
 * `renumber`, the rows get random public numbers in place of those names.
 * @throws an Error with a `code` if the problem is invalid, a row has no person, or two people have the same details.
 */
export function sealProblem<Sealable extends Problem>(
  problem: Sealable,
  people: readonly { readonly name: string; readonly details: string }[],
  options: { readonly renumber?: boolean } = {},
): SealedProblem<Sealable> {
  const checked = parseProblem(problem);
  const given = parseShape(givenPeopleSchema, people, "people");
  const done = sealed({ problem: checked, ...givenPeople(checked, given, options.renumber) });
  const register = (done.register?.people ?? []).map(({ name, details, salt }) => ({ name, details, salt }));
  return { problem: done.problem as Sealable, register, enteredTwice: namesEnteredTwice(given) };
}

export interface LinkFields {
  readonly draw: string;
  readonly key: string;
  readonly announcement: string;
  /** Null for a notice. */
  readonly receipt: { readonly name: string; readonly details: string } | null;
}

/**
 * What a notice or a receipt says. Its signature holds under its own `key`, but anybody can make a key: only
 * `verifyTranscript` shows that the link belongs to a draw.
 * @throws an Error with the `code` "link-damaged".
 */
export function readLink(link: string): LinkFields {
  const { draw, key, announcement, person } = openLink(String(link));
  return { draw, key: key.text, announcement, receipt: person && { name: person.name, details: person.details } };
}

export interface PersonalReceipt extends RegisterEntry {
  readonly link: string;
  /** Null until the draw is made. */
  readonly outcome: ResultFields | null;
}

/**
 * Signs a draw's notice and each person's receipt, from the ledger in the folder `dir`. A draw that was announced
 * without seals has no receipts. `url` is the public site's address, if it is not the one in the ledger's settings.
 * @throws an Error with a `code` if there is no such draw, or its register is erased, lost or damaged.
 */
export async function signLinks(
  dir: string,
  id: string,
  options: { readonly url?: string } = {},
): Promise<{ notice: string; receipts: PersonalReceipt[] }> {
  // Loaded only now, so that a program that only verifies does not need SQLite.
  const { linksIn } = await import("./ledger-links.ts");
  return linksIn(dir, id, options.url);
}
