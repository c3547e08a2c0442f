import express, { type Express, type RequestHandler } from "express";
import { invitationRoutes } from "./api/invitations.ts";
import { apiRoutes } from "./api/routes.ts";
import { consoleRoutes } from "./console/routes.ts";
import type { WebContext } from "./context.ts";
import { answerErrors } from "./errors.tsx";
import { bodyDeadline } from "./guards/bodies.ts";
import { OPEN_TO_ALL, securityHeaders } from "./guards/headers.ts";
import { Gate } from "./guards/official.ts";
import { HttpError } from "./http-error.ts";
import type { ResourceCache } from "./reads/cache.ts";
import { addressOf, locate } from "./reads/locate.ts";
import { publicReads } from "./reads/route.ts";

/** How many proxies stand before the server, or their addresses. */
export type TrustedProxies = number | readonly string[];

/** A line for each write: never its headers, its query or its body. */
function logWrites({ log }: WebContext): RequestHandler {
  let hasAdvised = false;
  return (request, response, next) => {
    response.set("Cache-Control", "no-store");
    if (request.method !== "POST") return next();
    if (!hasAdvised && request.get("x-forwarded-for") && request.ips.length === 0) {
      hasAdvised = true;
      log.warn(
        "A request came through a proxy that is not trusted. If it is yours, add --trust-proxy: until then, all its clients share one rate limit.",
      );
    }
    const [client, path] = [request.ip, request.path.replace(/[0-9a-f]{64,}/gi, "…").slice(0, 200)];
    response.once("close", () => {
      const status = response.writableFinished ? response.statusCode : null;
      log.info({ client, path, status, code: response.locals.code }, "POST");
    });
    next();
  };
}

/** The methods that a path of the API takes besides reads. */
const WRITABLE = /^\/api\/v1\/(draws(\/[^/]+\/(reveals|result|cancel|correct|forget))?|invitations\/[^/]+\/cards)\/?$/;

/** Whatever no route took: a preflight, a folder without its slash, a wrong method, or nothing. */
function leftovers(context: WebContext): RequestHandler {
  return (request, response) => {
    const { ledger, now, baseUrl } = context;
    const { method, path } = request;
    const isAt = (address: string): boolean => locate({ ledger, now: now(), baseUrl }, address) !== null;
    const isRead = method === "GET" || method === "HEAD";
    if (isRead && !path.endsWith("/") && isAt(`${path}/`)) {
      return response.set(OPEN_TO_ALL).redirect(301, `./${path.slice(path.lastIndexOf("/") + 1)}/`);
    }
    const allowed = [
      ...(!isRead && isAt(addressOf(path)) ? ["GET", "HEAD"] : []),
      ...(WRITABLE.test(path) ? ["POST"] : []),
    ];
    if (allowed.length === 0)
      throw new HttpError(404, "not-found", "There is nothing at this address. Check its spelling.");
    response.set("Allow", allowed.join(", "));
    if (method !== "OPTIONS")
      throw new HttpError(405, "wrong-method", `This address takes only ${allowed.join(", ")}.`);
    // Authorization is not allowed, so no other site's page can send the official's requests.
    const preflight = {
      "Access-Control-Allow-Headers": "Content-Type, If-None-Match",
      "Access-Control-Max-Age": "86400",
    };
    response
      .status(204)
      .set({ ...OPEN_TO_ALL, ...preflight, "Access-Control-Allow-Methods": allowed.join(", ") })
      .end();
  };
}

export function createApp(context: WebContext, cache: ResourceCache, proxies: TrustedProxies): Express {
  const app = express().disable("x-powered-by").disable("etag").set("trust proxy", proxies);
  const reads = publicReads(cache, context.timeouts.stalled);
  const gate = new Gate(context);

  app.use(bodyDeadline(context.timeouts.body), securityHeaders(), reads.handler, logWrites(context));
  app.get("/healthz", (_request, response) => {
    if (!context.scheduler.isHealthy)
      throw new HttpError(503, "unhealthy", "Draws cannot be completed. The cause is in the server's log.");
    response.set(OPEN_TO_ALL).json({ status: "ok", size: context.ledger.size() });
  });
  app.use("/api/v1/invitations", invitationRoutes(context));
  app.use("/api/v1", apiRoutes(context, gate, reads));
  app.use("/console", consoleRoutes(context, gate));
  app.use(leftovers(context), answerErrors(context));
  return app;
}
