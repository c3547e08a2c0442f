import { canonicalJson } from "../../shared/record/json.ts";
import { requireModestJson } from "../../shared/record/json-limits.ts";
import { isObject } from "../../shared/shapes.ts";
import { stop } from "./table-error.ts";

/** A problem document as FILE. It is taken as it stands, or refused. */

function keysIn(json: string): number {
  let keys = 0;
  for (const [, colon] of json.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"\s*(:?)/g)) if (colon) keys++;
  return keys;
}

/** However it is laid out, and with its keys in canonical order. */
export function parseDocument(text: string): unknown {
  requireModestJson(text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    stop("bad-document", `The file starts like a problem document, but is not JSON: ${(error as Error).message}.`);
  }
  if (!isObject(value) || value.kind === undefined) {
    stop("bad-document", 'The file is JSON, but not a problem document, which is an object with a "kind".');
  }
  const canonical = canonicalJson(value);
  if (canonical === text.trim()) return value;
  if (keysIn(canonical) !== keysIn(text)) stop("bad-document", "The document gives one field twice. Remove one.");
  return JSON.parse(canonical);
}
