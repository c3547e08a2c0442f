import { base64ToHex } from "../bytes.ts";
import { type Ed25519Claim, requireEd25519 } from "../crypto/claims.ts";
import { Violation } from "../faults.ts";
import { quote } from "../text.ts";
import { isKeyName, type NoteKey } from "./keys.ts";

/** C2SP signed-note and cosignature/v1: text, a blank line, then lines of `— name base64(id ‖ signature)`. */

const MAX_SIGNATURES = 100;

interface Signature {
  readonly key: NoteKey;
  /** When a witness says that it cosigned, in Unix seconds; null for a ledger's signature. */
  readonly time: number | null;
  /** As it stands in the note, with its line feed. */
  readonly line: string;
}

export type RequireSignature = (claim: Ed25519Claim) => void;

export function cosignedText(text: string, time: number | bigint): string {
  return `cosignature/v1\ntime ${time}\n${text}`;
}

function malformed(why: string): Violation {
  return new Violation("bad-note", `The signed checkpoint is malformed: ${why}.`);
}

/**
 * Returns the note's text and the signatures by `keys`, every one of which holds. Lines by other keys are
 * ignored. The caller decides whose signature it needs. One that gives its own `requireSignature` must check every
 * claim that it is handed before it relies on the result.
 */
export function openNote(
  note: string,
  keys: readonly NoteKey[],
  requireSignature: RequireSignature = requireEd25519,
): { text: string; signatures: Signature[] } {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what the format forbids
  if (/[\u0000-\u0009\u000b-\u001f\p{Cs}]/u.test(note)) throw malformed("it holds a control character");
  const split = note.lastIndexOf("\n\n");
  if (split < 0 || !note.endsWith("\n")) throw malformed("it must be text, a blank line and signature lines");
  const text = note.slice(0, split + 1);
  const lines = note.slice(split + 2, -1).split("\n", MAX_SIGNATURES + 1);
  if (lines.length > MAX_SIGNATURES) throw malformed(`it has more than ${MAX_SIGNATURES} signatures`);

  const signatures: Signature[] = [];
  for (const line of new Set(lines)) {
    const [, name = "", encoded = ""] = /^— ([^ ]+) ([^ ]+)$/.exec(line) ?? [];
    const payload = base64ToHex(encoded);
    if (!isKeyName(name) || !payload || payload.length < 10) throw malformed(`${quote(line)} is no signature line`);
    const key = keys.find((each) => each.name === name && payload.startsWith(each.id));
    if (!key) continue;
    const { claim, time } = (key.role === "ledger" ? ledgerClaim : witnessClaim)(key, text, payload.slice(8));
    requireSignature(claim);
    signatures.push({ key, time, line: `${line}\n` });
  }
  return { text, signatures };
}

function ledgerClaim(key: NoteKey, text: string, signature: string): { claim: Ed25519Claim; time: null } {
  const fault = (): Violation =>
    new Violation("bad-signature", `The checkpoint's signature by ${key.name} does not hold.`);
  return { claim: { scheme: "ed25519", key: key.publicKey, message: text, signature, fault }, time: null };
}

/** A cosignature is 8 bytes of time, then the signature. */
function witnessClaim(key: NoteKey, text: string, payload: string): { claim: Ed25519Claim; time: number } {
  const fault = (): Violation =>
    new Violation("bad-cosignature", `The checkpoint's cosignature by the witness ${key.name} does not hold.`);
  const time = BigInt(`0x${payload.slice(0, 16)}`);
  if (time >= 2n ** 63n) throw fault();
  const [message, signature] = [cosignedText(text, time), payload.slice(16)];
  return { claim: { scheme: "ed25519", key: key.publicKey, message, signature, fault }, time: Number(time) };
}
