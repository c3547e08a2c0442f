import { existsSync } from "node:fs";
import { Violation } from "../../shared/faults.ts";
import { type Checkpoint, openCheckpoint } from "../../shared/log/checkpoint.ts";
import type { NoteKey } from "../../shared/log/keys.ts";
import type { Frontier } from "../../shared/log/merkle.ts";
import { counted, grouped } from "../../shared/text.ts";
import { fileError } from "../../verifier/files/file-error.ts";
import { readSmallText } from "../../verifier/files/read.ts";
import { removeDeadDrafts, syncFile, writeWhole } from "../../verifier/files/write.ts";
import { Refusal } from "../faults.ts";
import { pathsIn } from "./paths.ts";
import type { Store } from "./store.ts";

/**
 * The latest checkpoint, in a file beside the database, so that a database that has gone back in time is found
 * out before it signs. The file is written only after a commit and only by the holder of the write lock, so it
 * never runs ahead of the disk and never goes back.
 */

/** The part of a `Ledger` that is compared with checkpoints. */
interface SignedTree {
  readonly dir: string;
  readonly key: NoteKey;
  readonly store: Store;
  size(): number;
  frontier(size: number): Frontier;
  head(): Checkpoint;
  requireInPlace(): void;
}

/** The refusal for a ledger that has fewer entries than the `size` that `who` has seen. */
export function behind(ledger: SignedTree, who: string, size: number, source = "FILE"): Refusal {
  return new Refusal(
    "ledger-behind",
    `The ledger has ${counted(ledger.size(), "entry", "entries")}, but ${who} shows that ${grouped(size)} were signed, so this is an older copy. ` +
      "To sign now would make two histories, and nothing was signed. " +
      `Catch up from the public transcript of the whole ledger, or from a newer backup: allot restore ${source}`,
  );
}

export function forked(one: string, other: string, size: number): Refusal {
  return new Refusal(
    "ledger-forked",
    `This key has signed two histories: ${one} and ${other} disagree about the first ${counted(size, "entry", "entries")}. Nothing was changed. ` +
      "Stop every copy of the ledger and keep them all. To go on with the history that the public has seen, restore its transcript into a new folder.",
  );
}

/** Why the ledger cannot go on from a checkpoint that its key has signed; null if it has passed through it. */
export function conflictWith(ledger: SignedTree, seen: Checkpoint, who: string, source?: string): Refusal | null {
  if (seen.size > ledger.size()) return behind(ledger, who, seen.size, source);
  return ledger.frontier(seen.size).root() === seen.root ? null : forked("the ledger", who, seen.size);
}

/** Null if there is no such file. */
export function keptCheckpoint(dir: string, key: NoteKey): Checkpoint | null {
  const path = pathsIn(dir).checkpoint;
  if (!existsSync(path)) return null;
  const note = readSmallText(path);
  try {
    return openCheckpoint(note, key);
  } catch (error) {
    if (!(error instanceof Violation)) throw error;
    throw new Refusal(
      "ledger-checkpoint-damaged",
      `${path} is damaged or is another ledger's, so it cannot show that this one is up to date. ${error.message} ` +
        "Compare allot check with the public transcript. If no entry is missing, remove the file, and it is made again.",
    );
  }
}

/** Keeps a checkpoint that the key is known to have signed, unless a later one is kept. It needs the write lock. */
export function keep(dir: string, key: NoteKey, seen: Checkpoint): void {
  if (seen.size > (keptCheckpoint(dir, key)?.size ?? -1)) writeWhole(pathsIn(dir).checkpoint, seen.note);
}

export function requireNotBehind(ledger: SignedTree): void {
  const kept = keptCheckpoint(ledger.dir, ledger.key);
  const conflict = kept && conflictWith(ledger, kept, pathsIn(ledger.dir).checkpoint);
  if (conflict) throw conflict;
}

/** Writes the head to the checkpoint file and returns it. Throws if that file is ahead. It needs the write lock. */
export function keepLatest(ledger: SignedTree): Checkpoint {
  ledger.requireInPlace();
  const { checkpoint: path, database } = pathsIn(ledger.dir);
  const head = ledger.head();
  if (existsSync(path) && readSmallText(path) === head.note) return head;
  requireNotBehind(ledger);
  try {
    // A writer that was killed inside its commit may have left the entry readable, but not yet on the disk.
    syncFile(`${database}-wal`);
  } catch (error) {
    throw fileError("write", `${database}-wal`, error);
  }
  writeWhole(path, head.note);
  return head;
}

/** At start-up, updates the checkpoint file if a writer was killed between its commit and writing that file. */
export function catchUpLatest(ledger: SignedTree, head: Checkpoint): void {
  try {
    if ((keptCheckpoint(ledger.dir, ledger.key) ?? head).size >= head.size) return;
    ledger.store.write(() => keepLatest(ledger));
    removeDeadDrafts(ledger.dir);
  } catch {
    // The ledger can still be read. Whatever is wrong is refused, by name, when there is something to sign.
  }
}
