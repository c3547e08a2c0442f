import { type Round, roundTime } from "../../shared/beacon/drand.ts";
import type { Checkpoint } from "../../shared/log/checkpoint.ts";
import type { NoteKey } from "../../shared/log/keys.ts";
import { formatTime } from "../../shared/time.ts";
import type { Summary } from "./summary.ts";

/** Whether a witness proves that a draw was fixed before its drand round came out (protocol §6). */

/** How many seconds before the round a witness must have cosigned, unless the reader says otherwise. */
export const DEFAULT_MARGIN = 60;

/** The verifier answers this from a transcript's checkpoints, and the server from its ledger. */
export interface CosignatureTimes {
  /** The earliest time at which the witness cosigned a checkpoint of at least this size, if it ever did. */
  firstCosigned(witness: NoteKey, size: number): number | null;
}

/** Why a witness does not prove the timing. The inputs are the announcement and the reveals. */
export type TimingGap =
  | { readonly reason: "inputs-not-cosigned" | "result-not-cosigned" }
  | { readonly reason: "inputs-cosigned-late" | "result-cosigned-early"; readonly time: string };

/** The last moment, in Unix seconds, at which a cosignature of the inputs proves anything. */
export function cosignBy(round: Round, margin: number): number {
  return roundTime(round) - margin;
}

/** Null if the witness proves the timing: for an open draw, as far as the draw has got. `by` is from `cosignBy`. */
export function timingGap(
  draw: Pick<Summary, "status" | "sizeWithInputs" | "sizeAtEnd">,
  witness: NoteKey,
  by: number,
  times: CosignatureTimes,
): TimingGap | null {
  const inputs = times.firstCosigned(witness, draw.sizeWithInputs);
  if (inputs === null) return { reason: "inputs-not-cosigned" };
  if (inputs > by) return { reason: "inputs-cosigned-late", time: formatTime(inputs) };
  if (draw.status === "open") return null;
  const result = times.firstCosigned(witness, draw.sizeAtEnd);
  if (result === null) return { reason: "result-not-cosigned" };
  // A result that is dated well before its round shows that the witness's clock is wrong, or that the round was known.
  return result < by ? { reason: "result-cosigned-early", time: formatTime(result) } : null;
}

/** Whether a cosignature that is made from `now` on could close the gap. */
export function canStillClose({ reason }: TimingGap, by: number, now: number): boolean {
  return reason === "result-not-cosigned" || (reason === "inputs-not-cosigned" && now <= by);
}

interface Cosigned {
  readonly size: number;
  readonly time: number;
}

/** The cosignatures on a transcript's checkpoints. */
export class TranscriptCosignatures implements CosignatureTimes {
  /** Sizes never fall and times rise along each list: a cosignature is dropped once a later size has an earlier time. */
  private readonly byWitness = new Map<string, Cosigned[]>();

  /** Checkpoints come in order of size, as they stand in a transcript. */
  add({ size, cosignatures }: Checkpoint): void {
    for (const { witness, time } of cosignatures) {
      const seen = this.byWitness.get(witness.text) ?? [];
      while ((seen.at(-1)?.time ?? -1) >= time) seen.pop();
      seen.push({ size, time });
      this.byWitness.set(witness.text, seen);
    }
  }

  firstCosigned(witness: NoteKey, size: number): number | null {
    const seen = this.byWitness.get(witness.text) ?? [];
    let [low, high] = [0, seen.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((seen[middle] as Cosigned).size < size) low = middle + 1;
      else high = middle;
    }
    return seen[low]?.time ?? null;
  }
}
