import type Database from "better-sqlite3";
import { Refusal } from "../faults.ts";
import type { Connection } from "./schema.ts";

type Value = string | number;

export function damaged(what: string): Refusal {
  return new Refusal("ledger-damaged", `The ledger is damaged: ${what}. Run allot check, and see allot restore.`);
}

/** Queries on one connection, each prepared once. Values are always bound, never spliced into the SQL. */
export class Store {
  readonly db: Connection;
  private readonly statements = new Map<string, Database.Statement<Value[]>>();

  constructor(db: Connection) {
    this.db = db;
  }

  private statement(sql: string): Database.Statement<Value[]> {
    const statement = this.statements.get(sql) ?? this.db.prepare<Value[]>(sql);
    this.statements.set(sql, statement);
    return statement;
  }

  run(sql: string, ...values: Value[]): void {
    this.statement(sql).run(...values);
  }

  /** The first column of the first row; null if there is none. */
  value<T extends Value>(sql: string, ...values: Value[]): T | null {
    return (
      (this.statement(sql)
        .pluck()
        .get(...values) as T | null | undefined) ?? null
    );
  }

  /** The first column of every row. */
  column<T extends Value>(sql: string, ...values: Value[]): T[] {
    return this.statement(sql)
      .pluck()
      .all(...values) as T[];
  }

  rows<Row>(sql: string, ...values: Value[]): Row[] {
    return this.statement(sql)
      .pluck(false)
      .all(...values) as Row[];
  }

  /** Runs `work` as the only writer, waiting for its turn. All of it reaches the disk, or none. */
  write<T>(work: () => T): T {
    return this.db.transaction(work).immediate();
  }

  /** Runs `work` on one snapshot, whatever is appended meanwhile. */
  read<T>(work: () => T): T {
    return this.db.transaction(work).deferred();
  }
}
