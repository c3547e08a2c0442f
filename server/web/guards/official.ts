import type { Request, RequestHandler, Response } from "express";
import { tokenMatches } from "../../ledger/token.ts";
import type { WebContext } from "../context.ts";
import { HttpError } from "../http-error.ts";
import { PER_MINUTE } from "../limits.ts";
import { allowUpload } from "./bodies.ts";
import { requireOwnOrigin } from "./origin.ts";
import { perMinute } from "./rates.ts";

function passes(handler: RequestHandler, request: Request, response: Response): Promise<void> {
  return new Promise((resolve, reject) => handler(request, response, (error) => (error ? reject(error) : resolve())));
}

/** Checks whether a request carries the official's token or session. */
export class Gate {
  readonly #context: WebContext;
  readonly #wrongTokens = perMinute(PER_MINUTE.wrongTokens, "wrong tokens");
  readonly #writes = perMinute(PER_MINUTE.officialWrites, "writes");

  constructor(context: WebContext) {
    this.#context = context;
  }

  /** The right token always passes, so that nobody can lock the official out by guessing. */
  async isToken(request: Request, response: Response, offered: string): Promise<boolean> {
    if (tokenMatches(this.#context.ledger.dir, offered.trim())) return true;
    await passes(this.#wrongTokens, request, response);
    return false;
  }

  async #isOfficial(request: Request, response: Response): Promise<boolean> {
    const bearer = /^Bearer +(.*)$/i.exec(request.get("authorization") ?? "")?.[1];
    if (bearer !== undefined) return this.isToken(request, response, bearer);
    if (!this.#context.sessions.has(request)) return false;
    if (request.method === "POST") requireOwnOrigin(request, this.#context.baseUrl);
    return true;
  }

  /** Refuses anybody but the official. Put it before any handler that reads the body. */
  readonly officialOnly: RequestHandler = async (request, response, next) => {
    if (!(await this.#isOfficial(request, response))) {
      const how = "Send Authorization: Bearer TOKEN, with the token from allot init or allot token.";
      throw new HttpError(401, "unauthorized", `Only the official may do this. ${how}`);
    }
    response.locals.isOfficial = true;
    allowUpload(response);
    if (request.method === "POST") await passes(this.#writes, request, response);
    next();
  };
}
