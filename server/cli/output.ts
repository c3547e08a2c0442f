import { closeSync, openSync, readSync, statSync } from "node:fs";
import { fileError, writeWhole } from "../../verifier/node/files.ts";
import { stream } from "../../verifier/node/terminal.ts";
import { Refusal } from "../faults.ts";

/** How the files start that could never be made again: a database, a private key, a contributor's secret. */
const IRREPLACEABLE = ["SQLite format 3", "PRIVATE+KEY+", '{"format":"allot/v1/secret"'];

function startOf(path: string): string {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return "";
    const file = openSync(path, "r");
    const start = Buffer.alloc(32);
    readSync(file, start);
    closeSync(file);
    return start.toString("latin1");
  } catch (error) {
    throw fileError("write", path, error);
  }
}

/** Writes a download to a file, whole or not at all, or else to stdout. An earlier download may be replaced. */
export async function deliver(chunks: Iterable<string>, path: string | undefined): Promise<void> {
  if (path === undefined) return stream(chunks);
  const start = startOf(path);
  if (IRREPLACEABLE.some((mark) => start.startsWith(mark)) || /(\.sqlite-(wal|shm)|token\.sha256)$/.test(path)) {
    throw new Refusal(
      "irreplaceable",
      `${path} is a ledger's file or a secret, and is never overwritten. Choose another name.`,
    );
  }
  writeWhole(path, chunks);
}
