import { utf8 } from "../../shared/bytes.ts";
import { Violation } from "../../shared/faults.ts";
import { kindOf, type Problem } from "../../shared/kinds/registry.ts";
import { quote } from "../../shared/text.ts";
import type { Reading } from "../tables/reading.ts";

/** The reader of spreadsheets, for other programs. */

type File = string | Uint8Array;

export interface ProblemRead {
  readonly problem: Problem;
  /** What was read and left out, and the notes. Show at least those that are warnings. */
  readonly reading: Reading;
  /** With `personColumn`: who each of the problem's names is, as `sealProblem` takes them. Private. */
  readonly people?: { readonly name: string; readonly details: string }[];
}

function bytesOf(file: File, what: string): Uint8Array {
  if (typeof file === "string") return utf8(file);
  if (file instanceof Uint8Array) return file;
  throw new Violation("bad-shape", `${what} must be text or bytes; found ${quote(file)}.`);
}

/**
 * Makes a problem from a file's content, as `allot preview` does. `rules` is what a rules file holds, and `tables` has
 * the content of any further file under its option's name, such as `quotas`.
 * @throws an Error with a `code`. For the faults of a table it also has a `report`.
 */
export async function readProblem(
  file: File,
  rules: Readonly<Record<string, unknown>>,
  tables: Readonly<Record<string, File>> = {},
): Promise<ProblemRead> {
  // Loaded only now, so that a program that only verifies does not wait for them.
  const [reader, { parseRules }] = await Promise.all([import("./read-problem.ts"), import("./rules.ts")]);
  const further = Object.entries(tables).map(([name, table]) => [
    name,
    { name, bytes: bytesOf(table, `The table ${quote(name)}`) },
  ]);
  const settings = { tables: Object.fromEntries(further) };
  const read = await reader.readProblem(bytesOf(file, "The file"), parseRules(rules), settings);
  const { reading, people } = read;
  // The reader lets rows that are alike share their parts. In this copy, a program that edits one row changes no other.
  const problem: Problem = JSON.parse(JSON.stringify(read.problem));
  if (!people) return { problem, reading };
  const rows = kindOf(problem).rows(problem);
  return { problem, reading, people: rows.map(({ name }, at) => ({ name, details: people.list[at]?.details ?? "" })) };
}
