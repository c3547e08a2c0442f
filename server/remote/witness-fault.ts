import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import type { NoteKey } from "../../shared/log/keys.ts";
import { formatTime } from "../../shared/time.ts";
import { readJsonFile } from "../../verifier/files/read.ts";
import { writeWhole } from "../../verifier/files/write.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { MAX_WAIT_SECONDS } from "./retry-after.ts";

/**
 * What last went wrong with each witness, so that `status` can tell of what another process met. It is no part of
 * the record, so it is a small file beside the database, and takes no lock.
 */

const faultSchema = z.object({
  code: z.enum(["unanswered", "bad-cosignature", "checkpoint-full", "witness-ahead", "other-history", "future-time"]),
  isAlarm: z.boolean(),
  message: z.string(),
  time: z.string(),
  /** The witness has asked for no request before this time. */
  waitUntil: z.optional(z.string()),
});
export type WitnessFault = z.infer<typeof faultSchema>;

function pathOf({ dir }: Ledger, witness: NoteKey): string {
  return join(dir, `witness-${witness.id}.json`);
}

export function lastWitnessFault(ledger: Ledger, witness: NoteKey): WitnessFault | null {
  const path = pathOf(ledger, witness);
  try {
    return existsSync(path) ? readJsonFile(path, (value) => faultSchema.parse(value)) : null;
  } catch {
    return null; // Another process has just cleared it, or it is damaged and the next attempt will replace it.
  }
}

/**
 * Null clears the fault. An alarm is kept until the witness cosigns again: a later failure to answer does not replace
 * it, and only adds how long to wait.
 */
export function keepWitnessFault(ledger: Ledger, witness: NoteKey, fault: WitnessFault | null): void {
  if (fault === null) {
    rmSync(pathOf(ledger, witness), { force: true });
    return;
  }
  const last = lastWitnessFault(ledger, witness);
  const kept = last?.isAlarm && !fault.isAlarm ? { ...last, waitUntil: fault.waitUntil } : fault;
  writeWhole(pathOf(ledger, witness), `${JSON.stringify(kept)}\n`);
}

/** The time before which the witness has asked not to be called; null if it may be called now. */
export function waitAskedBy(ledger: Ledger, witness: NoteKey, now: number): string | null {
  const until = lastWitnessFault(ledger, witness)?.waitUntil;
  // A time further off than any wait was noted while this machine's clock was wrong.
  return until !== undefined && until > formatTime(now) && until <= formatTime(now + MAX_WAIT_SECONDS) ? until : null;
}
