import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { freshSecret } from "../../shared/crypto/signing.ts";
import type { NoteKey } from "../../shared/log/keys.ts";
import { type Signer, signerOf } from "../../shared/log/signer.ts";
import { fileError } from "../../verifier/files/file-error.ts";
import { writeWhole } from "../../verifier/files/write.ts";
import { Refusal } from "../faults.ts";
import { checkedKeyName } from "../ledger/create.ts";
import { readKeyFile, writeKeyFile } from "../ledger/key-file.ts";
import { pathsIn } from "../ledger/paths.ts";
import { Store } from "../ledger/store.ts";

/** A witness's folder: its key, and the database of what it has cosigned. It never signs without that database. */

/** "AllW", in the header of every witness's file. */
const APPLICATION_ID = 0x416c6c57;
const SCHEMA_VERSION = 1;

const TABLES = `
  CREATE TABLE identity (only INTEGER PRIMARY KEY CHECK (only = 1), key TEXT NOT NULL) STRICT;
  CREATE TABLE ledgers (origin TEXT PRIMARY KEY, key TEXT NOT NULL, allowed INTEGER NOT NULL) STRICT;
  CREATE TABLE cosigned (
    origin TEXT NOT NULL, size INTEGER NOT NULL, root TEXT NOT NULL, time INTEGER NOT NULL, note TEXT NOT NULL,
    PRIMARY KEY (origin, size)
  ) STRICT;
  CREATE TABLE evidence (
    origin TEXT NOT NULL, size INTEGER NOT NULL, root TEXT NOT NULL, time INTEGER NOT NULL, note TEXT NOT NULL,
    against INTEGER NOT NULL, PRIMARY KEY (origin, size, root)
  ) STRICT;
`;

export interface OwnWitness {
  readonly store: Store;
  readonly signer: Signer;
}

function filesIn(dir: string): { database: string; key: string } {
  return { database: join(dir, "witness.sqlite"), key: join(dir, "witness.key") };
}

export function createWitness(dir: string, name: string): NoteKey {
  const signer = signerOf("witness", checkedKeyName("--name", name), freshSecret());
  const files = filesIn(dir);
  if (existsSync(files.key) || existsSync(files.database)) {
    const advice = existsSync(files.key)
      ? "Run it with allot witness serve"
      : "It has no key, so either allot witness init was cut short or the key is lost. Put witness.key back";
    throw new Refusal(
      "witness-exists",
      `${dir} already holds a witness's key or state, which is never overwritten. ${advice}, or use another folder.`,
    );
  }
  if (existsSync(pathsIn(dir).database)) {
    throw new Refusal(
      "ledger-exists",
      `${dir} holds a ledger. A witness needs a folder of its own: name one with --dir.`,
    );
  }
  try {
    mkdirSync(dir, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw fileError("write", dir, error);
  }
  const db = new Database(":memory:");
  db.exec(`${TABLES} PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${SCHEMA_VERSION};`);
  db.prepare("INSERT INTO identity VALUES (1, ?)").run(signer.key.text);
  // The state comes first, so that a key with no state always means that the state was lost.
  writeWhole(files.database, [db.serialize()], { exclusive: true });
  db.close();
  writeKeyFile(files.key, signer);
  return signer.key;
}

function stateLost(path: string, how: string): Refusal {
  return new Refusal(
    "witness-state-lost",
    `${path} ${how}. A witness that has forgotten what it cosigned could vouch for a second history, so this one will not run. ` +
      "Put the file back as it last stood, or make a new witness with a new key in another folder.",
  );
}

function checkedStore(db: Database.Database, path: string, key: NoteKey): Store {
  if (db.pragma("application_id", { simple: true }) !== APPLICATION_ID)
    throw stateLost(path, "is not a witness's state");
  const version = db.pragma("user_version", { simple: true });
  if (version !== SCHEMA_VERSION) {
    throw new Refusal(
      "newer-witness",
      `${path} has schema version ${version}, but this release runs witnesses of version ${SCHEMA_VERSION}. Install a newer release of Allot.`,
    );
  }
  if (db.pragma("quick_check", { simple: true }) !== "ok") throw stateLost(path, "is damaged");
  const store = new Store(db);
  if (store.value("SELECT key FROM identity") !== key.text) throw stateLost(path, "belongs to another key");
  // With a rollback journal the whole state is in one file, and EXTRA has a commit on the disk when it returns.
  db.pragma("synchronous = EXTRA");
  db.pragma("fullfsync = ON");
  return store;
}

/** Never creates a file. Close it with `store.db.close()`. */
export function openWitness(dir: string): OwnWitness {
  const files = filesIn(dir);
  if (!existsSync(files.key) && !existsSync(files.database)) {
    throw new Refusal(
      "no-witness",
      `There is no witness in ${dir}. Make one with allot witness init --name NAME --ledger KEY, or name its folder with --dir.`,
    );
  }
  const signer = readKeyFile("witness", files.key);
  if (!existsSync(files.database)) throw stateLost(files.database, "is missing");
  const db = new Database(files.database, { fileMustExist: true });
  try {
    return { store: checkedStore(db, files.database, signer.key), signer };
  } catch (error) {
    db.close();
    const isDamage = error instanceof Database.SqliteError && /^SQLITE_(NOTADB|CORRUPT)/.test(error.code);
    throw isDamage ? stateLost(files.database, "is damaged") : error;
  }
}
