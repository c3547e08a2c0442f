import { type RequestHandler, Router } from "express";
import { formatTime } from "../../../../shared/time.ts";
import type { WebContext } from "../../context.ts";
import { sendMade } from "../downloads.ts";
import { fieldOf, readForm, valuesOf } from "../form.ts";
import { hasErrors, UNTOUCHED } from "../parts.tsx";
import { frameOf, show, withinConsole } from "../respond.ts";
import { isPrivateAddress } from "./address.ts";
import { addressPage } from "./address-page.tsx";
import { addressFrom, NOT_AN_ADDRESS, OFFICE_FIELDS, officeFrom } from "./fields.tsx";
import { settingsPage } from "./settings-page.tsx";
import { WITNESS_FIELDS } from "./witnesses.tsx";

/** Goes before a route whose answer carries the site's address to the public. */
export function needsPublicAddress(context: WebContext): RequestHandler {
  return (request, response, next) => {
    if (!isPrivateAddress(context.baseUrl) || "rehearsal" in request.query) return next();
    const path = request.path.slice(1);
    const back = withinConsole(path.replace(/\/?[^/]+$/, "")) || "settings";
    const onward = { back, rehearsal: `${path}?rehearsal` };
    show(response, addressPage(frameOf(context, request), context.baseUrl, onward, UNTOUCHED));
  };
}

/** Settings, witnesses, the backup and the site's zip. */
export function officeRoutes(context: WebContext): Router {
  const { queues } = context;
  const router = Router({ caseSensitive: true, strict: true });

  router
    .route("/settings")
    .get((request, response) => {
      show(response, settingsPage(frameOf(context, request), context, UNTOUCHED, "done" in request.query));
    })
    .post(async (request, response) => {
      const values = valuesOf(await readForm(request), OFFICE_FIELDS);
      const office = officeFrom(values);
      if ("errors" in office) {
        return show(response, settingsPage(frameOf(context, request), context, { values, ...office }));
      }
      await queues.entries.run("saveSettings", office);
      show(response, { goTo: "settings?done" });
    });

  router.post("/witnesses", async (request, response) => {
    const form = await readForm(request);
    const state = { values: valuesOf(form, WITNESS_FIELDS), errors: await queues.results.run("takeWitness", form) };
    show(response, hasErrors(state) ? settingsPage(frameOf(context, request), context, state) : { goTo: "settings" });
  });

  router
    .route("/address")
    .get((request, response) => {
      const onward = { back: withinConsole(request.query.next) };
      show(response, addressPage(frameOf(context, request), context.baseUrl, onward, UNTOUCHED));
    })
    .post(async (request, response) => {
      const form = await readForm(request);
      const [back, url] = [withinConsole(fieldOf(form, "next")), addressFrom(fieldOf(form, "url"))];
      if (url === null) {
        const state = { values: valuesOf(form, ["url"]), errors: { url: NOT_AN_ADDRESS } };
        return show(response, addressPage(frameOf(context, request), context.baseUrl, { back }, state));
      }
      await queues.entries.run("saveSettings", { url });
      show(response, { goTo: url === context.baseUrl ? `${back}?done=address` : "settings" });
    });

  const today = (): string => formatTime(context.now()).slice(0, 10);
  router.get("/backup", (_request, response) =>
    sendMade(context, response, `allot-${today()}.backup`, (path) => queues.largePages.run("writeBackup", path)),
  );
  router.get(["/site.zip", "/draws/:id/site.zip"], needsPublicAddress(context), (_request, response) =>
    sendMade(context, response, `site-${today()}.zip`, (path) => queues.largePages.run("writeSiteZip", path)),
  );

  return router;
}
