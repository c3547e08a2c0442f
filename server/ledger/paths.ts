import { join } from "node:path";

/** The files in a ledger's folder. */
export interface LedgerPaths {
  readonly database: string;
  readonly key: string;
  readonly token: string;
}

export function pathsIn(dir: string): LedgerPaths {
  return { database: join(dir, "ledger.sqlite"), key: join(dir, "ledger.key"), token: join(dir, "token.sha256") };
}
