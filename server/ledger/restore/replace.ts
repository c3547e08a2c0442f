import { copyFileSync, existsSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import Database from "better-sqlite3";
import { type Checkpoint, openCheckpoint } from "../../../shared/log/checkpoint.ts";
import { placeExclusively, syncFile, syncFolder } from "../../../verifier/files/write.ts";
import { Refusal } from "../../faults.ts";
import { isDamage } from "../audit.ts";
import { headerForbidsWrites } from "../database.ts";
import type { Ledger } from "../ledger.ts";
import { filesOf, pathsIn } from "../paths.ts";
import { storageError } from "../storage-error.ts";
import { Store } from "../store.ts";
import { copyCosignatures, copyEntries, copyNotices, copySetting, SETTINGS } from "./copy.ts";

/** Dealing with a damaged database: keeping it, and saving from it whatever still holds. */

/** What `read` gives; null if it fails because the database is damaged. */
export function ifReadable<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (isDamage(error) || error instanceof TypeError) return null;
    throw error;
  }
}

/** Copies whatever is left of the database, byte for byte, into a new folder beside it. Null if nothing is. */
export function setAside(dir: string): string | null {
  const files = filesOf(pathsIn(dir).database).filter((file) => existsSync(file) && !file.endsWith("-shm"));
  if (files.length === 0) return null;
  const folder = mkdtempSync(join(dir, `damaged-${new Date().toISOString().slice(0, 10)}-`));
  try {
    for (const file of files) {
      copyFileSync(file, join(folder, basename(file)));
      syncFile(join(folder, basename(file)));
    }
    syncFolder(folder);
    syncFolder(dir);
    return folder;
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    throw error;
  }
}

/** Opens a damaged database as far as it opens, and shuts every other program out of it until it is closed. */
export function seize(path: string): Store {
  if (headerForbidsWrites(path)) return new Store(new Database(path, { readonly: true }));
  const db = new Database(path, { fileMustExist: true, timeout: 2000 });
  try {
    db.unsafeMode(true);
    db.pragma("writable_schema = ON"); // This is what lets SQLite read a file that is cut off.
    db.pragma("locking_mode = EXCLUSIVE");
    db.exec("BEGIN EXCLUSIVE; ROLLBACK");
  } catch (error) {
    const fault = storageError(path, error);
    if (isDamage(fault)) return new Store(db);
    db.close();
    if ((fault as NodeJS.ErrnoException).code !== "ledger-locked") throw fault;
    throw new Refusal(
      "ledger-in-use",
      `Nothing was restored. ${path} is damaged and must be replaced, but another program has it open. Stop allot serve, then try again.`,
    );
  }
  return new Store(db);
}

/** Adds what the damaged database has beyond the source. Returns the last checkpoint that it is known to have signed. */
export function salvage(target: Ledger, old: Store): Checkpoint | null {
  target.store.write(() => {
    ifReadable(() => copyEntries(target, old));
    ifReadable(() => copyCosignatures(target, old));
    ifReadable(() => copyNotices(target, old));
    for (const table of SETTINGS) ifReadable(() => copySetting(target, old, table));
  });
  for (const note of ifReadable(() => old.column<string>("SELECT note FROM checkpoints ORDER BY size DESC LIMIT 8")) ??
    []) {
    const checkpoint = ifReadable(() => openCheckpoint(note, target.key));
    if (checkpoint) return checkpoint;
  }
  return null;
}

/** The old write-ahead log goes first, as SQLite would apply it to the new file. */
export function swap(draft: string, database: string, old: Store | null): void {
  // Up to the last line, a crash leaves the old database with all that it had.
  if (old && !old.db.readonly) ifReadable(() => old.value("PRAGMA wal_checkpoint(TRUNCATE)"));
  if (process.platform === "win32") old?.db.close(); // Windows cannot rename over a file that is open.
  for (const file of filesOf(database).slice(1)) rmSync(file, { force: true });
  if (old) renameSync(draft, database);
  else placeExclusively(draft, database);
}
