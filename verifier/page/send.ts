import { canonicalJson } from "../../shared/record/json.ts";
import { isObject } from "../../shared/shapes.ts";
import { unixSeconds } from "../../shared/time.ts";
import { element, onSubmit, say, type Tone } from "./dom.ts";
import type { Reviewed } from "./worker/tasks.ts";

/** Getting a reveal to the official: by the ledger's own server if this page came from it, and otherwise by hand. */

const PATIENCE_MS = 30_000;

async function call(path: string, init: RequestInit = {}): Promise<{ ok: boolean; body: Record<string, unknown> }> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const response = await fetch(`api/v1/draws/${path}`, { ...init, signal, mode: "same-origin", credentials: "omit" });
  const body: unknown = await response.json();
  return { ok: response.ok, body: isObject(body) ? body : {} };
}

/** A static copy of the site, or another ledger's server, is never sent the secret. */
async function isLedgersServer({ reveal, spent }: Reviewed): Promise<boolean> {
  if (!/^https?:$/.test(location.protocol)) return false;
  const answer = await call(reveal.draw).catch(() => null);
  return answer?.body.announcement === spent.revealedFor;
}

async function send({ reveal, announcement: { drand, deadline } }: Reviewed): Promise<[Tone, string]> {
  if (drand && Date.now() / 1000 >= unixSeconds(deadline)) {
    return ["bad", `Reveals closed at ${deadline}, so yours was not sent. Do not send it in any other way.`];
  }
  const request = { method: "POST", headers: { "content-type": "application/json" }, body: canonicalJson(reveal) };
  const answer = await call(`${reveal.draw}/reveals`, request).catch(() => null);
  if (!answer)
    return ["doubt", "The site gave no clear answer. It is safe to try again, or to send the official the file."];
  if (answer.ok) return ["good", "The site has accepted your reveal. The draw's page should now show it."];
  return ["bad", `The site refused your reveal. ${answer.body.detail ?? answer.body.title ?? "It gave no reason."}`];
}

export function sendingParts(reviewed: Reviewed): HTMLElement {
  const { drand, deadline } = reviewed.announcement;
  const when = drand ? `, to arrive before ${deadline}` : "";
  const parts = element("div", {}, [
    element("p", {}, [`Download or copy the reveal, and send it to the official${when}.`]),
  ]);

  const outcome = element("p", { role: "status", "aria-label": "Delivery" });
  const form = element("form", {}, [
    element("p", {}, [`This site keeps the draw's ledger, and can take your reveal now${when}.`]),
    element("p", {}, [element("button", { class: "main" }, ["Send the reveal"])]),
    outcome,
  ]);
  onSubmit(form, async () => {
    say(outcome, "plain", "Sending…");
    say(outcome, ...(await send(reviewed)));
  });
  isLedgersServer(reviewed).then((isServer) => isServer && parts.replaceChildren(form));
  return parts;
}
