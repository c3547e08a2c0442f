import { isUsableKey } from "../../shared/crypto/signing.ts";
import { type NoteKey, parseNoteKey } from "../../shared/log/keys.ts";
import { isText, quote } from "../../shared/text.ts";
import { Refusal, UsageError } from "../faults.ts";
import type { Store } from "../ledger/store.ts";

/** The ledgers that a witness serves, and what it has cosigned for each. Each is known by its origin, the
 * first line of its checkpoints. For an Allot ledger that is its key's name, and other logs may use any line. */

const MAX_ORIGIN_BYTES = 255;

interface CosignedHead {
  readonly size: number;
  readonly root: string;
  readonly time: number;
  /** With the ledger's signature and the witness's. */
  readonly note: string;
}

export function latestHead(store: Store, origin: string): CosignedHead | null {
  const sql = "SELECT size, root, time, note FROM cosigned WHERE origin = ? ORDER BY size DESC LIMIT 1";
  return store.rows<CosignedHead>(sql, origin)[0] ?? null;
}

export function allowedKey(store: Store, origin: string): NoteKey | null {
  const key = store.value<string>("SELECT key FROM ledgers WHERE origin = ? AND allowed", origin);
  return key === null ? null : parseNoteKey("ledger", key);
}

interface KnownLedger {
  readonly origin: string;
  readonly key: string;
  readonly allowed: boolean;
}

/** Those that are served, and those that once were. */
export function knownLedgers(store: Store): KnownLedger[] {
  return store
    .rows<{ origin: string; key: string; allowed: number }>("SELECT origin, key, allowed FROM ledgers ORDER BY origin")
    .map((row) => ({ ...row, allowed: row.allowed === 1 }));
}

export function parseLedgerKey(typed: string): NoteKey {
  const key = parseNoteKey("ledger", typed.trim());
  if (isUsableKey(key.publicKey)) return key;
  throw new Refusal("bad-key", `No signature can hold under the key of ${key.name}. Ask its official for it again.`);
}

export function allowLedger(store: Store, key: NoteKey, origin = key.name): void {
  if (!isText(origin, MAX_ORIGIN_BYTES)) {
    throw new UsageError(
      `--origin must be the first line of the log's checkpoints, of at most ${MAX_ORIGIN_BYTES} bytes; found ${quote(origin)}.`,
    );
  }
  store.write(() => {
    const earlier = store.value<string>("SELECT key FROM ledgers WHERE origin = ?", origin) ?? key.text;
    if (earlier !== key.text && (latestHead(store, origin)?.size ?? 0) > 0) {
      throw new Refusal(
        "origin-taken",
        `This witness has cosigned ${origin} under the key ${earlier}, and vouches for one history for each name. A new ledger needs a new name.`,
      );
    }
    if (earlier !== key.text) store.run("DELETE FROM cosigned WHERE origin = ?", origin);
    store.run("INSERT OR REPLACE INTO ledgers VALUES (?, ?, 1)", origin, key.text);
  });
}

/** `which` is an origin, or a key with all its origins. What was cosigned is remembered, in case the ledger is allowed again. */
export function denyLedger(store: Store, which: string): void {
  const isKnown = knownLedgers(store).some(({ origin, key }) => [origin, key].includes(which.trim()));
  if (!isKnown) {
    throw new Refusal("unknown-ledger", `This witness has no ledger ${quote(which)}. allot witness show lists them.`);
  }
  store.run("UPDATE ledgers SET allowed = 0 WHERE ? IN (origin, key)", which.trim());
}
