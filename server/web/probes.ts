import type { Ledger } from "../ledger/ledger.ts";

/** About twenty thousand units. */
const LARGE_PROBLEM_BYTES = 2 ** 20;

/** Whether work on this draw would keep other work waiting. It does not read the problem. */
export function isLargeDraw({ store }: Ledger, id: string): boolean {
  const sql = "SELECT octet_length(body) FROM draws JOIN documents ON hash = problem WHERE id = ?";
  return (store.value<number>(sql, id) ?? 0) > LARGE_PROBLEM_BYTES;
}

/** Differs whenever another connection, in any process, has written to the ledger. */
export function changeCount({ store }: Ledger): number {
  return store.value<number>("PRAGMA data_version") as number;
}
