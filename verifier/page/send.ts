import { canonicalJson } from "../../shared/record/json.ts";
import { unixSeconds } from "../../shared/time.ts";
import type { Tone } from "../wording/plain.ts";
import { askSite, refusalOf } from "./site.ts";
import type { Prepared } from "./worker/tasks.ts";

/** Getting a reveal to the office, where this page came from the ledger's own server. */

/** A static copy of the site, or another ledger's server, is never sent the secret. */
export async function isLedgersServer({ reveal, spent }: Prepared): Promise<boolean> {
  const answer = await askSite(`api/v1/draws/${reveal.draw}`);
  return answer?.body.announcement === spent.revealedFor;
}

export async function sendReveal({ reveal, announcement: { drand, deadline } }: Prepared): Promise<[Tone, string]> {
  if (drand && Date.now() / 1000 >= unixSeconds(deadline)) {
    return ["bad", "Reveals have closed, so yours was not sent. Do not send it in any other way."];
  }
  const answer = await askSite(`api/v1/draws/${reveal.draw}/reveals`, canonicalJson(reveal));
  if (!answer)
    return ["warning", "The site gave no clear answer. It is safe to try again, or to send the office the file."];
  if (answer.ok) return ["good", "The office has your secret. You have nothing more to do."];
  return ["bad", `The site refused your reveal. ${refusalOf(answer)}`];
}
