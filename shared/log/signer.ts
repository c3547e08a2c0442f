import { hexToBase64 } from "../bytes.ts";
import { publicKeyOf, sign } from "../crypto/signing.ts";
import { type KeyRole, type NoteKey, noteKey } from "./keys.ts";
import { cosignedText } from "./note.ts";

/** Writing checkpoints and cosignatures. Checking a transcript needs nothing from this file. */

export interface Signer {
  readonly key: NoteKey;
  readonly privateKey: string;
  /** A faster way to the same signatures, in hex. */
  readonly signText?: (text: string) => string;
}

export function signerOf(role: KeyRole, name: string, privateKey: string): Signer {
  return { key: noteKey(role, name, publicKeyOf(privateKey)), privateKey };
}

function signatureLine(key: NoteKey, payload: string): string {
  return `— ${key.name} ${hexToBase64(key.id + payload)}\n`;
}

export function signNote({ key, privateKey, signText }: Signer, text: string): string {
  return `${text}\n${signatureLine(key, signText?.(text) ?? sign(privateKey, text))}`;
}

export function signCheckpoint(ledger: Signer, size: number, root: string): string {
  return signNote(ledger, `${ledger.key.name}\n${size}\n${hexToBase64(root)}\n`);
}

/** The line that a witness adds to a checkpoint whose text is `text`. */
export function cosign({ key, privateKey }: Signer, text: string, time: number): string {
  return signatureLine(key, time.toString(16).padStart(16, "0") + sign(privateKey, cosignedText(text, time)));
}
