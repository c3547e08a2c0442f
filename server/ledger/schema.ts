import { statSync } from "node:fs";
import Database from "better-sqlite3";
import { counted } from "../../shared/text.ts";
import { startOf } from "../../verifier/files/read.ts";
import { Refusal } from "../faults.ts";
import { cutOff, HEADER_BYTES, storageError } from "./storage-error.ts";

export type Connection = Database.Database;

/** "Allo", in the header of every ledger's file. */
const APPLICATION_ID = 0x416c6c6f;
/** "Allb". A backup is marked apart, so that it cannot be copied over a ledger and used unchecked. */
export const BACKUP_ID = 0x416c6c62;
const SCHEMA_VERSION = 1;

/** How long a writer waits for its turn. A draw of two million units holds the lock for many seconds. */
const WAIT_MS = 120_000;

const TABLES = `
  -- The record.
  CREATE TABLE identity (only INTEGER PRIMARY KEY CHECK (only = 1), key TEXT NOT NULL) STRICT;
  CREATE TABLE entries (position INTEGER PRIMARY KEY, body TEXT NOT NULL) STRICT;
  CREATE TABLE documents (hash TEXT PRIMARY KEY, body TEXT NOT NULL) STRICT;
  CREATE TABLE checkpoints (size INTEGER PRIMARY KEY, note TEXT NOT NULL) STRICT;
  CREATE TABLE cosignatures (
    witness TEXT NOT NULL, size INTEGER NOT NULL, time INTEGER NOT NULL, line TEXT NOT NULL,
    PRIMARY KEY (witness, size)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX cosignatures_by_size ON cosignatures (size);

  -- Look-ups, all of which follow from the entries.
  CREATE TABLE subtrees (
    level INTEGER NOT NULL, position INTEGER NOT NULL, root TEXT NOT NULL, PRIMARY KEY (level, position)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE draws (position INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, problem TEXT NOT NULL) STRICT;
  CREATE INDEX draws_by_problem ON draws (problem);
  CREATE TABLE draw_entries (draw TEXT NOT NULL, position INTEGER NOT NULL, PRIMARY KEY (draw, position)) STRICT, WITHOUT ROWID;
  CREATE TABLE commitments (commitment TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;
  CREATE TABLE open_draws (id TEXT PRIMARY KEY, entries INTEGER NOT NULL) STRICT, WITHOUT ROWID;

  -- Settings, which are no part of the record.
  CREATE TABLE witnesses (key TEXT PRIMARY KEY, url TEXT NOT NULL) STRICT;
  CREATE TABLE chains (public_key TEXT PRIMARY KEY, hash TEXT NOT NULL) STRICT;
  CREATE TABLE sites (location TEXT PRIMARY KEY) STRICT;
  CREATE TABLE home (only INTEGER PRIMARY KEY CHECK (only = 1), stamp TEXT NOT NULL) STRICT;
`;

/** The settings that a restore brings back. */
export const SETTINGS = ["witnesses", "chains", "sites"];

/** The tables that only grow, each with the test for a row that an insert would displace. */
const APPEND_ONLY = {
  identity: "only = NEW.only",
  entries: "position = NEW.position",
  documents: "hash = NEW.hash OR rowid = NEW.rowid",
  checkpoints: "size = NEW.size",
  cosignatures: "witness = NEW.witness AND size = NEW.size",
  subtrees: "level = NEW.level AND position = NEW.position",
  draws: "position = NEW.position OR id = NEW.id",
  draw_entries: "draw = NEW.draw AND position = NEW.position",
  commitments: "commitment = NEW.commitment",
};

/** INSERT OR REPLACE deletes a row without firing its DELETE trigger, so it needs a trigger of its own. */
function triggers(table: string, sameRow: string): string {
  const refuse = `BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;`;
  return `
    CREATE TRIGGER ${table}_no_update BEFORE UPDATE ON ${table} ${refuse}
    CREATE TRIGGER ${table}_no_delete BEFORE DELETE ON ${table} ${refuse}
    CREATE TRIGGER ${table}_no_replace BEFORE INSERT ON ${table} WHEN EXISTS (SELECT 1 FROM ${table} WHERE ${sameRow}) ${refuse}`;
}

/** With full sync, a transaction is on the disk before COMMIT returns and before any reader can see it. */
function makeDurable(db: Connection): Connection {
  db.pragma("journal_mode = WAL");
  db.pragma("synchronous = FULL");
  db.pragma("fullfsync = ON"); // macOS's plain fsync stops at the drive's cache.
  return db;
}

/** A new database with the ledger's key and no checkpoint yet. */
export function createDatabase(path: string, key: string): Connection {
  return connect(path, {}, (db) =>
    makeDurable(db).transaction(() => {
      db.exec(TABLES);
      for (const [table, sameRow] of Object.entries(APPEND_ONLY)) db.exec(triggers(table, sameRow));
      db.prepare("INSERT INTO identity VALUES (1, ?)").run(key);
      db.pragma(`application_id = ${APPLICATION_ID}`);
      db.pragma(`user_version = ${SCHEMA_VERSION}`);
    })(),
  );
}

/** Opens a database and prepares it, or else leaves nothing open and says why in plain words. */
export function connect(path: string, options: Database.Options, prepare: (db: Connection) => unknown): Connection {
  let db: Connection | undefined;
  try {
    db = new Database(path, { timeout: WAIT_MS, ...options });
    prepare(db);
    return db;
  } catch (error) {
    db?.close();
    throw storageError(path, error, true);
  }
}

function requireKnown(db: Connection, ids: readonly number[]): void {
  const id = db.pragma("application_id", { simple: true }) as number;
  if (!ids.includes(id)) {
    throw new Refusal(
      "not-a-ledger",
      id === BACKUP_ID
        ? `${db.name} is a backup, which must be checked before it is used. Give it to allot restore.`
        : `${db.name} is not an Allot ledger. Put the ledger's file back, or restore a backup.`,
    );
  }
  const version = db.pragma("user_version", { simple: true });
  if (version !== SCHEMA_VERSION) {
    throw new Refusal(
      "newer-ledger",
      `${db.name} has schema version ${version}, and this release reads version ${SCHEMA_VERSION}. Install a newer release of Allot.`,
    );
  }
}

function openKnown(path: string, readonly: boolean, ids: readonly number[]): Connection {
  // SQLite would take an empty file for a new database, and delete the write-ahead log beside it.
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  if (size !== undefined && size < HEADER_BYTES) throw cutOff(path, `it has only ${counted(size, "byte")}`);
  return connect(path, { fileMustExist: true, readonly }, (db) => {
    requireKnown(db, ids);
    db.prepare("SELECT 1 FROM sqlite_schema"); // Reads the schema here, where a fault can be traced to a cut.
    if (!readonly) makeDurable(db);
  });
}

/** Never creates a file, and writes nothing to one that is not a ledger of a known version. */
export function openDatabase(path: string): Connection {
  return openKnown(path, false, [APPLICATION_ID]);
}

/** SQLite reads such a file without complaint, and takes it for read-only. Call this only while the file is closed. */
export function headerForbidsWrites(path: string): boolean {
  const header = startOf(path, HEADER_BYTES);
  return header.toString("latin1").startsWith("SQLite") && (header[18] ?? 0) > 2;
}

/** A ledger's file or a backup, which is left exactly as it is. */
export function openToRead(path: string): Connection {
  return openKnown(path, true, [APPLICATION_ID, BACKUP_ID]);
}
