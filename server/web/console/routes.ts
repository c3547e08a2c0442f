import { type ErrorRequestHandler, Router } from "express";
import { KIND_NAMES } from "../../kinds/registry.ts";
import type { WebContext } from "../context.ts";
import { readBody } from "../guards/bodies.ts";
import type { Gate } from "../guards/official.ts";
import { requireOwnOrigin } from "../guards/origin.ts";
import { failureOf } from "../http-error.ts";
import { BYTES } from "../limits.ts";
import { draftRoutes } from "./draft/routes.ts";
import { newDraftId } from "./draft/store.ts";
import { peopleRoutes } from "./draw/people-routes.ts";
import { drawRoutes } from "./draw/routes.ts";
import { officeRoutes } from "./office/routes.ts";
import { frameOf, show, withinConsole } from "./respond.ts";
import { CONSOLE_JS } from "./script.ts";
import { signInPage } from "./sign-in.tsx";
import { startPage } from "./start-page.tsx";
import { CONSOLE_CSS } from "./style.ts";

/** The official's pages, under `/console`. They are plain forms, and need no script. */
export function consoleRoutes(context: WebContext, gate: Gate): Router {
  const { sessions } = context;
  const router = Router({ caseSensitive: true, strict: true });

  router.get("/console.css", (_request, response) => void response.type("css").send(CONSOLE_CSS));
  router.get("/console.js", (_request, response) => void response.type("js").send(CONSOLE_JS));
  router
    .route("/sign-in")
    .get((request, response) =>
      show(response, signInPage(frameOf(context, request), { next: withinConsole(request.query.next) })),
    )
    .post(async (request, response) => {
      requireOwnOrigin(request, context.baseUrl);
      const fields = new URLSearchParams(Buffer.from(await readBody(request, BYTES.anonymous)).toString());
      const next = withinConsole(fields.get("next"));
      if (!(await gate.isToken(request, response, fields.get("token") ?? ""))) {
        const error = "That is not this ledger's token. It may have been replaced, or not copied whole.";
        return show(response, signInPage(frameOf(context, request), { next, error }));
      }
      sessions.open(request, response);
      show(response, { goTo: next });
    });
  router.post("/sign-out", (request, response) => {
    requireOwnOrigin(request, context.baseUrl);
    sessions.close(request, response);
    show(response, { goTo: "sign-in" });
  });

  const askToSignIn: ErrorRequestHandler = (error, request, response, next) => {
    if (failureOf(error).status !== 401) return next(error);
    const page = withinConsole(request.path.slice(1));
    if (request.method !== "POST") return show(response, { goTo: page ? `sign-in?next=${page}` : "sign-in" });
    show(response, signInPage(frameOf(context, request), { next: "", hasUnsentForm: true }));
  };
  router.use(gate.officialOnly, askToSignIn);

  router.get("/", (request, response) => {
    const lacksSlash = /^\/console(\?|$)/.test(request.originalUrl);
    show(response, lacksSlash ? { goTo: "" } : startPage(frameOf(context, request), context));
  });
  router.get("/new", (request, response) => {
    const kind = KIND_NAMES.find((name) => name === request.query.kind) ?? "apportionment";
    show(response, { goTo: `drafts/${newDraftId()}/table?kind=${kind}` });
  });

  return router.use(draftRoutes(context), drawRoutes(context), peopleRoutes(context), officeRoutes(context));
}
