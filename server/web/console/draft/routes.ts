import { type Request, Router } from "express";
import type { WebContext } from "../../context.ts";
import { rootOf } from "../../errors.tsx";
import { readForm, removeUploads } from "../form.ts";
import { frameOf, show } from "../respond.ts";
import { discardPage } from "../start-page.tsx";
import { lastingRules, rulesFileOf } from "./rules-file.ts";
import { DRAFT_ID, Drafts, STEPS } from "./store.ts";
import type { StepRequest } from "./visit.ts";

/** The steps of a draft. Reading a table can be slow, so a worker makes their pages. */
export function draftRoutes(context: WebContext): Router {
  const { ledger, queues } = context;
  const router = Router({ caseSensitive: true, strict: true });
  const drafts = new Drafts(ledger.dir);

  router.param("draft", (_request, _response, next, id: string) => next(DRAFT_ID.test(id) ? undefined : "route"));
  router
    .route("/drafts/:draft/discard")
    .get((request, response) => {
      const draft = drafts.find(request.params.draft);
      show(response, draft ? discardPage(frameOf(context, request), ledger, draft) : { goTo: "" });
    })
    .post(async (request, response) => {
      await queues.drafts.run("discardDraft", request.params.draft);
      show(response, { goTo: "" });
    });

  router.get("/drafts/:draft/rules.json", (request, response) => {
    const draft = drafts.find(request.params.draft);
    if (!draft) return show(response, { goTo: `drafts/${request.params.draft}/rules` });
    response.attachment("rules.json").send(rulesFileOf(lastingRules(draft)));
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
        const takesFiles = step === "table" || step === "rules";
        const form = await readForm(request, takesFiles ? () => drafts.temporaryPath() : undefined);
        const screen = queues.drafts.run("takeStep", { ...stepOf(request), form });
        show(response, await screen.finally(() => removeUploads(form)));
      });
  }
  return router;
}
