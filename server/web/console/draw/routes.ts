import { Router } from "express";
import { formatTime } from "../../../../shared/time.ts";
import { parseReveal } from "../../../draws/accept.ts";
import { statusOfDraw } from "../../../draws/status.ts";
import { Refusal } from "../../../faults.ts";
import type { WebContext } from "../../context.ts";
import { rootOf } from "../../errors.tsx";
import { failureOf } from "../../http-error.ts";
import { Checklists } from "../checklists.ts";
import { rulesFileOf } from "../draft/rules-file.ts";
import { type Form, fieldOf, readForm } from "../form.ts";
import { withOfficeTimes } from "../office/office.ts";
import { needsPublicAddress } from "../office/routes.ts";
import { type FormState, hasErrors, UNTOUCHED } from "../parts.tsx";
import { takeEach } from "../pasted.ts";
import { frameOf, show } from "../respond.ts";
import { inLabels } from "../words.ts";
import { cancelPage } from "./cancel-page.tsx";
import { drawPage } from "./page.tsx";

/** The pages of an announced draw. */
export function drawRoutes(context: WebContext): Router {
  const { ledger, queues } = context;
  const router = Router({ caseSensitive: true, strict: true });

  async function logReveals(id: string, form: Form): Promise<FormState> {
    const { errors, pasted } = await takeEach(form, "reveal", async (value) => {
      const reveal = parseReveal(value);
      if (reveal.draw !== id) throw new Refusal("wrong-draw", `This reveal is for another draw, "${reveal.draw}".`);
      await queues.entries.run("acceptReveal", reveal);
    });
    void context.scheduler.wake();
    for (const [field, message] of Object.entries(errors)) errors[field] = withOfficeTimes(context.ledger, message);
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
      const message = withOfficeTimes(context.ledger, inLabels(failureOf(error).words));
      return { values: { [name]: typed }, errors: { [name]: message } };
    }
  }

  router
    .route("/draws/:id")
    .get((request, response) => {
      show(
        response,
        drawPage(frameOf(context, request), context, request.params.id, UNTOUCHED, String(request.query.done)),
      );
    })
    .post(async (request, response) => {
      const id = ledger.draw(request.params.id).announcement.draw;
      const form = await readForm(request);
      const isReveal = fieldOf(form, "do") === "reveal";
      const state = isReveal
        ? await logReveals(id, form)
        : await withField(form, "drandSignature", (signature) => queues.results.run("completeDraw", { id, signature }));
      const goTo = `draws/${id}${isReveal ? "?done=revealed" : ""}`;
      show(response, hasErrors(state) ? drawPage(frameOf(context, request), context, id, state) : { goTo });
    });

  router
    .route("/draws/:id/cancel")
    .get((request, response) => {
      const draw = statusOfDraw(ledger.draw(request.params.id), context.now());
      show(
        response,
        draw.status === "open" ? cancelPage(frameOf(context, request), draw, UNTOUCHED) : { goTo: `draws/${draw.id}` },
      );
    })
    .post(async (request, response) => {
      const draw = statusOfDraw(ledger.draw(request.params.id), context.now());
      const state = await withField(await readForm(request), "reason", (typed) => {
        const reason = typed.replace(/\s+/g, " ").trim(); // The record takes one line.
        if (reason === "") throw new Refusal("no-reason", "Give the reason.");
        return queues.entries.run("cancelDraw", { id: draw.id, reason });
      });
      show(
        response,
        hasErrors(state) ? cancelPage(frameOf(context, request), draw, state) : { goTo: `draws/${draw.id}` },
      );
    });

  router.post("/draws/:id/tasks", async (request, response) => {
    const id = ledger.draw(request.params.id).announcement.draw;
    const form = await readForm(request);
    const task = fieldOf(form, "tick") || fieldOf(form, "untick");
    const time = fieldOf(form, "tick") ? formatTime(context.now()) : null;
    if (/^[a-z-]{1,32}$/.test(task)) new Checklists(ledger.dir).tick(id, task, time);
    show(response, { goTo: `draws/${id}#tasks` });
  });

  router.get("/draws/:id/rules.json", (request, response) => {
    const id = ledger.draw(request.params.id).announcement.draw;
    response.attachment(`${id}-rules.json`).send(rulesFileOf(new Checklists(ledger.dir).of(id).rules));
  });

  for (const printable of ["notice", "certificate"]) {
    router.route(`/draws/:id/${printable}`).get(needsPublicAddress(context), (request, response) => {
      const id = ledger.draw(request.params.id).announcement.draw;
      response.redirect(303, `${rootOf(request)}draws/${id}/${printable}/`);
    });
  }

  return router;
}
