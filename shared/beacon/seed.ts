import { taggedHash, taggedText } from "../crypto/hash.ts";

/** Commitments, reveals and the seed (protocol §4). */

export function commitmentOf(key: string, secret: string): string {
  return taggedHash("commitment", key, secret);
}

/** What a contributor signs. It ties the secret to one announcement, named by its hash A. */
export function revealMessage(announcement: string): string {
  return taggedText("reveal", announcement);
}

/** A, each listed contributor's secret, then the drand signature; "-" stands for one that is absent. */
export function seedFields(
  announcement: string,
  secrets: readonly (string | null)[],
  drandSignature: string | null,
): string[] {
  return [announcement, ...secrets, drandSignature].map((field) => field ?? "-");
}

export function seedOf(
  announcement: string,
  secrets: readonly (string | null)[],
  drandSignature: string | null,
): string {
  return taggedHash("seed", ...seedFields(announcement, secrets, drandSignature));
}
