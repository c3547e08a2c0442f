import { setMaxListeners } from "node:events";
import { counted, grouped, quote } from "../../shared/text.ts";
import type { Post } from "./exchange.ts";

/** HTTP for both commands. No host is trusted to answer, to go on answering, or to stop. */

/** A host could not be read. That proves nothing about what it holds. */
export class NetworkError extends Error {
  /** A clause with no full stop, such as "the connection was refused". */
  readonly why: string;

  constructor(url: string, why: string) {
    super(`Cannot read ${url}: ${why}.`);
    this.why = why;
  }
}

export interface Limits {
  /** To connect and get the reply's headers. */
  readonly connectMs: number;
  /** Between one piece of the body and the next. */
  readonly idleMs: number;
  readonly totalMs: number;
  /** Of the body, once it is decompressed. */
  readonly bytes: number;
}

export interface Reply {
  readonly status: number;
  /** The media type, in lower case and without parameters. */
  readonly type: string;
  /** The Retry-After header; empty if there is none. */
  readonly retryAfter: string;
  /** Must be read to its end or to a `break`, or else `close` must be called. */
  readonly body: AsyncGenerator<Uint8Array>;
  close(): void;
}

export interface Sending {
  /** Makes it a POST, which never follows a redirect. */
  readonly post?: Post;
  readonly signal?: AbortSignal;
}

const CAUSES: Record<string, string> = {
  ECONNREFUSED: "the connection was refused",
  ECONNRESET: "the connection was cut",
  EPIPE: "the connection was cut",
  ETIMEDOUT: "no connection could be made in time",
  EPROTO: "no secure connection could be made",
  ENOTFOUND: "there is no such host",
  EAI_AGAIN: "the host's name could not be looked up",
  ENETUNREACH: "the network cannot be reached",
  EHOSTUNREACH: "the host cannot be reached",
};

function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  if (code.startsWith("HPE_")) return "its reply is not well-formed HTTP";
  if (code.startsWith("Z_")) return "its compressed reply is damaged or cut short";
  return CAUSES[code] ?? (message.trim().replace(/\.$/, "") || code);
}

export function isUrl(text: string): boolean {
  return /^https?:\/\//i.test(text);
}

/** An address that paths are added to, without its final slash. Null unless it is a plain http or https one. */
export function parseBaseUrl(text: string): string | null {
  const url = isUrl(text.trim()) && URL.canParse(text) ? new URL(text) : null;
  if (!url || url.username || url.password || url.search || url.hash) return null;
  return url.origin + url.pathname.replace(/\/+$/, "");
}

export function notABaseUrl(text: string): string {
  return `${quote(text)} is not an address such as https://example.org/path, with no password, ? or #.`;
}

export async function request(url: string, limits: Limits, { post, signal }: Sending = {}): Promise<Reply> {
  const { exchange } = await import("./exchange.ts");
  // Every witness may be waited for at once.
  if (signal) setMaxListeners(0, signal);
  const controller = new AbortController();
  const close = (): void => controller.abort();
  const deadline = performance.now() + limits.totalMs;
  const span = (ms: number): string => counted(Math.ceil(ms / 1000), "second");
  const tooSlow = `it took more than ${span(limits.totalMs)} in all`;

  // A timer runs only while the host is waited for, so that a slow reader is not taken for a silent host.
  async function within<T>(ms: number, silence: string, step: () => Promise<T>): Promise<T> {
    const left = deadline - performance.now();
    const stop = (why: string): void => controller.abort(new NetworkError(url, why));
    const interrupt = (): void => stop("the request was called off");
    const timer = setTimeout(stop, Math.max(0, Math.min(ms, left)), left < ms - 1000 ? tooSlow : silence);
    signal?.addEventListener("abort", interrupt);
    try {
      if (signal?.aborted) interrupt();
      if (left <= 0) stop(tooSlow);
      controller.signal.throwIfAborted();
      const result = await step();
      // A body with no stated length seems to end when its connection is closed from this side.
      controller.signal.throwIfAborted();
      return result;
    } catch (error) {
      throw controller.signal.reason instanceof NetworkError
        ? controller.signal.reason
        : new NetworkError(url, causeOf(error));
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", interrupt);
    }
  }

  const response = await within(limits.connectMs, `it gave no answer in ${span(limits.connectMs)}`, () =>
    exchange(url, controller.signal, post),
  );

  async function* body(): AsyncGenerator<Uint8Array> {
    const reader: AsyncIterator<Uint8Array> = response.body[Symbol.asyncIterator]();
    try {
      for (let length = 0; ; ) {
        const { done, value } = await within(limits.idleMs, `it fell silent for ${span(limits.idleMs)}`, () =>
          reader.next(),
        );
        if (done) return;
        length += value.length;
        if (length > limits.bytes) throw new NetworkError(url, `it sent more than ${grouped(limits.bytes)} bytes`);
        yield value;
      }
    } finally {
      close();
    }
  }
  const type = response.contentType.replace(/;.*/, "").trim().toLowerCase();
  return { status: response.status, type, retryAfter: response.retryAfter, body: body(), close };
}

/** Room for a checkpoint with a hundred post-quantum signatures. */
const MAX_SMALL_REPLY = 1024 * 1024;

/** A short exchange that takes at most `ms`, whatever its status. */
export async function requestText(
  url: string,
  ms: number,
  sending?: Sending,
): Promise<{ status: number; type: string; retryAfter: string; text: string }> {
  const limits = { connectMs: ms, idleMs: ms, totalMs: ms, bytes: MAX_SMALL_REPLY };
  const { status, type, retryAfter, body } = await request(url, limits, sending);
  const chunks: Uint8Array[] = [];
  for await (const chunk of body) chunks.push(chunk);
  return { status, type, retryAfter, text: Buffer.concat(chunks).toString() };
}
