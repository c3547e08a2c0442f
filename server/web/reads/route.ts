import { createReadStream, openSync } from "node:fs";
import type { OutgoingHttpHeaders } from "node:http";
import { pipeline } from "node:stream";
import type { Request, RequestHandler, Response } from "express";
import { allowForFile, OPEN_TO_ALL } from "../guards/headers.ts";
import type { ResourceCache } from "./cache.ts";
import { addressOf } from "./locate.ts";
import type { Rendered } from "./render.ts";

/** A browser asks every time, and so sees each entry at once. A CDN may answer for two seconds. */
const CHANGING = "public, max-age=0, s-maxage=2";
const IMMUTABLE = "public, max-age=31536000, immutable";

/** A shorter body goes straight into the socket's buffer, however slow its reader. */
const BUFFERED_BYTES = 64 * 1024;

export interface PublicReads {
  /** Answers every public GET and HEAD. To stay fast under a crowd, it logs nothing and has no rate limit. */
  readonly handler: RequestHandler;
  /** Answers a write with the resource that it has changed. */
  reply(request: Request, response: Response, address: string): Promise<void>;
}

export function publicReads(cache: ResourceCache, stalledMs: number): PublicReads {
  function send(request: Request, response: Response, rendered: Rendered, headers: OutgoingHttpHeaders): void {
    const { content, length } = rendered;
    const hasBody = request.method !== "HEAD";
    const fd = hasBody && typeof content === "string" ? openSync(content, "r") : null;
    if (length > BUFFERED_BYTES) response.setTimeout(stalledMs);
    response.writeHead(200, { ...headers, "Content-Type": rendered.contentType, "Content-Length": length });
    if (fd === null) response.end(hasBody ? content : undefined);
    else pipeline(createReadStream("", { fd }), response, () => {}); // A reader may leave at any time.
  }

  return {
    handler(request, response, next) {
      if (request.method !== "GET" && request.method !== "HEAD") return next();
      const address = addressOf(request.url);
      const answer = (rendered: Rendered | null): void => {
        if (!rendered) {
          next();
          return;
        }
        const { etag, isImmutable, gzipped } = rendered;
        const packed = gzipped && request.acceptsEncodings("gzip", "identity") === "gzip" ? gzipped : null;
        const headers = {
          ...OPEN_TO_ALL,
          // A strong tag promises the same bytes, so the compressed form has a weak one.
          ETag: packed ? `W/${etag}` : etag,
          "Cache-Control": isImmutable ? IMMUTABLE : CHANGING,
          ...(gzipped && { Vary: "Accept-Encoding" }),
        };
        allowForFile(response, address);
        // This also finds the tag in a list, and in its weak form.
        const body = packed ? { ...rendered, content: packed, length: packed.length } : rendered;
        if (request.headers["if-none-match"]?.includes(etag)) response.writeHead(304, headers).end();
        else send(request, response, body, packed ? { ...headers, "Content-Encoding": "gzip" } : headers);
      };
      const found = cache.get(address);
      return found instanceof Promise ? found.then(answer) : answer(found);
    },
    async reply(request, response, address) {
      send(request, response, (await cache.get(address)) as Rendered, {});
    },
  };
}
