import { existsSync, statSync } from "node:fs";
import { keepLatest } from "./latest.ts";
import type { Ledger } from "./ledger.ts";
import { pathsIn } from "./paths.ts";

/**
 * Whether the ledger is where it last signed. A folder that is copied back brings its old checkpoint with it,
 * so only a witness or a site can tell that it is behind. But the copy itself shows: the key's file never
 * changes, and no copy of it has the same inode and time of change.
 */

function stampOf(dir: string): string {
  const key = statSync(pathsIn(dir).key, { bigint: true, throwIfNoEntry: false });
  return `${key?.ino}:${key?.ctimeNs}`;
}

/** False after a restore or a copy, or once somebody has been found to be ahead. */
export function isConfirmed({ dir, store }: Ledger): boolean {
  return store.value("SELECT stamp FROM home") === stampOf(dir) && existsSync(pathsIn(dir).checkpoint);
}

/** Records that nobody who could be asked has seen more than this copy holds. */
export function confirmLatest(ledger: Ledger): void {
  ledger.store.write(() => {
    keepLatest(ledger);
    ledger.store.run("INSERT OR REPLACE INTO home VALUES (1, ?)", stampOf(ledger.dir));
  });
}

export function withdrawConfirmation({ store }: Pick<Ledger, "store">): void {
  store.run("DELETE FROM home");
}
