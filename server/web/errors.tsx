import { STATUS_CODES } from "node:http";
import type { ErrorRequestHandler, Request } from "express";
import { inLabels } from "./console/words.ts";
import type { WebContext } from "./context.ts";
import { OPEN_TO_ALL } from "./guards/headers.ts";
import { failureOf, HttpError } from "./http-error.ts";
import { Layout, renderPage } from "./site/layout.tsx";

/** The way from a request's page to the site's root. Links are relative, so the site works under any prefix. */
export function rootOf(request: Request): string {
  const [path = ""] = request.originalUrl.split("?");
  return "../".repeat(Math.max(0, path.split("/").length - 2)) || "./";
}

/** RFC 9457 problem details, or a page for a browser. */
export function answerErrors({ ledger, log }: WebContext): ErrorRequestHandler {
  return (error: unknown, request, response, _next) => {
    const isBadPath = error instanceof URIError;
    const { status, code, message, words } = failureOf(
      isBadPath ? new HttpError(400, "usage", "The address is malformed.") : error,
    );
    // Other messages may quote what was sent, and that may be a secret.
    if (status === 500) log.error({ code }, message);
    response.locals.code = code;
    if (response.headersSent) {
      response.destroy();
      return;
    }
    request.resume(); // What is left of the body is thrown away, until its deadline.

    const isForOfficial = request.originalUrl.startsWith("/console");
    const title = STATUS_CODES[status] as string;
    const isPrivate = status === 500 && !response.locals.isOfficial;
    const detail = isPrivate
      ? "The server could not do this. The cause is in its log. It is safe to try again."
      : message;
    response.status(status).set("Cache-Control", "no-store");
    if (request.method !== "POST" && !isForOfficial) response.set(OPEN_TO_ALL);
    if (status === 401) response.set("WWW-Authenticate", "Bearer");
    if (status === 503) response.set("Retry-After", "5");

    if (request.originalUrl.startsWith("/api/") || !request.get("accept")?.includes("text/html")) {
      response.type("application/problem+json").json({ type: "about:blank", title, status, detail, code });
      return;
    }
    const root = rootOf(request);
    const heading = status === 404 ? "Nothing is at this address" : "That could not be done";
    response.send(
      renderPage(
        <Layout title={heading} origin={ledger.key.name} root={root}>
          <h1>{heading}</h1>
          <p>{isForOfficial && !isPrivate ? inLabels(words) : detail}</p>
          <p>
            {isForOfficial ? <a href={`${root}console/`}>Back to the console</a> : <a href={root}>See all the draws</a>}
          </p>
        </Layout>,
      ),
    );
  };
}
