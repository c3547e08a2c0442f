import { Violation } from "../faults.ts";
import { repeatsAmong } from "../lottery/repeats.ts";
import { quote } from "../text.ts";

export const MAX_ROWS = 2_000_000;

/** A unit or a person, under the name that is published. Only some kinds have seals. */
export interface Row {
  readonly name: string;
  readonly seal?: string | null;
}

/** Something in a valid problem that its readers must be told of (protocol §8). */
export type ProblemWarning = {
  readonly code: "low-chance";
  /** How many members have less than a tenth of an equal chance. */
  readonly members: number;
};

/** All that the state machine, the ledger and the verifier know about a kind of problem. */
export interface Kind<Problem, Outcome> {
  /** Whether a document of this kind asks for a rule that this code does not have. */
  isNewer(document: Record<string, unknown>): boolean;
  /** Throws a Violation unless the document is a valid and feasible problem. */
  parse(document: unknown): Problem;
  draw(problem: Problem, seed: string): Outcome;
  /** Where a claimed outcome first departs from the true one, if that can be put in words. */
  dispute(claimed: Record<string, unknown>, actual: Outcome): string | null;
  /** Lines that, in any order, are the same for two problems that ask the same question. */
  identity(problem: Problem): string[];
  /** Left out by a kind that never warns. */
  warnings?(problem: Problem): ProblemWarning[];
  /** The lowest chance and the highest, as "n/d", for a kind whose chances the official sets. */
  chanceRange?(problem: Problem): { lowest: string; highest: string };
  /** The units or people that the draw is among, in the problem's order. */
  rows(problem: Problem): readonly Row[];
}

export function requireDistinctNames(rows: readonly { name: string }[], field: string): void {
  const nameAt = (index: number): string => (rows[index] as { name: string }).name;
  const [repeat] = repeatsAmong(rows.length, nameAt);
  if (!repeat) return;
  const [first, again] = repeat;
  throw new Violation(
    "duplicate-name",
    `${field}[${first}] and ${field}[${again}] are both named ${quote(nameAt(first))}.`,
  );
}
