import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import type { NoteKey } from "../../shared/log/keys.ts";
import { readJsonFile } from "../../verifier/files/read.ts";
import { writeWhole } from "../../verifier/files/write.ts";
import type { Ledger } from "../ledger/ledger.ts";

/**
 * What last went wrong with each witness, so that `status` can tell of what another process met. It is no part of
 * the record, so it is a small file beside the database, and takes no lock.
 */

const faultSchema = z.object({
  code: z.enum(["unanswered", "bad-cosignature", "checkpoint-full", "witness-ahead", "other-history", "future-time"]),
  isAlarm: z.boolean(),
  message: z.string(),
  time: z.string(),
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

/** Null clears it. An alarm stands until the witness cosigns again: going quiet does not settle a disagreement. */
export function keepWitnessFault(ledger: Ledger, witness: NoteKey, trouble: WitnessFault | null): void {
  if (trouble === null) rmSync(pathOf(ledger, witness), { force: true });
  else if (trouble.isAlarm || !lastWitnessFault(ledger, witness)?.isAlarm) {
    writeWhole(pathOf(ledger, witness), `${JSON.stringify(trouble)}\n`);
  }
}
