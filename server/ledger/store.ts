import type Database from "better-sqlite3";
import { Damage, storageError } from "./storage-error.ts";

export type Connection = Database.Database;

type Value = string | number;

export function damaged(finding: string): Damage {
  return new Damage("ledger", finding);
}

/** Queries on one connection, each prepared once. Values are always bound, never spliced into the SQL. */
export class Store {
  readonly db: Connection;
  private readonly statements = new Map<string, Database.Statement<Value[]>>();

  constructor(db: Connection) {
    this.db = db;
  }

  /** Whatever SQLite throws comes out in plain words. */
  private attempt<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw storageError(this.db.name, error);
    }
  }

  private query<T>(sql: string, use: (statement: Database.Statement<Value[]>) => unknown): T {
    return this.attempt(() => {
      const statement = this.statements.get(sql) ?? this.db.prepare<Value[]>(sql);
      this.statements.set(sql, statement);
      return use(statement) as T;
    });
  }

  run(sql: string, ...values: Value[]): void {
    this.query(sql, (statement) => statement.run(...values));
  }

  /** The first column of the first row; null if there is none. */
  value<T extends Value>(sql: string, ...values: Value[]): T | null {
    return this.query(sql, (statement) => statement.pluck().get(...values) ?? null);
  }

  /** The first column of every row. */
  column<T extends Value>(sql: string, ...values: Value[]): T[] {
    return this.query(sql, (statement) => statement.pluck().all(...values));
  }

  rows<Row>(sql: string, ...values: Value[]): Row[] {
    return this.query(sql, (statement) => statement.pluck(false).all(...values));
  }

  /** A ledger that an earlier release made lacks the newer tables, until `Ledger.write` first changes it. */
  hasTable(name: string): boolean {
    return this.value("SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ?", name) !== null;
  }

  /** Runs `work` as the only writer, waiting for its turn. All of it reaches the disk, or none. */
  write<T>(work: () => T): T {
    return this.attempt(() => this.db.transaction(work).immediate());
  }

  /** Runs `work` on one snapshot, whatever is appended meanwhile. */
  read<T>(work: () => T): T {
    return this.attempt(() => this.db.transaction(work).deferred());
  }

  /** One transaction round work that waits for something. Nothing else may use the connection meanwhile. */
  async holding<T>(work: () => Promise<T>): Promise<T> {
    this.run("BEGIN");
    try {
      const result = await work();
      if (this.db.inTransaction) this.run(this.db.readonly ? "ROLLBACK" : "COMMIT");
      return result;
    } finally {
      if (this.db.inTransaction) this.run("ROLLBACK");
    }
  }
}
