import { base64ToHex } from "../bytes.ts";
import { signatureHolds } from "../crypto/ed25519.ts";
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

export function cosignedText(text: string, time: number | bigint): string {
  return `cosignature/v1\ntime ${time}\n${text}`;
}

function malformed(why: string): Violation {
  return new Violation("bad-note", `The signed checkpoint is malformed: ${why}.`);
}

/**
 * Returns the note's text and the signatures by `keys`, every one of which holds. Lines by other keys are
 * ignored. The caller decides whose signature it needs.
 */
export function openNote(note: string, keys: readonly NoteKey[]): { text: string; signatures: Signature[] } {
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
    if (key) signatures.push({ key, time: checkSignature(key, text, payload.slice(8)), line: `${line}\n` });
  }
  return { text, signatures };
}

/** Throws unless the signature holds. Returns a cosignature's time. */
function checkSignature(key: NoteKey, text: string, payload: string): number | null {
  if (key.role === "ledger") {
    if (signatureHolds(key.publicKey, text, payload)) return null;
    throw new Violation("bad-signature", `The checkpoint's signature by ${key.name} does not hold.`);
  }
  const time = BigInt(`0x${payload.slice(0, 16)}`);
  if (time < 2n ** 63n && signatureHolds(key.publicKey, cosignedText(text, time), payload.slice(16))) {
    return Number(time);
  }
  throw new Violation("bad-cosignature", `The checkpoint's cosignature by the witness ${key.name} does not hold.`);
}
