import { type Request, type Response, Router } from "express";
import { statusOfDraw } from "../../../draws/status.ts";
import { LETTERS_POLICY, letterText } from "../../../receipts/letters.tsx";
import { momentOf } from "../../../time/zones.ts";
import type { WebContext } from "../../context.ts";
import { failureOf } from "../../http-error.ts";
import { Checklists } from "../checklists.ts";
import { sendMade } from "../downloads.ts";
import { Drafts } from "../draft/store.ts";
import { fieldOf, readForm, valuesOf } from "../form.ts";
import { officeZone, withOfficeTimes } from "../office/office.ts";
import { needsPublicAddress } from "../office/routes.ts";
import type { Errors, FormState } from "../parts.tsx";
import { frameOf, show } from "../respond.ts";
import { inLabels } from "../words.ts";
import { erasePage } from "./erase-page.tsx";
import { LETTER_FORM, lettersPage } from "./letters-page.tsx";

/** An announced draw's list and the people on it: receipts, letters, correcting and erasing. */
export function peopleRoutes(context: WebContext): Router {
  const { ledger, queues } = context;
  const router = Router({ caseSensitive: true, strict: true });
  const checklists = new Checklists(ledger.dir);
  const drawOf = (request: Request) => statusOfDraw(ledger.draw(request.params.id as string), context.now());

  router.get("/draws/:id/receipts.csv", needsPublicAddress(context), (request, response) => {
    const { id, ended } = drawOf(request);
    const name = `${id}-${ended ? "results" : "receipts"}.csv`;
    return sendMade(context, response, name, (path) => queues.largePages.run("writeReceipts", { id, path }));
  });
  router.get("/draws/:id/register.csv", (request, response) => {
    const { id } = drawOf(request);
    const name = `${id}-register.csv`;
    return sendMade(context, response, name, (path) => queues.largePages.run("writeRegister", { id, path }));
  });

  function showLetters(request: Request, response: Response, form: FormState): void {
    const { id, ended } = drawOf(request);
    const standardText = letterText(ledger, ledger.draw(id));
    const letters = { id, isDrawn: ended !== null, zone: officeZone(ledger), standardText };
    show(response, lettersPage(frameOf(context, request), letters, form));
  }

  router
    .route("/draws/:id/letters")
    .get(needsPublicAddress(context), (request, response) => {
      const { id, status } = drawOf(request);
      const { contact = "", by = "", [status]: text = "" } = checklists.of(id).letters;
      showLetters(request, response, { values: { contact, by, text }, errors: {} });
    })
    .post(async (request, response) => {
      const { id, status } = drawOf(request);
      const form = await readForm(request);
      const values = valuesOf(form, LETTER_FORM);
      const { contact = "", by = "", numbers = "" } = values;
      const text = fieldOf(form, "text").replaceAll("\r\n", "\n");
      checklists.change(id, { letters: { ...checklists.of(id).letters, contact, by, [status]: text } });
      let field = "by";
      try {
        const job = {
          id,
          by: by ? momentOf(by, officeZone(ledger)) : undefined,
          contact: contact.trim() || undefined,
          text: text.trim() ? text : undefined,
          numbers: numbers.split(",").flatMap((number) => number.trim() || []),
        };
        field = "text";
        const name = fieldOf(form, "go") === "download" ? `${id}-letters.html` : null;
        await sendMade(context, response, name, async (path) => {
          await queues.largePages.run("writeLetters", { ...job, path });
          response.set("Content-Security-Policy", `${LETTERS_POLICY}; frame-ancestors 'none'`);
        });
      } catch (error) {
        const { status: httpStatus, code, words } = failureOf(error);
        if (httpStatus >= 500) throw error;
        const named = words.find((part) => typeof part !== "string" && LETTER_FORM.includes(part.option));
        const wrong = code === "unknown-number" ? "numbers" : typeof named === "object" ? named.option : field;
        showLetters(request, response, {
          values,
          errors: { [wrong]: withOfficeTimes(context.ledger, inLabels(words)) },
        });
      }
    });

  router.get("/draws/:id/correct", async (request, response) => {
    show(response, { goTo: `drafts/${await queues.drafts.run("startCorrection", drawOf(request).id)}/table` });
  });

  function showErase(request: Request, response: Response, errors: Errors): void {
    const draw = drawOf(request);
    const others = new Drafts(ledger.dir).all().filter(({ corrects, fileName }) => fileName && corrects !== draw.id);
    show(response, erasePage(frameOf(context, request), draw, others.length, errors));
  }

  router
    .route("/draws/:id/erase")
    .get((request, response) => showErase(request, response, {}))
    .post(async (request, response) => {
      const { id } = drawOf(request);
      if (fieldOf(await readForm(request), "confirm") !== "yes") {
        return showErase(request, response, { confirm: "Tick the box to confirm." });
      }
      await queues.drafts.run("erasePeople", id);
      show(response, { goTo: `draws/${id}?done=erased` });
    });

  return router;
}
