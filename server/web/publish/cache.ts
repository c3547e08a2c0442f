import { statSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { Refusal } from "../../faults.ts";
import { Store } from "../../ledger/store.ts";

/**
 * What earlier publications wrote, so that an unchanged page need not even be made. It is only a cache: without it,
 * each file is compared instead. Its write lock makes publications take turns, so an older one never lands last.
 */

const WAIT_MS = 10 * 60_000;

export class PublishCache {
  private readonly store: Store;

  private constructor(store: Store) {
    this.store = store;
  }

  /** Runs `work` as the only publisher of the ledger in `dir`. */
  static during<T>(dir: string, work: (cache: PublishCache) => T): T {
    const path = join(dir, "publish-cache.sqlite");
    let db: Database.Database | undefined;
    try {
      db = new Database(path, { timeout: WAIT_MS });
      db.exec("BEGIN IMMEDIATE; CREATE TABLE IF NOT EXISTS known (key TEXT PRIMARY KEY, value TEXT) WITHOUT ROWID");
    } catch (error) {
      db?.close();
      throw (error as { code?: string }).code === "SQLITE_BUSY"
        ? new Refusal("busy", "Another allot publish has been running for ten minutes. Let it end, and try again.")
        : new Refusal("publish-cache", `Cannot use ${path}: ${(error as Error).message}. It is safe to remove it.`);
    }
    try {
      const result = work(new PublishCache(new Store(db)));
      db.exec("COMMIT");
      return result;
    } finally {
      db.close();
    }
  }

  private get(key: string): string | null {
    return this.store.value("SELECT value FROM known WHERE key = ?", key);
  }

  private set(key: string, value: string): void {
    this.store.run("INSERT OR REPLACE INTO known VALUES (?, ?)", key, value);
  }

  /** The stored value for this key, or else what `make` gives, which is then stored. It must depend on the key alone. */
  recall<T>(key: string, make: () => T): T {
    const known = this.get(key);
    if (known !== null) return JSON.parse(known) as T;
    const value = make();
    this.set(key, JSON.stringify(value));
    return value;
  }

  /** Whether the file was written with this version, and nobody has touched it since. */
  isCurrent(file: string, version: string): boolean {
    return this.get(file) === stampOf(file, version);
  }

  noteCurrent(file: string, version: string): void {
    this.set(file, stampOf(file, version));
  }
}

function stampOf(file: string, version: string): string {
  const found = statSync(file, { bigint: true, throwIfNoEntry: false });
  return `${version} ${found?.size} ${found?.ino} ${found?.ctimeNs}`;
}
