import * as z from "zod/mini";
import { Violation } from "../../shared/faults.ts";
import { kindOf, type Problem, sealedRowsOf } from "../../shared/kinds/registry.ts";
import { DETAILS_BYTES, SALT_BYTES, sealOf } from "../../shared/kinds/seals.ts";
import { repeatsAmong } from "../../shared/lottery/repeats.ts";
import { hex, list, name, text } from "../../shared/shapes.ts";
import { listed, quote, tidy } from "../../shared/text.ts";
import { enteredTwice } from "../../verifier/check/register/entered-twice.ts";
import type { People } from "../kinds/people.ts";
import type { Register } from "../ledger/registers/format.ts";

/** The people of a problem as a program gives them, through the library or the API, in place of a file's columns. */

export const givenPeopleSchema = list(
  z.strictObject({ name, details: text(DETAILS_BYTES), salt: z.optional(hex(SALT_BYTES)) }),
  1,
  1_000_000,
);
type GivenPeople = z.infer<typeof givenPeopleSchema>;

/** Either people who are still to be sealed, or the register of a problem that came with its seals. */
export interface Given {
  readonly people?: People;
  readonly register?: Register;
}

const HEADINGS = ["given name", "details"];

function refuse(message: string): never {
  throw new Violation("bad-people", message);
}

/** One for each of the problem's rows, in its order. */
function inProblemsOrder(problem: Problem, given: GivenPeople): GivenPeople {
  const byName = new Map(given.map((person) => [person.name, person]));
  const rows = kindOf(problem).rows(problem);
  const ordered = rows.map(
    (row) =>
      byName.get(row.name) ?? refuse(`In people, nobody has the name ${quote(row.name)}, which the problem lists.`),
  );
  if (given.length > rows.length)
    refuse(`There are ${given.length} people, but the problem lists only ${rows.length}.`);
  const [repeat] = repeatsAmong(ordered.length, (at) => tidy(ordered[at]?.details ?? ""));
  if (!repeat) return ordered;
  const names = repeat.map((at) => quote(ordered[at]?.name));
  throw new Violation("entered-twice", `${listed(names)} have the same details, and nobody may be entered twice.`);
}

/** With `renumber`, Allot makes the public numbers, and the names that were given stay private. */
export function givenPeople(problem: Problem, given: GivenPeople, renumber = false): Given {
  const ordered = inProblemsOrder(problem, given);
  const seals = sealedRowsOf(problem);
  if (seals.length === 0) {
    if (ordered.some(({ salt }) => salt !== undefined))
      refuse("The problem has no seals yet, so people may have no salts.");
    const people = ordered.map(({ name, details }, at) => ({
      number: renumber ? null : name,
      details: tidy(details) || refuse(`The details of ${quote(name)} are blank.`),
      row: at + 1,
      cells: [name, details],
    }));
    return { people: { headings: HEADINGS, list: people } };
  }
  if (renumber) refuse("The problem already has seals, so its numbers cannot be made again.");
  const people = ordered.map(({ name, details, salt }, at) =>
    salt !== undefined && sealOf(salt, name, details) === seals[at]?.seal
      ? { name, details, salt, cells: [name, details] }
      : refuse(`The details and salt of ${quote(name)} do not open their seal.`),
  );
  return { register: { headings: HEADINGS, people, options: {}, corrects: null } };
}

/** The groups that seem to be one person, by the names that were given. */
export function namesEnteredTwice(given: GivenPeople): string[][] {
  return enteredTwice(given.map(({ details }) => details)).map((group) => group.flatMap((at) => given[at]?.name ?? []));
}
