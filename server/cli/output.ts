import { dirname } from "node:path";
import { startOf } from "../../verifier/files/read.ts";
import { removeDeadDrafts, writeWhole } from "../../verifier/files/write.ts";
import { progress, stream } from "../../verifier/terminal/terminal.ts";
import { Refusal } from "../faults.ts";

/** How the files start that could never be made again: a database, a private key, a contributor's secret, a register. */
const IRREPLACEABLE = [
  "SQLite format 3",
  "PRIVATE+KEY+",
  '{"format":"allot/v1/secret"',
  '{"format":"allot/v1/register"',
];

function* withProgress(chunks: Iterable<string>): Generator<string> {
  const bar = progress("Megabytes written:");
  let length = 0;
  try {
    for (const chunk of chunks) {
      yield chunk;
      length += chunk.length;
      bar.update(Math.floor(length / 1e6));
    }
  } finally {
    bar.finish();
  }
}

/** Writes a download to a file, whole or not at all, or else to stdout. An earlier download may be replaced. */
export async function deliver(chunks: Iterable<string>, path: string | undefined, mode?: number): Promise<void> {
  if (path === undefined) return stream(chunks);
  const start = startOf(path, 32).toString("latin1");
  if (
    IRREPLACEABLE.some((mark) => start.startsWith(mark)) ||
    /(\.sqlite-(wal|shm)|token\.sha256|ledger\.checkpoint)$/.test(path)
  ) {
    throw new Refusal(
      "irreplaceable",
      `${path} is a ledger's file or a secret, and is never overwritten. Choose another name.`,
    );
  }
  removeDeadDrafts(dirname(path));
  writeWhole(path, withProgress(chunks), { mode });
}
