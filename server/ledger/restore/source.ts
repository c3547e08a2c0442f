import type { Checkpoint } from "../../../shared/log/checkpoint.ts";
import type { NoteKey } from "../../../shared/log/keys.ts";
import type { Signer } from "../../../shared/log/signer.ts";
import type { Ledger } from "../ledger.ts";
import type { RegisterSource } from "../registers/backup.ts";

/** Something to restore from, which has been verified from its first entry to its last. */
export interface Source {
  readonly key: NoteKey;
  /** The private key, if it came along. */
  readonly signer: Signer | null;
  /** The latest checkpoint that a copied folder had kept beside its database. */
  readonly kept: Checkpoint | null;
  /** Null for a transcript, which never has any. */
  readonly registers: RegisterSource | null;
  /** Fills an empty database. Returns how many cosignatures could not be verified, and were left out. */
  fill(target: Ledger, signer: Signer | null, witnesses: readonly string[]): Promise<number>;
  close(): void;
}
