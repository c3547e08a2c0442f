import { sha256 } from "../../shared/crypto/hash.ts";
import { Violation } from "../../shared/faults.ts";
import { type Cosignature, openCheckpoint } from "../../shared/log/checkpoint.ts";
import { parseNoteKey } from "../../shared/log/keys.ts";
import type { Document } from "../../shared/record/document.ts";
import type { Entry } from "../../shared/record/entries.ts";
import { checkpointLine, documentLine, entryLine, headerLine } from "../../shared/record/transcript.ts";
import type { Ledger } from "./ledger.ts";
import { damaged, type Store } from "./store.ts";

/** The record as it is stored, with every checkpoint. No look-up table is read, and nothing is taken on trust. */

interface StoredStep {
  readonly body: string;
  readonly entry: Entry;
  /** Its text is not parsed. */
  readonly document: Document | null;
}

export function storedStep(store: Store, position: number): StoredStep {
  const body = store.value<string>("SELECT body FROM entries WHERE position = ?", position);
  if (body === null) throw damaged(`entry ${position} is missing`);
  let entry: Entry;
  try {
    entry = { ...JSON.parse(body) };
  } catch {
    throw damaged(`entry ${position} is not JSON`);
  }
  if (entry.type !== "announce" && entry.type !== "result") return { body, entry, document: null };
  const hash = String(entry.type === "announce" ? entry.problem : entry.outcome);
  const text = store.value<string>("SELECT body FROM documents WHERE hash = ?", hash);
  if (text === null || sha256(text) !== hash)
    throw damaged(`the document that entry ${position} names is missing or altered`);
  return { body, entry, document: { hash, text, value: null } };
}

/** A checkpoint as the ledger signed it, without cosignatures. */
export function storedNote(store: Store, size: number): string {
  const note = store.value("SELECT note FROM checkpoints WHERE size = ?", size);
  if (typeof note !== "string") throw damaged(`the checkpoint for ${size} entries is missing`);
  return note;
}

interface StoredCosignature {
  readonly witness: string;
  readonly size: number;
  readonly time: number;
  readonly line: string;
}

export function* storedCosignatures(store: Store): Generator<StoredCosignature> {
  const page = "SELECT * FROM cosignatures WHERE (witness, size) > (?, ?) ORDER BY witness, size LIMIT 1000";
  for (let last = { witness: "", size: 0 }; ; ) {
    const rows = store.rows<StoredCosignature>(page, last.witness, last.size);
    yield* rows;
    if (rows.length < 1000) return;
    last = rows.at(-1) as StoredCosignature;
  }
}

/** The witness's cosignature in `lines`, if it holds for the ledger's own checkpoint of that size. */
export function cosignatureIn(ledger: Ledger, witness: string, size: number, lines: string): Cosignature | undefined {
  const note = ledger.store.value<string>("SELECT note FROM checkpoints WHERE size = ?", size);
  try {
    return openCheckpoint(`${note}${lines}`, ledger.key, [parseNoteKey("witness", witness)]).cosignatures[0];
  } catch (error) {
    if (error instanceof Violation) return undefined;
    throw error;
  }
}

/** Each line of the transcript, after the words that name it to an operator. */
export function* recordLines(ledger: Ledger): Generator<[place: string, line: string]> {
  const covered = ledger.store.value<number>("SELECT max(size) FROM checkpoints") ?? 0;
  const size = Math.max(ledger.size(), covered);
  yield ["its key", headerLine({ draw: null, start: 0, frontier: [], key: ledger.key.text })];
  yield ["its first checkpoint", checkpointLine(storedNote(ledger.store, 0))];
  for (let position = 0; position < size; position++) {
    const { body, document } = storedStep(ledger.store, position);
    if (document) yield [`the document of entry ${position}`, documentLine(document.text)];
    yield [`entry ${position}`, entryLine(body)];
    yield [`entry ${position} or its checkpoint`, checkpointLine(storedNote(ledger.store, position + 1))];
  }
}
