import { cardOf, type SecretFile } from "../../../shared/beacon/contributor.ts";
import type { Card } from "../../../shared/record/entries.ts";
import type { Chunks } from "../../../shared/record/lines.ts";
import type { Draw } from "../../../shared/record/state.ts";
import type { VerifyOptions } from "../../check/reader.ts";
import { type Verification, verify } from "../../verify.ts";

/** Which of the secrets in a browser belongs to a draw. */

export function isListed({ key, commitment }: Card, { announcement }: Draw): boolean {
  return announcement.contributors.some((card) => card.key === key && card.commitment === commitment);
}

export interface Picked {
  readonly verification: Verification;
  /** Null if the file is not valid, or lists none of them. */
  readonly secret: SecretFile | null;
  /** Whether the record already holds its reveal. */
  readonly isLogged: boolean;
}

/** Of the secrets that are listed, the first that the draw still waits for, or else the first. */
export async function pickSecret(
  secrets: readonly SecretFile[],
  chunks: Chunks,
  options: VerifyOptions,
): Promise<Picked> {
  const held = secrets.map((secret) => ({ secret, card: cardOf(secret) }));
  const verification = await verify(chunks, options, (draw) => held.some(({ card }) => isListed(card, draw)));
  const draw = verification.report.valid ? verification.shown?.draw : undefined;
  const listed = draw ? held.filter(({ card }) => isListed(card, draw)) : [];
  const awaited = listed.find(({ card }) => !draw?.reveals.some(({ key }) => key === card.key));
  return { verification, secret: (awaited ?? listed[0])?.secret ?? null, isLogged: listed.length > 0 && !awaited };
}
