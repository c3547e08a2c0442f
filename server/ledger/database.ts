import { statSync } from "node:fs";
import Database from "better-sqlite3";
import { counted } from "../../shared/text.ts";
import { startOf } from "../../verifier/files/read.ts";
import { Refusal } from "../faults.ts";
import { buildSchema, knownVersion, SCHEMA_VERSION } from "./schema.ts";
import { cutOff, HEADER_BYTES, storageError } from "./storage-error.ts";
import { type Connection, Store } from "./store.ts";

/** Creating and opening a ledger's SQLite file. */

/** "Allo", in the header of every ledger's file. */
const APPLICATION_ID = 0x416c6c6f;
/** "Allb". A backup is marked apart, so that it cannot be copied over a ledger and used unchecked. */
export const BACKUP_ID = 0x416c6c62;

/** How long a writer waits for its turn. A draw of two million units holds the lock for many seconds. */
const WAIT_MS = 120_000;

/** With full sync, a transaction is on the disk before COMMIT returns and before any reader can see it. */
function makeDurable(db: Connection): Connection {
  db.pragma("journal_mode = WAL");
  db.pragma("synchronous = FULL");
  db.pragma("fullfsync = ON"); // macOS's plain fsync stops at the drive's cache.
  return db;
}

/** A new database with the ledger's key and no checkpoint yet. */
export function createDatabase(path: string, key: string, version = SCHEMA_VERSION): Connection {
  return connect(path, {}, (db) =>
    makeDurable(db).transaction(() => {
      buildSchema(new Store(db), 0, version);
      db.prepare("INSERT INTO identity VALUES (1, ?)").run(key);
      db.pragma(`application_id = ${APPLICATION_ID}`);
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
  knownVersion(db);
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

/** Whether the header's write version is damaged, which SQLite takes for read-only. Call it only on a closed file. */
export function headerForbidsWrites(path: string): boolean {
  const header = startOf(path, HEADER_BYTES);
  return header.toString("latin1").startsWith("SQLite") && (header[18] ?? 0) > 2;
}

/** A ledger's file or a backup, which is left exactly as it is. */
export function openToRead(path: string): Connection {
  return openKnown(path, true, [APPLICATION_ID, BACKUP_ID]);
}
