import { type IncomingMessage, request as plainRequest } from "node:http";
import { request as secureRequest } from "node:https";
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { quote } from "../../shared/text.ts";

/**
 * One request, with its redirects. It is not `fetch`, which takes a body that breaks off for a whole one if the
 * connection was to be closed anyway. Each error's message is a clause with no full stop.
 */

const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];

export interface Post {
  readonly type: string;
  readonly body: string;
}

function send(url: URL, signal: AbortSignal, post?: Post): Promise<IncomingMessage> {
  const headers = { "user-agent": "allot", "accept-encoding": "gzip", ...(post && { "content-type": post.type }) };
  // A kept connection may be closed by the host just as it is used again, so each request has its own.
  const options = { method: post ? "POST" : "GET", headers, agent: false };
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const outgoing = (url.protocol === "https:" ? secureRequest : plainRequest)(url, options, resolve);
    const hangUp = (): void => void outgoing.destroy();
    signal.addEventListener("abort", hangUp);
    outgoing.on("close", () => signal.removeEventListener("abort", hangUp));
    outgoing.on("error", reject).on("close", () => reject(new Error("the connection was cut")));
    outgoing.end(post?.body);
  });
}

function redirected(from: URL, location: string): URL {
  const to = URL.canParse(location, from.href) ? new URL(location, from) : null;
  if (to?.protocol === "https:" || to?.protocol === from.protocol) return to;
  throw new Error(`it redirects to ${quote(location)}, which is no web address or a less secure one`);
}

function decoded(response: IncomingMessage): Readable {
  const isPacked = /^(x-)?gzip$/i.test(response.headers["content-encoding"] ?? "");
  // An error reaches whoever reads the last stream.
  return isPacked ? pipeline(response, createGunzip(), () => {}) : response;
}

/** A POST follows no redirect. `signal` closes the connection. */
export async function exchange(
  address: string,
  signal: AbortSignal,
  post?: Post,
): Promise<{ status: number; contentType: string; retryAfter: string; body: Readable }> {
  let url = new URL(address);
  for (let count = 0; count <= MAX_REDIRECTS; count++) {
    const response = await send(url, signal, post);
    const { statusCode: status = 0, headers } = response;
    if (post || !REDIRECTS.includes(status) || headers.location === undefined) {
      return {
        status,
        contentType: headers["content-type"] ?? "",
        retryAfter: headers["retry-after"] ?? "",
        body: decoded(response),
      };
    }
    response.destroy();
    url = redirected(url, headers.location);
  }
  throw new Error(`it redirects more than ${MAX_REDIRECTS} times`);
}
