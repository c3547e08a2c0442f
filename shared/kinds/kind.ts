import { Violation } from "../faults.ts";
import { repeatsAmong } from "../lottery/repeats.ts";
import { quote } from "../text.ts";
import type { SealedRow } from "./seals.ts";

export const MAX_ROWS = 2_000_000;

/** A result for people to read. Rows are made on demand, as there may be millions. */
export interface ResultTable {
  readonly columns: readonly string[];
  /** The column that holds each row's name. */
  readonly nameColumn: number;
  readonly length: number;
  row(index: number): (string | number)[];
}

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
  /** The rows that can have seals. A kind without seals leaves this out. */
  sealedRows?(problem: Problem): readonly SealedRow[];
  /** A phrase such as "435 seats among 50 units". */
  summary(problem: Problem): string;
  table(problem: Problem, outcome: Outcome): ResultTable;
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
