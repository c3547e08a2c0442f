import { closeSync, existsSync, openSync } from "node:fs";
import { dirname } from "node:path";
import type { Checkpoint } from "../../shared/log/checkpoint.ts";
import type { Signer } from "../../shared/log/signer.ts";
import { fileError } from "../../verifier/files/file-error.ts";
import {
  draftBeside,
  placeExclusively,
  removeDeadDrafts,
  removeQuietly,
  syncFile,
  syncFolder,
} from "../../verifier/files/write.ts";
import type { Progress } from "../../verifier/terminal/terminal.ts";
import { Refusal } from "../faults.ts";
import { audit } from "./audit.ts";
import { withdrawConfirmation } from "./confirmation.ts";
import { BACKUP_ID, connect } from "./database.ts";
import { formatPrivateKey, parsePrivateKey } from "./key-file.ts";
import { Ledger } from "./ledger.ts";
import { filesOf } from "./paths.ts";
import { backUpRegisters, type RegistersCopied } from "./registers/backup.ts";
import { storageError } from "./storage-error.ts";
import type { Store } from "./store.ts";

/** A backup is one SQLite file: a snapshot of the ledger, marked as a backup, with tables for the key and the registers. */

interface BackedUp extends Checkpoint {
  readonly registers: RegistersCopied;
}

/** Checks the snapshot in `draft` from its first entry on, marks it, and adds what the database does not hold. */
async function finish(ledger: Ledger, draft: string, signer: Signer | null, bar?: Progress): Promise<BackedUp> {
  const db = connect(draft, {}, (each) => each.pragma("journal_mode = DELETE"));
  try {
    const copy = new Ledger(dirname(draft), db);
    const [fault] = await audit(copy, bar);
    if (fault) throw new Refusal("ledger-damaged", `No backup was made. ${fault.message}`);
    const registers = copy.store.write(() => {
      withdrawConfirmation(copy);
      db.pragma(`application_id = ${BACKUP_ID}`);
      if (signer) {
        db.exec("CREATE TABLE private_key (text TEXT NOT NULL) STRICT");
        copy.store.run("INSERT INTO private_key VALUES (?)", formatPrivateKey(signer));
      }
      return backUpRegisters(ledger, copy);
    });
    return { ...copy.head(), registers };
  } finally {
    db.close();
  }
}

/** Writers may go on meanwhile. The file appears whole and checked, or not at all, and never over another. */
export async function backUp(ledger: Ledger, path: string, withKey: boolean, bar?: Progress): Promise<BackedUp> {
  // First, as a backup that was killed just after it got its name has left a hidden second copy of the key.
  removeDeadDrafts(dirname(path));
  if (existsSync(path)) {
    throw new Refusal(
      "backup-exists",
      `${path} exists already, and is never overwritten. Choose another name, such as one with today's date.`,
    );
  }
  const signer = withKey ? ledger.signer() : null;
  const draft = draftBeside(path);
  try {
    closeSync(openSync(draft, "wx", 0o600));
    ledger.store.db.prepare("VACUUM INTO ?").run(draft);
    const head = await finish(ledger, draft, signer, bar);
    syncFile(draft);
    placeExclusively(draft, path);
    syncFolder(dirname(path));
    return head;
  } catch (error) {
    const isSource = /CORRUPT/.test((error as NodeJS.ErrnoException).code ?? "");
    throw fileError("write", path, storageError(isSource ? ledger.store.db.name : path, error));
  } finally {
    for (const file of filesOf(draft)) removeQuietly(file);
  }
}

/** The key in a backup; null if it has none. */
export function keyInBackup(store: Store): Signer | null {
  if (store.value("SELECT 1 FROM sqlite_schema WHERE name = 'private_key'") === null) return null;
  return parsePrivateKey("ledger", store.value<string>("SELECT text FROM private_key") ?? "");
}
