import * as z from "zod/mini";
import { freshSecret, publicKeyOf, sign } from "../crypto/signing.ts";
import type { Card, RevealMessage } from "../record/entries.ts";
import { hex, name, parseShape } from "../shapes.ts";
import { tidy } from "../text.ts";
import { commitmentOf, revealMessage } from "./seed.ts";

/** What a contributor keeps between committing and revealing, on disk or in a browser. */

const secretFileSchema = z.strictObject({
  format: z.literal("allot/v1/secret"),
  name,
  privateKey: hex(32),
  secret: hex(32),
  /** The hash of the one announcement that this secret has been revealed for. */
  revealedFor: z.nullable(hex(32)),
});
export type SecretFile = z.infer<typeof secretFileSchema>;

export function parseSecretFile(value: unknown): SecretFile {
  return parseShape(secretFileSchema, value, "the secret file");
}

export function newSecretFile(contributor: string, random: () => string = freshSecret): SecretFile {
  const checked = parseShape(name, tidy(contributor), "the contributor's name");
  return { format: "allot/v1/secret", name: checked, privateKey: random(), secret: random(), revealedFor: null };
}

export function cardOf(file: SecretFile): Card {
  const key = publicKeyOf(file.privateKey);
  return { commitment: commitmentOf(key, file.secret), key, name: file.name };
}

export function signReveal(file: SecretFile, draw: string, announcement: string): RevealMessage {
  const signature = sign(file.privateKey, revealMessage(announcement));
  return { draw, key: publicKeyOf(file.privateKey), secret: file.secret, signature };
}
