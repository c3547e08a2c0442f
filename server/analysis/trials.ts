import * as z from "zod/mini";
import { taggedHash } from "../../shared/crypto/hash.ts";
import { text, whole } from "../../shared/shapes.ts";

/** Trial draws, for the analyses that count what happens. They can be repeated, and so certify nothing. */

export interface TrialOptions {
  /** How many draws. The default is fewer for a problem of many units. */
  draws?: number;
  /** Any text; "allot" by default. The same text gives the same draws. */
  seed?: string;
  onProgress?: (done: number, total: number) => void;
}

export const trialShape = {
  draws: z.optional(whole(1, 100_000_000)),
  seed: z.optional(text(200)),
  onProgress: z.optional(z.custom((value) => typeof value === "function", { error: "a function" })),
};

export const DEFAULT_SEED = "allot";

/** `usual` repeats for up to 100 units, and fewer for more, so that the work stays about the same. */
export function repeatsFor({ units }: { units: readonly unknown[] }, usual: number, fewest: number): number {
  return Math.max(fewest, Math.min(usual, Math.floor((100 * usual) / units.length)));
}

/** H("trial", seed, …), a seed such as a real draw has. */
export function trialSeed(seed: string, ...place: (string | number)[]): string {
  return taggedHash("trial", seed, ...place);
}
