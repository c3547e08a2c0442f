import type { TreeHead } from "../../shared/log/checkpoint.ts";
import { formatTime } from "../../shared/time.ts";
import type { Store } from "../ledger/store.ts";

/** Checkpoints that a ledger signed and the witness refused. Each is kept once, however often it is sent. */

export interface Evidence {
  readonly origin: string;
  /**
   * A `fork` is two roots signed for one size, which proves itself. An `unproven` checkpoint is larger than the
   * cosigned one and came with a proof that failed. A fork looks like that, but anybody can send a bad proof.
   */
  readonly kind: "fork" | "unproven";
  readonly time: string;
  /** The two signed checkpoints. */
  readonly cosigned: string;
  readonly refused: string;
}

/** `against` is the cosigned size that it was held against. True if it is new. */
export function keepEvidence(store: Store, head: TreeHead, note: string, against: number, time: number): boolean {
  const { origin, size, root } = head;
  if (store.value("SELECT 1 FROM evidence WHERE origin = ? AND size = ? AND root = ?", origin, size, root))
    return false;
  store.run("INSERT INTO evidence VALUES (?, ?, ?, ?, ?, ?)", origin, size, root, time, note, against);
  return true;
}

/** A checkpoint that was cosigned after all is no evidence; one whose size was cosigned with another root is a fork. */
export function listEvidence(store: Store): Evidence[] {
  const sql = `
    SELECT kept.origin, iif(twin.root IS NULL, 'unproven', 'fork') AS kind, kept.time,
      coalesce(twin.note, held.note) AS cosigned, kept.note AS refused
    FROM evidence AS kept
    JOIN cosigned AS held ON held.origin = kept.origin AND held.size = kept.against
    LEFT JOIN cosigned AS twin ON twin.origin = kept.origin AND twin.size = kept.size
    WHERE twin.root IS NOT kept.root ORDER BY kind, kept.rowid`;
  return store
    .rows<Omit<Evidence, "time"> & { time: number }>(sql)
    .map((row) => ({ ...row, time: formatTime(row.time) }));
}
