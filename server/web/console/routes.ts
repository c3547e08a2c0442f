import { type ErrorRequestHandler, type Request, type Response, Router } from "express";
import { parseReveal } from "../../draws/accept.ts";
import { statusOfDraw } from "../../draws/status.ts";
import { Refusal } from "../../faults.ts";
import type { WebContext } from "../context.ts";
import { rootOf } from "../errors.tsx";
import { readBody } from "../guards/bodies.ts";
import type { Gate } from "../guards/official.ts";
import { requireOwnOrigin } from "../guards/origin.ts";
import { failureOf } from "../http-error.ts";
import { BYTES } from "../limits.ts";
import type { StepRequest } from "./draft/steps.ts";
import { DRAFT_ID, Drafts, newDraftId, STEPS } from "./draft/store.ts";
import { cancelPage, drawPage } from "./draw-page.tsx";
import { type Form, fieldOf, readForm } from "./form.ts";
import type { FormState, Frame, Screen } from "./parts.tsx";
import { takeEach } from "./pasted.ts";
import { plain } from "./plain.ts";
import { signInPage } from "./sign-in.tsx";
import { discardPage, startPage } from "./start-page.tsx";
import { CONSOLE_CSS } from "./style.ts";

const UNTOUCHED: FormState = { values: {}, errors: {} };

/** Where signing in may lead: a page of the console, and nowhere else. */
function withinConsole(path: unknown): string {
  return typeof path === "string" && /^(draws|drafts)(\/[a-z0-9-]+)+$/.test(path) ? path : "";
}

function show(response: Response, screen: Screen): void {
  if ("goTo" in screen) response.redirect(303, `${rootOf(response.req)}console/${screen.goTo}`);
  else response.status(screen.status).send(screen.html);
}

/** The official's pages, under `/console`. They are plain forms, and need no script. */
export function consoleRoutes(context: WebContext, gate: Gate): Router {
  const { ledger, queues, sessions } = context;
  const router = Router({ caseSensitive: true, strict: true });
  const drafts = new Drafts(ledger.dir);
  const frameOf = (request: Request): Frame => ({ origin: ledger.key.name, root: rootOf(request) });

  router.get("/console.css", (_request, response) => void response.type("css").send(CONSOLE_CSS));
  router
    .route("/sign-in")
    .get((request, response) =>
      show(response, signInPage(frameOf(request), { next: withinConsole(request.query.next) })),
    )
    .post(async (request, response) => {
      requireOwnOrigin(request, context.baseUrl);
      const fields = new URLSearchParams(Buffer.from(await readBody(request, BYTES.anonymous)).toString());
      const next = withinConsole(fields.get("next"));
      if (!(await gate.isToken(request, response, fields.get("token") ?? ""))) {
        const error = "That is not this ledger's token. It may have been replaced, or not copied whole.";
        return show(response, signInPage(frameOf(request), { next, error }));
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
    if (request.method === "POST") show(response, signInPage(frameOf(request), { next: "", hasUnsentForm: true }));
    else show(response, { goTo: page ? `sign-in?next=${page}` : "sign-in" });
  };
  router.use(gate.officialOnly, askToSignIn);

  router.get("/", (request, response) => {
    show(response, /^\/console(\?|$)/.test(request.originalUrl) ? { goTo: "" } : startPage(frameOf(request), context));
  });
  router.get("/new", (request, response) => {
    const kind = request.query.kind === "ranking" ? "ranking" : "apportionment";
    show(response, { goTo: `drafts/${newDraftId()}/table?kind=${kind}` });
  });

  router.param("draft", (_request, _response, next, id: string) => next(DRAFT_ID.test(id) ? undefined : "route"));
  router
    .route("/drafts/:draft/discard")
    .get((request, response) => {
      const draft = drafts.find(request.params.draft);
      show(response, draft ? discardPage(frameOf(request), draft) : { goTo: "" });
    })
    .post(async (request, response) => {
      await queues.drafts.run("discardDraft", request.params.draft);
      show(response, { goTo: "" });
    });
  for (const step of STEPS) {
    const stepOf = (request: Request): StepRequest => ({
      id: request.params.draft as string,
      step,
      root: rootOf(request),
      query: request.url.split("?")[1] ?? "",
    });
    router
      .route(`/drafts/:draft/${step}`)
      .get(async (request, response) => show(response, await queues.drafts.run("showStep", stepOf(request))))
      .post(async (request, response) => {
        const form = await readForm(request, step === "table" ? drafts.incomingPath() : undefined);
        show(response, await queues.drafts.run("takeStep", { ...stepOf(request), form }));
      });
  }

  async function logReveals(id: string, form: Form): Promise<FormState> {
    const { errors, pasted } = await takeEach(form, "reveal", async (value) => {
      const reveal = parseReveal(value);
      if (reveal.draw !== id) throw new Refusal("wrong-draw", `This reveal is for another draw, "${reveal.draw}".`);
      await queues.entries.run("acceptReveal", reveal);
    });
    void context.scheduler.wake();
    const isEmpty = form.smallFiles.length === 0 && fieldOf(form, "pasted").trim() === "";
    return { values: { pasted }, errors: isEmpty ? { files: "Choose a file, or paste a reveal." } : errors };
  }

  /** Runs a write that rests on one field. A refusal goes beside that field. */
  async function withField(form: Form, name: string, write: (typed: string) => Promise<unknown>): Promise<FormState> {
    const typed = fieldOf(form, name);
    try {
      await write(typed);
      return UNTOUCHED;
    } catch (error) {
      return { values: { [name]: typed }, errors: { [name]: plain(failureOf(error).message) } };
    }
  }
  const hasErrors = ({ errors }: FormState): boolean => Object.keys(errors).length > 0;

  router
    .route("/draws/:id")
    .get((request, response) => {
      show(response, drawPage(frameOf(request), context, request.params.id, UNTOUCHED, String(request.query.done)));
    })
    .post(async (request, response) => {
      const id = ledger.draw(request.params.id).announcement.draw;
      const form = await readForm(request);
      const isReveal = fieldOf(form, "do") === "reveal";
      const state = isReveal
        ? await logReveals(id, form)
        : await withField(form, "drandSignature", (signature) => queues.results.run("completeDraw", { id, signature }));
      const goTo = `draws/${id}${isReveal ? "?done=revealed" : ""}`;
      show(response, hasErrors(state) ? drawPage(frameOf(request), context, id, state) : { goTo });
    });

  router
    .route("/draws/:id/cancel")
    .get((request, response) => {
      const draw = statusOfDraw(ledger.draw(request.params.id), context.now());
      show(
        response,
        draw.status === "open" ? cancelPage(frameOf(request), draw, UNTOUCHED) : { goTo: `draws/${draw.id}` },
      );
    })
    .post(async (request, response) => {
      const draw = statusOfDraw(ledger.draw(request.params.id), context.now());
      const state = await withField(await readForm(request), "reason", (typed) => {
        const reason = typed.replace(/\s+/g, " ").trim(); // The record takes one line.
        if (reason === "") throw new Refusal("no-reason", "Give the reason.");
        return queues.entries.run("cancelDraw", { id: draw.id, reason });
      });
      show(response, hasErrors(state) ? cancelPage(frameOf(request), draw, state) : { goTo: `draws/${draw.id}` });
    });

  return router;
}
