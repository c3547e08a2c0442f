import type { Database } from "better-sqlite3";
import { Refusal } from "../faults.ts";
import { storeFingerprint } from "./fingerprints.ts";
import type { Store } from "./store.ts";

/**
 * The ledger's tables, version by version. A new ledger runs every step, and an older one runs the steps that it
 * lacks, so both end with the same tables. A step that has been released must never change.
 */

const FIRST_TABLES = `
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

/** The tables of version 1 that only grow, each with the test for a row that an insert would displace. */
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

const SECOND_TABLES = `
  -- The office's name, public address and time zone.
  CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
  -- The witnesses that a draw's notice names: their keys, as a JSON list.
  CREATE TABLE notices (draw TEXT PRIMARY KEY, witnesses TEXT NOT NULL) STRICT, WITHOUT ROWID;
  ${triggers("notices", "draw = NEW.draw")}

  -- A look-up, which follows from the problems.
  CREATE TABLE fingerprints (problem TEXT PRIMARY KEY, fingerprint TEXT NOT NULL) STRICT, WITHOUT ROWID;
  CREATE INDEX fingerprints_by_value ON fingerprints (fingerprint);
  ${triggers("fingerprints", "problem = NEW.problem")}
  -- Stops a server of the first release that was left running through the migration.
  CREATE TRIGGER draws_need_fingerprint BEFORE INSERT ON draws
  WHEN NOT EXISTS (SELECT 1 FROM fingerprints WHERE problem = NEW.problem)
  BEGIN SELECT RAISE(ABORT, 'a newer release has upgraded the ledger: restart this program'); END;
`;

/**
 * The rows of `notices` for a ledger of version 1, which did not record them. A witness is named if it had joined
 * before the draw ended, and had not left before the draw was announced. Its cosignatures show when that was.
 */
export const NOTICES_OF_VERSION_1 = `
  WITH spans AS MATERIALIZED (
    SELECT key, key IN (SELECT key FROM witnesses) AS is_listed,
      (SELECT min(size) FROM cosignatures WHERE witness = key) AS first_size,
      (SELECT max(size) FROM cosignatures WHERE witness = key) AS last_size
    FROM (SELECT key FROM witnesses UNION SELECT witness FROM cosignatures)
  )
  SELECT id AS draw, (
    SELECT json_group_array(key ORDER BY key) FROM spans
    WHERE (is_listed OR last_size > draws.position)
      AND (id IN (SELECT id FROM open_draws) OR first_size <= (SELECT max(position) FROM draw_entries WHERE draw = id))
  ) AS witnesses FROM draws`;

/** The step at index n takes a ledger from version n to version n + 1. */
const STEPS: ((store: Store) => void)[] = [
  ({ db }) => {
    db.exec(FIRST_TABLES);
    for (const [table, sameRow] of Object.entries(APPEND_ONLY)) db.exec(triggers(table, sameRow));
  },
  (store) => {
    store.db.exec(`${SECOND_TABLES} INSERT INTO notices ${NOTICES_OF_VERSION_1}`);
    for (const problem of store.column<string>("SELECT problem FROM draws")) storeFingerprint(store, problem);
  },
];

export const SCHEMA_VERSION = STEPS.length;

/** Runs the steps between two versions. It must be inside a transaction, so that a crash leaves all of them or none. */
export function buildSchema(store: Store, from: number, to = SCHEMA_VERSION): void {
  for (const step of STEPS.slice(from, to)) step(store);
  store.db.pragma(`user_version = ${to}`);
}

/** The database's schema version. One that this release does not know is refused. */
export function knownVersion(db: Database): number {
  const version = db.pragma("user_version", { simple: true }) as number;
  if (version >= 1 && version <= SCHEMA_VERSION) return version;
  throw new Refusal(
    "newer-ledger",
    `${db.name} has schema version ${version}, and this release reads versions 1 to ${SCHEMA_VERSION}. Install a newer release of Allot.`,
  );
}
