import { existsSync, statSync } from "node:fs";
import { keepLatest } from "./latest.ts";
import type { Ledger } from "./ledger.ts";
import { pathsIn } from "./paths.ts";

/**
 * Detects that the ledger's folder has been copied or restored since it last signed. Such a copy may be out of date,
 * so every witness and site must confirm it before it signs. The key's file is never rewritten, and a copy of it has
 * another inode or time of change. Those two are stored as a stamp, in the table that the first release named `home`.
 */

function stampOf(dir: string): string {
  const key = statSync(pathsIn(dir).key, { bigint: true, throwIfNoEntry: false });
  return `${key?.ino}:${key?.ctimeNs}`;
}

/** False after a restore or a copy, and after a witness or site has shown entries that this ledger lacks. */
export function isConfirmed({ dir, store }: Ledger): boolean {
  return store.value("SELECT stamp FROM home") === stampOf(dir) && existsSync(pathsIn(dir).checkpoint);
}

/** Records that every witness and site has confirmed this copy. */
export function confirmLatest(ledger: Ledger): void {
  ledger.store.write(() => {
    keepLatest(ledger);
    ledger.store.run("INSERT OR REPLACE INTO home VALUES (1, ?)", stampOf(ledger.dir));
  });
}

export function withdrawConfirmation({ store }: Pick<Ledger, "store">): void {
  store.run("DELETE FROM home");
}
