import type { Ledger } from "../ledger/ledger.ts";
import { problemBytes } from "../ledger/queries.ts";

/** About twenty thousand units. */
const LARGE_PROBLEM_BYTES = 2 ** 20;

/** Whether work on this draw would keep other work waiting. It does not read the problem. */
export function isLargeDraw(ledger: Ledger, id: string): boolean {
  return problemBytes(ledger, id) > LARGE_PROBLEM_BYTES;
}
