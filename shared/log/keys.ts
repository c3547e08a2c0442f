import { base64ToHex, concatBytes, hexToBase64, hexToBytes, utf8 } from "../bytes.ts";
import { sha256 } from "../crypto/hash.ts";
import { Violation } from "../faults.ts";
import { quote } from "../text.ts";

/** Public keys in the `name+id+base64` form of C2SP signed-note. */

/** A ledger signs checkpoints; a witness cosigns them. The type byte keeps the two apart. */
export const KEY_TYPES = { ledger: "01", witness: "04" } as const;
export type KeyRole = keyof typeof KEY_TYPES;

/** Sound keys that Allot cannot use, by their type byte and their length after it. */
const OTHER_ALGORITHMS = [
  { name: "ECDSA", type: "02", bytes: 91 },
  { name: "ML-DSA-44", type: "06", bytes: 1312 },
];

export interface NoteKey {
  readonly role: KeyRole;
  readonly name: string;
  /** Four bytes, in hex. */
  readonly id: string;
  readonly publicKey: string;
  /** The `name+id+base64` form. */
  readonly text: string;
}

export function isKeyName(name: string): boolean {
  return /^[^\p{White_Space}\p{Cc}\p{Cs}+]+$/u.test(name);
}

export function noteKey(role: KeyRole, name: string, publicKey: string): NoteKey {
  const typed = KEY_TYPES[role] + publicKey;
  const id = sha256(concatBytes(utf8(`${name}\n`), hexToBytes(typed))).slice(0, 8);
  return { role, name, id, publicKey, text: `${name}+${id}+${hexToBase64(typed)}` };
}

export function parseNoteKey(role: KeyRole, text: string): NoteKey {
  const fault = (why: string): Violation => new Violation("bad-key", `${quote(text)} is not a ${role} key: ${why}.`);
  // Base64 may hold a plus sign, so only the first two divide the parts.
  const [, name = "", encoded = ""] = /^([^+]*)\+[0-9a-f]{8}\+(.+)$/.exec(text) ?? [];
  const typed = base64ToHex(encoded);
  const algorithm = OTHER_ALGORITHMS.find(
    ({ type, bytes }) => typed?.startsWith(type) && typed.length === 2 + 2 * bytes,
  );
  if (algorithm && isKeyName(name)) {
    throw new Violation(
      "bad-key",
      `The key of ${quote(name)} uses ${algorithm.name}, which is unsupported: Allot checks only Ed25519 signatures. Ask for the ${role}'s Ed25519 key, or leave this ${role} out.`,
    );
  }
  if (!isKeyName(name) || typed?.length !== 66) throw fault("it must be a name, +, 8 hex digits, + and 44 characters");
  const other = role === "ledger" ? "witness" : "ledger";
  if (typed.startsWith(KEY_TYPES[other])) throw fault(`it is a ${other}'s`);
  if (!typed.startsWith(KEY_TYPES[role])) throw fault(`its type is ${typed.slice(0, 2)}, not ${KEY_TYPES[role]}`);
  const key = noteKey(role, name, typed.slice(2));
  if (key.text !== text) throw fault("its check digits do not match, so part of it is mistyped");
  return key;
}
