import type { Ledger } from "./ledger.ts";

/** Questions about the draws that are answered without reading a problem or an outcome. */

/** The text of the latest announcements, results and cancellations, newest first. */
export function latestEntriesButReveals({ store }: Ledger, limit: number): string[] {
  return store.column(
    "SELECT body FROM entries WHERE body ->> 'type' <> 'reveal' ORDER BY position DESC LIMIT ?",
    limit,
  );
}

/** The size of a draw's problem as written out; 0 for an unknown draw. */
export function problemBytes({ store }: Ledger, id: string): number {
  return (
    store.value<number>("SELECT octet_length(body) FROM draws JOIN documents ON hash = problem WHERE id = ?", id) ?? 0
  );
}

/** A number that changes whenever another connection, in any process, has written to the ledger. */
export function changeCount({ store }: Ledger): number {
  return store.value<number>("PRAGMA data_version") as number;
}

/** The most entries that are dated on any one day, in UTC. */
export function entriesOnBusiestDay({ store }: Ledger): number {
  const sql = "SELECT count(*) AS entries FROM entries GROUP BY substr(body ->> 'time', 1, 10) ORDER BY 1 DESC LIMIT 1";
  return store.value<number>(sql) ?? 0;
}
