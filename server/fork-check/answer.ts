import type { Checkpoint } from "../../shared/log/checkpoint.ts";
import type { Refusal } from "../faults.ts";

/** What one witness or site says when it is asked whether this copy of the ledger is up to date. */
export interface ForkAnswer {
  /** Such as "the witness example.net". */
  readonly who: string;
  /** The command that takes it off the list. */
  readonly removal: string;
  /** Why it gave no answer; null if it gave one. */
  readonly silence: string | null;
  /** True if it disagreed with the ledger when it last answered. The ledger then signs nothing while it is silent. */
  readonly hasObjected?: boolean;
  /** Set if it has seen more entries than this copy has, or other ones. */
  readonly conflict: Refusal | null;
  /** The signed checkpoint that a site showed. A witness's answer is not signed. */
  readonly proof?: Checkpoint;
}
