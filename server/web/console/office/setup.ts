import { resolve } from "node:path";
import express, { type ErrorRequestHandler, type Express, type Request, type Response } from "express";
import { sha256 } from "../../../../shared/crypto/hash.ts";
import { createLedger } from "../../../ledger/create.ts";
import { Ledger } from "../../../ledger/ledger.ts";
import { changeSettings } from "../../../ledger/settings.ts";
import { ownZone } from "../../../time/zones.ts";
import { rootOf } from "../../errors.tsx";
import { bodyDeadline, readBody } from "../../guards/bodies.ts";
import { securityHeaders } from "../../guards/headers.ts";
import { requireOwnOrigin } from "../../guards/origin.ts";
import { failureOf } from "../../http-error.ts";
import { BYTES, TIMEOUTS } from "../../limits.ts";
import { fileAt } from "../../site/files.ts";
import type { Frame, Page } from "../parts.tsx";
import { slugOf } from "../slug.ts";
import { CONSOLE_CSS } from "../style.ts";
import { isPrivateAddress } from "./address.ts";
import { type Office, officeFrom } from "./fields.tsx";
import { setupPage, tokenPage, wrongLinkPage } from "./setup-pages.tsx";

/** What a server with no ledger answers: one page, behind a link that only whoever started the server has seen. */

interface Setup {
  readonly dir: string;
  /** The secret in the link. */
  readonly code: string;
  /** Where the server listens. */
  readonly url: string;
  readonly now: () => number;
  /** Called once, when the ledger has been made. */
  onReady(): void;
}

/** A double click sends the form twice, and the browser shows only the second answer. It too must have the token. */
const REPEAT_SECONDS = 30;

/** The ledger's permanent name: by convention its address, and failing that the office's name. */
function originFor({ name, url }: Office): string {
  const fromAddress = url && !isPrivateAddress(url) && url.replace(/^https?:\/\/|\/$/g, "");
  return fromAddress && /^[^+]{1,200}$/.test(fromAddress) ? fromAddress : slugOf(name) || "draws";
}

function makeLedger(dir: string, office: Office): string {
  const { token } = createLedger(dir, originFor(office));
  const ledger = Ledger.open(dir);
  try {
    changeSettings(ledger, office);
  } finally {
    ledger.close();
  }
  return token;
}

export function setupApp({ dir, code, url, now, onReady }: Setup): Express {
  let made: { page: Page; at: number } | null = null;
  const frameOf = (request: Request): Frame => ({ origin: "Allot", root: rootOf(request) });
  const isCode = (offered: unknown): boolean => typeof offered === "string" && sha256(offered) === sha256(code);
  const show = (response: Response, { status, html }: Page): void => void response.status(status).send(html);

  const app = express().disable("x-powered-by").disable("etag");
  app.use(bodyDeadline(TIMEOUTS.body), securityHeaders(), (request, response, next) => {
    response.set("Cache-Control", "no-store");
    const file = request.path.endsWith(".css") && fileAt(request.path);
    if (file) response.type("css").send(Buffer.concat([...(file.body() as Iterable<Uint8Array>)]));
    else next();
  });
  app.get("/console/console.css", (_request, response) => void response.type("css").send(CONSOLE_CSS));

  app.get("/setup", (request, response, next) => {
    if (made || !isCode(request.query.code)) return next();
    show(response, setupPage(frameOf(request), code, { values: { timeZone: ownZone() }, errors: {} }));
  });
  app.post("/setup", async (request, response, next) => {
    requireOwnOrigin(request, url);
    const values = Object.fromEntries(
      new URLSearchParams(Buffer.from(await readBody(request, BYTES.anonymous)).toString()),
    );
    if (!isCode(values.code)) return next();
    if (made) return now() - made.at <= REPEAT_SECONDS ? show(response, made.page) : next();
    const office = officeFrom(values);
    if ("errors" in office) return show(response, setupPage(frameOf(request), code, { values, errors: office.errors }));
    const token = makeLedger(dir, office);
    made = { page: tokenPage(frameOf(request), { name: office.name, token, dir: resolve(dir) }), at: now() };
    onReady();
    show(response, made.page);
  });

  app.use((request, response) => {
    if (made) response.redirect(303, `${rootOf(request)}console/`);
    else show(response, wrongLinkPage(frameOf(request)));
  });
  const answerError: ErrorRequestHandler = (error, _request, response, _next) => {
    const { status, message } = failureOf(error);
    response.status(status).type("text").send(message);
  };
  return app.use(answerError);
}
