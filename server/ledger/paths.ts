import { join } from "node:path";

/** The files in a ledger's folder. */
interface LedgerPaths {
  readonly database: string;
  readonly key: string;
  readonly token: string;
  /** The latest checkpoint, kept outside the database. */
  readonly checkpoint: string;
}

export function pathsIn(dir: string): LedgerPaths {
  return {
    database: join(dir, "ledger.sqlite"),
    key: join(dir, "ledger.key"),
    token: join(dir, "token.sha256"),
    checkpoint: join(dir, "ledger.checkpoint"),
  };
}

/** A database, then the files that SQLite may keep beside it. It applies them to whatever file has that name. */
export function filesOf(database: string): string[] {
  return ["", "-wal", "-shm", "-journal"].map((suffix) => database + suffix);
}
