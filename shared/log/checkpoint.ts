import { base64ToHex } from "../bytes.ts";
import { Violation } from "../faults.ts";
import { quote } from "../text.ts";
import type { NoteKey } from "./keys.ts";
import { openNote, type RequireSignature } from "./note.ts";

/** C2SP tlog-checkpoint: a note whose text is an origin, a size and a root, a line each. */

export interface TreeHead {
  readonly origin: string;
  readonly size: number;
  readonly root: string;
}

export interface Cosignature {
  readonly witness: NoteKey;
  readonly time: number;
  readonly line: string;
}

/** A tree head that the ledger has signed. */
export interface Checkpoint extends TreeHead {
  readonly note: string;
  readonly cosignatures: readonly Cosignature[];
}

/** Other logs may add extension lines; Allot's never do. */
export function parseTreeHead(text: string): TreeHead & { readonly extended: boolean } {
  const [, origin, size, encoded = "", rest = ""] = /^([^\n]+)\n(0|[1-9]\d{0,15})\n([^\n]+)\n(.*)$/s.exec(text) ?? [];
  const root = base64ToHex(encoded);
  if (!origin || !Number.isSafeInteger(Number(size)) || root?.length !== 64 || `\n${rest}`.includes("\n\n")) {
    throw new Violation("bad-checkpoint", "A checkpoint must give an origin, a size and a 32-byte root, a line each.");
  }
  return { origin, size: Number(size), root, extended: rest !== "" };
}

/** Parses and verifies in one call. Every signature by the ledger or by one of `witnesses` must hold. */
export function openCheckpoint(
  note: string,
  ledger: NoteKey,
  witnesses: readonly NoteKey[] = [],
  requireSignature?: RequireSignature,
): Checkpoint {
  const { text, signatures } = openNote(note, [ledger, ...witnesses], requireSignature);
  if (!signatures.some(({ key }) => key === ledger)) {
    throw new Violation("unsigned-checkpoint", `The checkpoint is not signed with the ledger key ${ledger.text}.`);
  }
  const { origin, size, root, extended } = parseTreeHead(text);
  if (extended) throw new Violation("bad-checkpoint", "The checkpoint has lines after its root.");
  if (origin !== ledger.name) {
    throw new Violation(
      "checkpoint-origin",
      `The checkpoint is for ${quote(origin)}; the ledger is ${quote(ledger.name)}.`,
    );
  }
  const cosignatures = signatures.flatMap(({ key, time, line }) =>
    time === null ? [] : [{ witness: key, time, line }],
  );
  return { origin, size, root, note, cosignatures };
}
