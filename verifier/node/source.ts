import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { fileError } from "./files.ts";
import type { Progress } from "./terminal.ts";

/** Where a transcript's bytes come from. */

const CHUNK_BYTES = 256 * 1024;

function* fileChunks(path: string, bar?: Progress): Generator<Uint8Array> {
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    const { size } = fstatSync(file);
    for (let done = 0; ; ) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(file, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
      done += length;
      bar?.update(done, size);
    }
  } catch (error) {
    throw fileError("read", path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** A file, or standard input for "-". */
export async function* transcriptChunks(source: string, bar?: Progress): AsyncGenerator<Uint8Array> {
  if (source === "-") yield* process.stdin;
  else yield* fileChunks(source, bar);
}
