import type { Request } from "express";
import { HttpError } from "../http-error.ts";

/**
 * Refuses what a browser sends on behalf of another site's page. Browsers give one of these two headers with
 * every POST, and a page can set neither; a client that gives none is no browser, and has nobody else's cookie.
 */
export function requireOwnOrigin(request: Request, baseUrl: string): void {
  const [site, origin] = [request.get("sec-fetch-site"), request.get("origin")];
  const host = origin !== undefined && URL.canParse(origin) ? new URL(origin).host : null;
  const isOwn =
    site === undefined
      ? origin === undefined || host === request.host || origin === new URL(baseUrl).origin
      : site === "same-origin" || site === "none";
  if (isOwn) return;
  throw new HttpError(
    403,
    "wrong-origin",
    "This came from a page of another site, so nothing was done. If that page was the console's own, start the server with --url and its public address.",
  );
}
