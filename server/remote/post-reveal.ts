import type { RevealMessage } from "../../shared/record/entries.ts";
import { canonicalJson } from "../../shared/record/json.ts";
import { isObject } from "../../shared/shapes.ts";
import { quote } from "../../shared/text.ts";
import { NetworkError, requestText } from "../../verifier/http/request.ts";
import { parseAddress, REQUEST_MS } from "../../verifier/http/site.ts";

/** Handing a reveal to the site that its transcript came from. */

export interface Delivery {
  /** A `static` site takes no reveals, which is no fault. */
  readonly state: "logged" | "static" | "failed";
  readonly message: string;
}

function fieldsOf(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    return isObject(value) ? value : {};
  } catch {
    return {};
  }
}

/** `scope` is that of the transcript at `source`, which settles whether the address is a root or a draw's page. */
export async function postReveal(
  source: string,
  scope: "draw" | "ledger" | null,
  reveal: RevealMessage,
): Promise<Delivery> {
  const { folder, page } = parseAddress(source);
  const root = scope === "ledger" ? folder : page?.root;
  if (!root) return { state: "static", message: "That address is a file, with no site to take reveals." };
  const url = `${root}/api/v1/draws/${reveal.draw}/reveals`;
  try {
    const post = { type: "application/json", body: canonicalJson(reveal) };
    const { status, type, text } = await requestText(url, REQUEST_MS, { post });
    const fields = fieldsOf(text);
    // A static host may answer 200 to anything, so only the API's own reply counts.
    if (status < 300 && fields.draw === reveal.draw) {
      const when = fields.alreadyLogged ? "had already logged" : "has logged";
      return { state: "logged", message: `${root}/ says that it ${when} your reveal.` };
    }
    if (type === "application/problem+json") {
      return {
        state: "failed",
        message: `The site refused it (HTTP ${status}): ${quote(fields.detail ?? fields.title)}`,
      };
    }
    if (status >= 300 && status < 400) {
      return { state: "failed", message: `${url} redirects, and a secret is sent only to the address that you give.` };
    }
    return status === 429 || (status >= 500 && status !== 501)
      ? { state: "failed", message: `${url} answered HTTP ${status}.` }
      : { state: "static", message: `${root}/ serves files only, and takes no reveals.` };
  } catch (error) {
    if (error instanceof NetworkError) return { state: "failed", message: `Sending to ${url} failed: ${error.why}.` };
    throw error;
  }
}
