import * as z from "zod/mini";
import { taggedHash } from "../crypto/hash.ts";
import { Violation } from "../faults.ts";
import { repeatsAmong } from "../lottery/repeats.ts";

/**
 * A seal ties a public number to a person without naming them. Only somebody who knows the person's details and the
 * random salt can tell whose it is, and the office cannot later open it to anybody else.
 */

export const SALT_BYTES = 16;
export const DETAILS_BYTES = 500;

/** A row of a problem that has a seal. */
export interface SealedRow {
  readonly name: string;
  readonly seal: string;
}

/** What opens a seal: the public number, the text that says who the person is, and the salt in hex. */
export interface Opening {
  readonly name: string;
  readonly details: string;
  readonly salt: string;
}

const SEAL_RULE = "null, or 64 lower-case hex digits";
export const sealSchema = z.nullable(
  z.string({ error: SEAL_RULE }).check(z.regex(/^[0-9a-f]{64}$/, { error: SEAL_RULE })),
);

/** H("seal", salt, name, details). `name` is the person's public number, and `salt` is in hex. */
export function sealOf(salt: string, name: string, details: string): string {
  return taggedHash("seal", salt, name, details);
}

/** Throws a Violation unless the seals are all null, or all set and distinct. `field` names the list in the problem. */
export function requireSoundSeals(rows: readonly { seal: string | null }[], field: string): void {
  const sealed = rows.findIndex((row) => row.seal !== null);
  if (sealed < 0) return;
  const unsealed = rows.findIndex((row) => row.seal === null);
  if (unsealed >= 0) {
    throw new Violation(
      "missing-seal",
      `${field}[${sealed}] has a seal, but ${field}[${unsealed}] has none. Either all have one, or none does.`,
    );
  }
  const [repeat] = repeatsAmong(rows.length, (index) => (rows[index] as { seal: string }).seal);
  if (repeat) {
    throw new Violation("duplicate-seal", `${field}[${repeat[0]}] and ${field}[${repeat[1]}] have the same seal.`);
  }
}
