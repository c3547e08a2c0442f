import type { Round } from "../../shared/beacon/drand.ts";
import type { ProblemWarning } from "../../shared/kinds/kind.ts";
import { awaited, type Draw, type Status, statusOf } from "../../shared/record/state.ts";

/** All that is needed of a draw to report it and to warn of it. It is small, so that a long ledger can be replayed. */
export interface Summary extends Progress {
  readonly id: string;
  /** The announcement's hash. */
  readonly hash: string;
  /** With `deadline`, null for a draw that is newer than this verifier. */
  readonly title: string | null;
  readonly deadline: string | null;
  readonly replaces: string | null;
  readonly drand: Round | null;
  /** From `fingerprintOf`. Null where there is no other draw to compare it with. */
  readonly fingerprint: string | null;
  readonly problemWarnings: readonly ProblemWarning[];
  readonly listsReadersCard: boolean;
}

/** The part of a summary that changes with each of the draw's entries. */
export interface Progress {
  readonly status: Status;
  /** The ledger's size with the announcement and every reveal in it. */
  readonly sizeWithInputs: number;
  /** The ledger's size with the draw's last entry in it. */
  readonly sizeAtEnd: number;
  /** The contributors whose secrets it was drawn without, or null if there are none. */
  readonly missing: readonly string[] | null;
  readonly seed: string | null;
  /** Why it was cancelled. */
  readonly reason: string | null;
}

export function progressOf(draw: Draw, sizeWithInputs: number, sizeAtEnd: number): Progress {
  const { end } = draw;
  const missing = end?.type === "result" ? awaited(draw).map((card) => card.name) : [];
  return {
    status: statusOf(draw),
    sizeWithInputs,
    sizeAtEnd,
    missing: missing.length > 0 ? missing : null,
    seed: end?.type === "result" ? end.seed : null,
    reason: end?.type === "cancel" ? end.reason : null,
  };
}
