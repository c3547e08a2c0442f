import type { Summary } from "./summary.ts";

export type Related = Pick<Summary, "id" | "replaces" | "fingerprint">;

/** A warning names at most this many other draws, so that a report grows no faster than its ledger. */
export const MOST_NAMED = 5;

/**
 * Which of a ledger's draws replace each other, and which have the same problem (protocol §8). A draw's family is
 * all the draws that lead back, through `replaces`, to the same first draw.
 */
export class Relations {
  private readonly reruns = new Map<string, string[]>();
  /** For each rerun, the first draw of its family. */
  private readonly firstDraws = new Map<string, string>();
  /** For each fingerprint, the earliest draw that has it in each family, for the first few families. */
  private readonly byFingerprint = new Map<string, string[]>();

  /** Draws are added in the ledger's order. */
  add({ id, replaces, fingerprint }: Related): void {
    if (replaces !== null) {
      const reruns = this.reruns.get(replaces) ?? [];
      reruns.push(id);
      this.reruns.set(replaces, reruns);
      this.firstDraws.set(id, this.familyOf(replaces));
    }
    if (fingerprint === null) return;
    const same = this.byFingerprint.get(fingerprint) ?? [];
    const isNewFamily = same.every((other) => this.familyOf(other) !== this.familyOf(id));
    // One more than a warning names, as one of them may be of the family that it is about.
    if (isNewFamily && same.length <= MOST_NAMED) this.byFingerprint.set(fingerprint, [...same, id]);
  }

  /** The draws that replace this one, earliest first. */
  rerunsOf(id: string): readonly string[] {
    return this.reruns.get(id) ?? [];
  }

  /** Draws of other families that have the same problem: one of each family. The draw need not have been added. */
  repeatsOf({ id, replaces, fingerprint }: Related): string[] {
    const same = fingerprint === null ? [] : (this.byFingerprint.get(fingerprint) ?? []);
    return same.filter((other) => this.familyOf(other) !== this.familyOf(replaces ?? id)).slice(0, MOST_NAMED);
  }

  private familyOf(id: string): string {
    return this.firstDraws.get(id) ?? id;
  }
}
