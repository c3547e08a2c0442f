import { sha256 } from "../crypto/hash.ts";
import { canonicalJson } from "./json.ts";

export const MAX_DOCUMENT_BYTES = 256 * 1024 * 1024;

/** A problem or an outcome (protocol §2): its canonical text, the SHA-256 that names it, and its value. */
export interface Document<Value = unknown> {
  readonly text: string;
  readonly hash: string;
  readonly value: Value;
}

export function documentOf<Value>(value: Value, text: string = canonicalJson(value)): Document<Value> {
  return { text, hash: sha256(text), value };
}
