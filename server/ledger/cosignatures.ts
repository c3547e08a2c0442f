import type { Cosignature } from "../../shared/log/checkpoint.ts";
import type { Ledger } from "./ledger.ts";

/** Which checkpoints witnesses have cosigned. A witness is named by its key. */

export interface Cosigned {
  readonly size: number;
  readonly time: number;
}

/** Every witness that has ever cosigned, listed or not. One index probe for each. */
export function cosigners({ store }: Ledger): string[] {
  const keys: string[] = [];
  for (;;) {
    const key = store.value<string>("SELECT min(witness) FROM cosignatures WHERE witness > ?", keys.at(-1) ?? "");
    if (key === null) return keys;
    keys.push(key);
  }
}

/** The witness's first cosignature that covers this many entries. */
export function firstCosigned({ store }: Ledger, witness: string, size: number): Cosigned | null {
  const sql = "SELECT size, time FROM cosignatures WHERE witness = ? AND size >= ? ORDER BY size LIMIT 1";
  return store.rows<Cosigned>(sql, witness, size)[0] ?? null;
}

export function lastCosigned({ store }: Ledger, witness: string): Cosigned | null {
  const sql = "SELECT size, time FROM cosignatures WHERE witness = ? ORDER BY size DESC LIMIT 1";
  return store.rows<Cosigned>(sql, witness)[0] ?? null;
}

/** A note may have 100 signatures, and one is the ledger's. */
export const MAX_WITNESSES = 99;

/**
 * Keeps a verified cosignature, unless the witness has one for that size: the earlier proves more.
 * False if the checkpoint has 99 cosignatures already, which can happen after witnesses have been replaced.
 */
export function storeCosignature({ store }: Ledger, size: number, { witness, time, line }: Cosignature): boolean {
  const isKept = (): boolean =>
    store.value("SELECT 1 FROM cosignatures WHERE witness = ? AND size = ?", witness.text, size) !== null;
  if (isKept()) return true;
  return store.write(() => {
    if (isKept()) return true;
    if (store.value("SELECT count(*) FROM cosignatures WHERE size = ?", size) === MAX_WITNESSES) return false;
    store.run("INSERT INTO cosignatures VALUES (?, ?, ?, ?)", witness.text, size, time, line);
    return true;
  });
}
