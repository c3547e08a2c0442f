import type { RequestHandler } from "express";
import { type Options, rateLimit } from "express-rate-limit";
import { HttpError } from "../http-error.ts";

/** Counts, for each client address, the requests that pass through it. `what` finishes "too many …". */
export function perMinute(limit: number, what: string, options: Partial<Options> = {}): RequestHandler {
  return rateLimit({
    windowMs: 60_000,
    limit,
    standardHeaders: "draft-8",
    legacyHeaders: false,
    validate: false, // The library would print stack traces about proxies. `app.ts` logs one plain warning instead.
    handler: (_request, _response, next) =>
      next(
        new HttpError(429, "too-many-requests", `There have been too many ${what} from your address. Wait a minute.`),
      ),
    ...options,
  });
}
