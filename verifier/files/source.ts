import { closeSync, existsSync, fstatSync, openSync, readSync } from "node:fs";
import { isUrl } from "../http/request.ts";
import type { Progress } from "../terminal/terminal.ts";
import { FileError, fileError } from "./file-error.ts";

/** Where a transcript's bytes come from. */

const CHUNK_BYTES = 256 * 1024;

export function* fileChunks(path: string, bar?: Progress): Generator<Uint8Array> {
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

async function* urlChunks(url: string, bar?: Progress): AsyncGenerator<Uint8Array> {
  const { download } = await import("../http/site.ts");
  let done = 0;
  for await (const chunk of download(url)) {
    yield chunk;
    done += chunk.length;
    bar?.update(done);
  }
}

/** A file, a URL, or standard input for "-". */
export async function* transcriptChunks(source: string, bar?: Progress): AsyncGenerator<Uint8Array> {
  if (source === "-") yield* process.stdin;
  else if (isUrl(source)) yield* urlChunks(source, bar);
  else if (/^[\w-]+(\.[\w-]+)+(:\d+)?\//.test(source) && !existsSync(source)) {
    throw new FileError(`Cannot read ${source}: there is no such file. If it is a web address, start it with https://`);
  } else yield* fileChunks(source, bar);
}
