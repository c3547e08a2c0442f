import { randomBytes } from "node:crypto";
import type { Problem } from "../../shared/kinds/registry.ts";
import { SALT_BYTES, sealOf } from "../../shared/kinds/seals.ts";
import { UsageError } from "../faults.ts";
import { allOptions } from "../kinds/options.ts";
import type { People } from "../kinds/people.ts";
import { checkedProblem, inputOf, type ProblemOptions } from "../kinds/registry.ts";
import type { Register, Registered } from "../ledger/registers/format.ts";
import { given } from "../tables/options.ts";
import { samePeople } from "./match.ts";
import { compareNumbers, newNumbers } from "./numbers.ts";

/** From a problem and its people to the problem that is announced, and the register that is kept. */

export interface Sealed {
  readonly problem: Problem;
  /** Only where the file said who the people are. */
  readonly register?: Register;
}

/** The register of the draw that is being corrected. */
export interface Earlier {
  readonly id: string;
  readonly register: Register;
  /** Every number that this version or one before it gave out. None is given to somebody else. */
  readonly numbers: readonly string[];
}

/** For each person, their entry in the earlier register: by the official's own number, or else by who they are. */
function entriesBefore({ headings, list }: People, { register }: Earlier): (Registered | undefined)[] {
  if (list[0]?.number === null) {
    return samePeople(register, { headings, people: list }).map((index) => register.people[index ?? -1]);
  }
  const byNumber = new Map(register.people.map((person) => [person.name, person]));
  return list.map(({ number }) => byNumber.get(number as string));
}

/**
 * Gives each person a number, unless the file has one, and a new random salt. The rows are put in the order of their
 * numbers, so that the file's order tells nothing. Each call gives other numbers: announce what one call returns.
 * A problem without `people` has no seals or has them already, and is left as it is.
 *
 * In a correction people keep their numbers and, if their details are the same, their seals. Anybody can then see from
 * the two public lists which entries were added, dropped or given to somebody else.
 */
export function sealed(
  { problem, people, register }: Sealed & { readonly people?: People },
  options: ProblemOptions = {},
  earlier?: Earlier,
): Sealed {
  if (!people) return { problem, register: register && { ...register, corrects: earlier?.id ?? null } };
  const input = inputOf(problem.kind);
  if (!input.sealed) throw new UsageError(`A problem of the kind "${problem.kind}" has no seals.`);
  const before = earlier ? entriesBefore(people, earlier) : [];
  const unnumbered = people.list.filter(({ number }, index) => number === null && !before[index]);
  const numbers = newNumbers(unnumbered.length, earlier?.numbers);
  const salts = randomBytes(SALT_BYTES * people.list.length);
  const registered = people.list.map(({ number, details, cells }, index): Registered => {
    const known = before[index];
    const name = number ?? known?.name ?? (numbers.pop() as string);
    const salt =
      known?.details === details ? known.salt : salts.toString("hex", SALT_BYTES * index, SALT_BYTES * (index + 1));
    return { name, details, salt, cells };
  });
  const rows = registered
    .map(({ name, details, salt }, index) => ({ index, name, seal: sealOf(salt, name, details) }))
    .sort((one, other) => compareNumbers(one.name, other.name));
  const used = given(options, Object.keys(allOptions())).map((name) => [name, options[name as keyof ProblemOptions]]);
  return {
    problem: checkedProblem(input.sealed(problem, rows)),
    register: {
      headings: people.headings,
      people: registered,
      options: Object.fromEntries(used),
      corrects: earlier?.id ?? null,
    },
  };
}
