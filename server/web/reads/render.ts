import { createHash, randomUUID } from "node:crypto";
import { appendFileSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import type { WorkerContext } from "../work/context.ts";
import { locate } from "./locate.ts";

/** A larger body goes to a file, so that neither its size nor its readers' number decides the memory used. */
const MAX_IN_MEMORY = 4 * 2 ** 20;

export interface Rendered {
  readonly version: string;
  readonly contentType: string;
  readonly isImmutable: boolean;
  readonly etag: string;
  readonly length: number;
  /** The bytes, or the path of the file that holds them. */
  readonly content: Uint8Array | string;
  /** The same bytes in gzip. Null for a body that is in a file, or that gzip does not shorten by a tenth. */
  readonly gzipped: Uint8Array | null;
}

/** A shorter body fits in one packet as it is. */
const MIN_TO_COMPRESS = 512;

function gzipIfShorter(bytes: Uint8Array): Uint8Array | null {
  const packed = bytes.length < MIN_TO_COMPRESS ? bytes : gzipSync(bytes);
  return packed.length < 0.9 * bytes.length ? new Uint8Array(packed) : null;
}

/** Makes a public resource's bytes, in a worker. `spool` is the folder for large bodies. */
export function render(
  { ledger, now, baseUrl }: WorkerContext,
  { address, spool }: { address: string; spool: string },
): Rendered | null {
  const file = join(spool, randomUUID());
  try {
    // The version and the bytes come from one snapshot, so that they match.
    return ledger.read(() => {
      const resource = locate({ ledger, now: now(), baseUrl }, address);
      const body = resource?.body();
      if (!resource || !body) return null;
      const hash = createHash("sha256");
      const held: Uint8Array[] = [];
      let length = 0;
      for (const chunk of body) {
        const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
        hash.update(bytes);
        held.push(bytes);
        length += bytes.length;
        if (length <= MAX_IN_MEMORY) continue;
        mkdirSync(spool, { recursive: true, mode: 0o700 });
        for (const part of held.splice(0)) appendFileSync(file, part);
      }
      // A small Buffer is a view of a pool, all of which would be copied to the other thread.
      const content = length > MAX_IN_MEMORY ? file : new Uint8Array(Buffer.concat(held));
      return {
        version: resource.version,
        contentType: resource.contentType,
        isImmutable: resource.caching === "immutable",
        etag: `"${hash.digest("base64url").slice(0, 27)}"`,
        length,
        content,
        gzipped: typeof content === "string" ? null : gzipIfShorter(content),
      };
    });
  } catch (error) {
    rmSync(file, { force: true });
    throw error;
  }
}
