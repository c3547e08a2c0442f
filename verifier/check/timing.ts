import type { Checkpoint } from "../../shared/log/checkpoint.ts";
import type { NoteKey } from "../../shared/log/keys.ts";

interface Sighting {
  readonly size: number;
  readonly time: number;
}

/** When each witness saw the ledger at each size (protocol §6). */
export class Sightings {
  /** Sizes never fall and times rise along each list: a sighting that a later one outdoes is dropped. */
  private readonly byWitness = new Map<string, Sighting[]>();

  /** Checkpoints come in order of size, as they stand in a transcript. */
  add({ size, cosignatures }: Checkpoint): void {
    for (const { witness, time } of cosignatures) {
      const seen = this.byWitness.get(witness.text) ?? [];
      while ((seen.at(-1)?.time ?? -1) >= time) seen.pop();
      seen.push({ size, time });
      this.byWitness.set(witness.text, seen);
    }
  }

  /** The earliest time at which the witness cosigned a checkpoint of at least this size, if it ever did. */
  firstSaw(witness: NoteKey, size: number): number | null {
    const seen = this.byWitness.get(witness.text) ?? [];
    let [low, high] = [0, seen.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((seen[middle] as Sighting).size < size) low = middle + 1;
      else high = middle;
    }
    return seen[low]?.time ?? null;
  }
}
