import { timingSafeEqual } from "node:crypto";
import { existsSync } from "node:fs";
import { sha256 } from "../../shared/crypto/hash.ts";
import { freshSecret } from "../../shared/crypto/signing.ts";
import { readSmallText } from "../../verifier/files/read.ts";
import { writeWhole } from "../../verifier/files/write.ts";
import { pathsIn } from "./paths.ts";

/** The official's token for the console and the API. Only its hash is kept; 256 random bits need no slow one. */

/** Makes a token in place of any earlier one, and returns it for the only time. */
export function replaceToken(dir: string): string {
  const token = freshSecret();
  writeWhole(pathsIn(dir).token, `${sha256(token)}\n`, { mode: 0o600 });
  return token;
}

/** Read afresh each time, so that a replaced token stops working at once. Null if there is none. */
export function tokenHash(dir: string): string | null {
  const { token } = pathsIn(dir);
  return existsSync(token) ? readSmallText(token).trim() : null;
}

export function tokenMatches(dir: string, offered: string): boolean {
  const [stored, given] = [Buffer.from(tokenHash(dir) ?? ""), Buffer.from(sha256(offered))];
  return stored.length === given.length && timingSafeEqual(stored, given);
}
