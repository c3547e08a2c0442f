import { base64ToHex, hexToBase64 } from "../../shared/bytes.ts";
import { Violation } from "../../shared/faults.ts";
import { parseTreeHead, type TreeHead } from "../../shared/log/checkpoint.ts";
import { openNote } from "../../shared/log/note.ts";
import { quote } from "../../shared/text.ts";

/** The body of C2SP tlog-witness's add-checkpoint: `old SIZE`, a line for each hash, a blank line, a signed checkpoint. */

/** The media type of a 409 whose body is the size that the witness last cosigned. */
export const SIZE_TYPE = "text/x.tlog.size";
const MAX_PROOF_HASHES = 63;

export interface AddCheckpoint {
  /** The size that the sender believes the witness to have cosigned last. */
  readonly oldSize: number;
  readonly proof: readonly string[];
  readonly note: string;
}

/** Null unless `text` is a whole number's one decimal spelling. */
export function parseSize(text: string): number | null {
  return /^(0|[1-9]\d{0,15})$/.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : null;
}

export function formatRequest({ oldSize, proof, note }: AddCheckpoint): string {
  return `old ${oldSize}\n${proof.map((hash) => `${hexToBase64(hash)}\n`).join("")}\n${note}`;
}

function malformed(why: string): Violation {
  return new Violation("bad-request", `The request is malformed: ${why}.`);
}

/** Throws nothing but a Violation. No signature is checked here: `claimed` only says whose key to check with. */
export function parseRequest(body: Uint8Array): AddCheckpoint & { readonly claimed: TreeHead } {
  let text: string;
  try {
    text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(body);
  } catch {
    throw malformed("it is not UTF-8 text");
  }
  const split = text.indexOf("\n\n");
  if (split < 0) throw malformed("a blank line must come before the checkpoint");
  const [first = "", ...lines] = text.slice(0, split).split("\n", MAX_PROOF_HASHES + 2);
  const oldSize = first.startsWith("old ") ? parseSize(first.slice(4)) : null;
  if (oldSize === null) throw malformed(`it must start with "old" and a size below 2^53; found ${quote(first)}`);
  if (lines.length > MAX_PROOF_HASHES) throw malformed(`its proof has more than ${MAX_PROOF_HASHES} hashes`);
  const proof = lines.map((line) => {
    const hash = base64ToHex(line);
    if (hash?.length !== 64) throw malformed(`${quote(line)} is not a 32-byte hash in base64`);
    return hash;
  });
  const note = text.slice(split + 2);
  const { origin, size, root } = parseTreeHead(openNote(note, []).text);
  return { oldSize, proof, note, claimed: { origin, size, root } };
}
