import type { Request, RequestHandler, Response } from "express";
import { grouped } from "../../../shared/text.ts";
import { HttpError } from "../http-error.ts";

/** Limits on the size of a request's body, and on the time that it takes to arrive. */

/** Hangs up on a body that has not all arrived in time, whether or not anything is reading it. */
export function bodyDeadline(milliseconds: number): RequestHandler {
  return (request, response, next) => {
    if (request.headers["content-length"] !== undefined || request.headers["transfer-encoding"] !== undefined) {
      const { socket } = request;
      const timer = setTimeout(() => request.complete || socket.destroy(), milliseconds).unref();
      request.once("end", () => clearTimeout(timer));
      response.locals.bodyDeadline = timer;
    }
    next();
  };
}

/** Cancels the body's deadline, for the official's uploads. The server's longer limit on a whole request still applies. */
export function allowUpload(response: Response): void {
  clearTimeout(response.locals.bodyDeadline);
}

export function tooLarge(what: string, limit: number): HttpError {
  const size = limit < 2 ** 20 ? `${limit / 2 ** 10} KiB` : `${grouped(limit / 2 ** 20)} MiB`;
  return new HttpError(413, "too-large", `${what} is larger than ${size}, which is the most that is taken here.`);
}

export function cutShort(): HttpError {
  return new HttpError(
    400,
    "cut-short",
    "The request was cut short or is damaged, so nothing was done. Send it again.",
  );
}

/**
 * The body, in a buffer of its own that a worker can take over. Express's parsers would wait for the end of an
 * oversized body before refusing it; this refuses at once.
 */
export async function readBody(request: Request, limit: number): Promise<Uint8Array<ArrayBuffer>> {
  if ((request.get("content-encoding") ?? "identity") !== "identity") {
    throw new HttpError(415, "compressed", "A compressed body is not taken. Send it as it is.");
  }
  if (Number(request.get("content-length")) > limit) throw tooLarge("The request", limit);
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      length += chunk.length;
      if (length > limit) break;
      chunks.push(chunk);
    }
  } catch {
    throw cutShort();
  }
  if (length > limit) throw tooLarge("The request", limit);
  const body = new Uint8Array(length);
  let filled = 0;
  for (const chunk of chunks) {
    body.set(chunk, filled);
    filled += chunk.length;
  }
  return body;
}
