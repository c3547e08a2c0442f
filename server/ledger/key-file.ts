import { createPrivateKey, sign } from "node:crypto";
import { base64ToHex, hexToBase64 } from "../../shared/bytes.ts";
import { Violation } from "../../shared/faults.ts";
import { KEY_TYPES, type KeyRole } from "../../shared/log/keys.ts";
import { type Signer, signerOf } from "../../shared/log/signer.ts";
import { readSmallFile } from "../../verifier/files/read.ts";
import { writeWhole } from "../../verifier/files/write.ts";

/** A private key in a file of its own, in the form that Go's `sumdb/note` uses: `PRIVATE+KEY+name+id+base64`. */

export function formatPrivateKey({ key, privateKey }: Signer): string {
  return `PRIVATE+KEY+${key.name}+${key.id}+${hexToBase64(KEY_TYPES[key.role] + privateKey)}\n`;
}

export function parsePrivateKey(role: KeyRole, text: string): Signer {
  const [, name = "", encoded = ""] = /^PRIVATE\+KEY\+([^+]+)\+[0-9a-f]{8}\+(.{44})$/.exec(text.trim()) ?? [];
  const typed = base64ToHex(encoded);
  const signer = typed?.length === 66 ? signerOf(role, name, typed.slice(2)) : null;
  if (signer && formatPrivateKey(signer) === `${text.trim()}\n`) return signer;
  throw new Violation(
    "bad-key",
    `This is not a ${role}'s private key, or it is damaged. Put back the copy that you keep.`,
  );
}

/** Readable by its owner alone, and never written over another. */
export function writeKeyFile(path: string, signer: Signer): void {
  writeWhole(path, formatPrivateKey(signer), { mode: 0o600, exclusive: true });
}

/** Gives the same signatures as noble does, far faster, for when there are thousands to make. */
export function openSslSigning({ privateKey }: Signer): (text: string) => string {
  const PKCS8_ED25519 = "302e020100300506032b657004220420";
  const key = createPrivateKey({ key: Buffer.from(PKCS8_ED25519 + privateKey, "hex"), format: "der", type: "pkcs8" });
  return (text) => sign(null, Buffer.from(text), key).toString("hex");
}

export function readKeyFile(role: KeyRole, path: string): Signer {
  return readSmallFile(path, (text) => parsePrivateKey(role, text));
}
