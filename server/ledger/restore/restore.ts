import { existsSync, rmSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Checkpoint } from "../../../shared/log/checkpoint.ts";
import { type NoteKey, parseNoteKey } from "../../../shared/log/keys.ts";
import type { Signer } from "../../../shared/log/signer.ts";
import { fileError } from "../../../verifier/files/file-error.ts";
import { draftBeside, removeDeadDrafts, removeQuietly, syncFolder } from "../../../verifier/files/write.ts";
import type { Progress } from "../../../verifier/terminal/terminal.ts";
import { Refusal } from "../../faults.ts";
import { audit } from "../audit.ts";
import { withdrawConfirmation } from "../confirmation.ts";
import { cosigners } from "../cosignatures.ts";
import { makeLedgerFolder } from "../create.ts";
import { BACKUP_ID, createDatabase, headerForbidsWrites, openToRead } from "../database.ts";
import { readKeyFile, writeKeyFile } from "../key-file.ts";
import { forked, keep, keptCheckpoint } from "../latest.ts";
import { Ledger } from "../ledger.ts";
import { filesOf, pathsIn } from "../paths.ts";
import { type RegistersCopied, restoreRegisters } from "../registers/backup.ts";
import type { Store } from "../store.ts";
import { copyCosignatures, copyEntries, copyNotices, copySettings } from "./copy.ts";
import { blamingSource, openSource } from "./open-source.ts";
import { ifReadable, salvage, seize, setAside, swap } from "./replace.ts";
import type { Source } from "./source.ts";

/**
 * A restore verifies its source and builds a draft ledger from it, and only then looks at what is there. A sound
 * ledger gains the entries that it lacks and loses none. A damaged one is kept, and the draft takes its place.
 */

interface RestoreOptions {
  /** The private key's file, where neither the folder nor the source has it. */
  readonly keyFile?: string;
  /** The keys of witnesses whose cosignatures a transcript holds, besides those that the ledger knows. */
  readonly witnesses?: readonly string[];
  readonly bar?: Progress;
}

export interface Restored {
  readonly action: "created" | "extended" | "unchanged" | "replaced";
  /** How many entries the source has, and how many the ledger now has. */
  readonly sourceSize: number;
  readonly size: number;
  /** How many the ledger did not have before; for one that was replaced, all of them. */
  readonly added: number;
  /** The folder that holds the damaged files. */
  readonly setAside: string | null;
  readonly cosignaturesLeftOut: number;
  /** The registers that were brought back, and those that the source has only in a damaged state. */
  readonly registers: RegistersCopied;
}

type Change = Pick<Restored, "action" | "size" | "added" | "setAside">;

function requireSameLedger(source: NoteKey, found: NoteKey | null, where: string): void {
  if (!found || found.text === source.text) return;
  throw new Refusal(
    "wrong-key",
    `Nothing was restored. The source is the ledger ${source.text}, but ${where} belongs to ${found.text}. Check both, or restore into a new folder with --dir.`,
  );
}

function signerFor(dir: string, source: Source, keyFile: string | undefined): Signer | null {
  const { key } = pathsIn(dir);
  requireSameLedger(source.key, source.signer?.key ?? null, "the private key that came with it");
  const signers = [...(existsSync(key) ? [key] : []), ...(keyFile === undefined ? [] : [keyFile])].map((path) => {
    const signer = readKeyFile("ledger", path);
    requireSameLedger(source.key, signer.key, path);
    return signer;
  });
  return signers[0] ?? source.signer;
}

/** Throws if the draft has as many entries as a signed checkpoint covers, but another root at that size. */
function requireAgrees(draft: Ledger, seen: Pick<Checkpoint, "size" | "root"> | null, who: string): void {
  if (seen && seen.size <= draft.size() && draft.frontier(seen.size).root() !== seen.root)
    throw forked(who, "the source", seen.size);
}

/** Looks at the database that is there, without changing a byte of it. */
async function survey(dir: string, key: NoteKey, bar?: Progress): Promise<{ isSound: boolean; witnesses: string[] }> {
  const { database } = pathsIn(dir);
  const isWritable = !headerForbidsWrites(database);
  const db = existsSync(database) ? ifReadable(() => openToRead(database)) : null;
  try {
    const ledger = db && ifReadable(() => new Ledger(dir, db));
    if (!ledger) return { isSound: false, witnesses: [] };
    requireSameLedger(key, ledger.key, database);
    const listed = ifReadable(() => ledger.store.column<string>("SELECT key FROM witnesses")) ?? [];
    const witnesses = [...listed, ...(ifReadable(() => cosigners(ledger)) ?? [])];
    const isBackup = ledger.store.value("PRAGMA application_id") === BACKUP_ID;
    return { isSound: isWritable && !isBackup && (await audit(ledger, bar)).length === 0, witnesses };
  } finally {
    db?.close();
  }
}

/** One transaction, like an append, so a server may go on running. */
function extend(dir: string, draft: Ledger): Change {
  const ledger = Ledger.open(dir);
  try {
    return ledger.write(() => {
      const [before, offered] = [ledger.size(), draft.size()];
      const size = Math.min(before, offered);
      requireAgrees(draft, { size, root: ledger.frontier(size).root() }, "the ledger");
      copyEntries(ledger, draft.store);
      copyCosignatures(ledger, draft.store);
      copyNotices(ledger, draft.store);
      if (offered <= before) return { action: "unchanged", size: before, added: 0, setAside: null };
      // Only a newer source's settings count: an older one would bring back a witness that has been removed.
      copySettings(ledger, draft.store);
      withdrawConfirmation(ledger);
      return { action: "extended", size: offered, added: offered - before, setAside: null };
    });
  } finally {
    ledger.close();
  }
}

function replace(dir: string, draft: Ledger): Change {
  const { database } = pathsIn(dir);
  const aside = setAside(dir);
  let old: Store | null = null;
  try {
    try {
      old = existsSync(database) ? seize(database) : null;
      const seen = old && salvage(draft, old);
      requireAgrees(draft, seen, "the damaged ledger");
      requireAgrees(draft, keptCheckpoint(dir, draft.key), pathsIn(dir).checkpoint);
      // Entries that could not be saved were signed all the same, and must never be signed over.
      if (seen) keep(dir, draft.key, seen);
      draft.store.value("PRAGMA wal_checkpoint(TRUNCATE)");
    } catch (error) {
      if (aside && error instanceof Refusal && error.code === "ledger-in-use") rmSync(aside, { recursive: true });
      throw error;
    }
    const size = draft.size();
    draft.close();
    swap(draft.store.db.name, database, old);
    syncFolder(dir);
    syncFolder(dirname(resolve(dir)));
    return { action: old ? "replaced" : "created", size, added: size, setAside: aside };
  } finally {
    old?.db.close();
  }
}

/** The outside checkpoint moves on to the furthest that is known. It never goes back. */
function keepFurthest(dir: string, seen: Checkpoint | null): void {
  const ledger = Ledger.open(dir);
  try {
    ledger.store.write(() => {
      keep(dir, ledger.key, ledger.head());
      if (seen) keep(dir, ledger.key, seen);
    });
  } finally {
    ledger.close();
  }
}

function bringRegisters(dir: string, { registers }: Source): RegistersCopied {
  if (!registers) return { count: 0, damaged: [] };
  const ledger = Ledger.open(dir);
  try {
    return restoreRegisters(ledger, registers);
  } finally {
    ledger.close();
  }
}

async function restoreFrom(source: Source, dir: string, options: RestoreOptions): Promise<Restored> {
  const paths = pathsIn(dir);
  const signer = signerFor(dir, source, options.keyFile);
  const named = options.witnesses?.map((witness) => parseNoteKey("witness", witness.trim()).text) ?? [];
  const { isSound, witnesses } = await survey(dir, source.key, options.bar);
  makeLedgerFolder(dir);
  removeDeadDrafts(dir);
  const path = draftBeside(paths.database);
  let draft: Ledger | undefined;
  try {
    const filled = new Ledger(dir, createDatabase(path, source.key.text));
    draft = filled;
    const known = [...new Set([...named, ...witnesses])];
    const cosignaturesLeftOut = await draft.store.holding(() => source.fill(filled, signer, known));
    source.close();
    const sourceSize = draft.head().size;
    requireAgrees(draft, keptCheckpoint(dir, draft.key), paths.checkpoint);
    requireAgrees(draft, source.kept, "the checkpoint beside it");
    const change = isSound ? extend(dir, draft) : replace(dir, draft);
    if (signer && !existsSync(paths.key)) writeKeyFile(paths.key, signer);
    keepFurthest(dir, source.kept);
    return { ...change, sourceSize, cosignaturesLeftOut, registers: bringRegisters(dir, source) };
  } catch (error) {
    throw fileError("write", dir, error);
  } finally {
    draft?.close();
    for (const file of filesOf(path)) removeQuietly(file);
  }
}

/** To run it again after a crash, or twice by mistake, is harmless. */
export async function restore(dir: string, name: string, options: RestoreOptions = {}): Promise<Restored> {
  const source = await openSource(name, options.bar).catch((error) => {
    throw blamingSource(name, error);
  });
  try {
    return await restoreFrom(source, dir, options);
  } finally {
    source.close();
  }
}
