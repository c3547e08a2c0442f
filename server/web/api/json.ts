import { CannotCheck } from "../../../shared/faults.ts";
import { requireModestJson } from "../../../shared/record/json-limits.ts";
import { HttpError } from "../http-error.ts";

/** A request's body. An empty one is an object with no fields. */
export function parseJsonBody(bytes: Uint8Array): unknown {
  if (bytes.length === 0) return {};
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    requireModestJson(text);
    return JSON.parse(text);
  } catch (error) {
    if (error instanceof CannotCheck)
      throw new HttpError(400, "too-complex", `${error.message} No request needs that.`);
    // The parser's own words quote the text, which may be a secret.
    throw new HttpError(400, "not-json", "The request's body is not JSON in UTF-8.");
  }
}
