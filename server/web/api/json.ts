import { MAX_ROWS } from "../../../shared/lottery/kind.ts";
import { grouped } from "../../../shared/text.ts";
import { HttpError } from "../http-error.ts";

/** A request's own values nest four deep. */
const MAX_DEPTH = 8;
/** The largest problem has this many objects, and four values for each. */
const MAX_CONTAINERS = MAX_ROWS + 1_000;
const MAX_VALUES = 4 * MAX_CONTAINERS;
/** A request's largest object, a drand chain's description, has about ten. */
const MAX_FIELDS = 32;

const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,:[]{}');

/** Parsed, a few bytes of JSON can take twenty times their size in memory, so the shape is measured first. */
function requireModestShape(bytes: Uint8Array): void {
  const refuse = (what: string): never => {
    throw new HttpError(400, "too-complex", `The JSON ${what}. No request needs that.`);
  };
  /** For each list or object that is open, the fields that it has so far. */
  const fields: number[] = [];
  let [containers, values] = [0, 0];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      for (at++; at < bytes.length && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      if (fields.push(0) > MAX_DEPTH) refuse(`is nested more than ${MAX_DEPTH} deep`);
      if (++containers > MAX_CONTAINERS) refuse(`has more than ${grouped(MAX_CONTAINERS)} lists and objects`);
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
      fields.pop();
    } else if (byte === COLON) {
      fields.push((fields.pop() ?? 0) + 1);
      if ((fields.at(-1) as number) > MAX_FIELDS) refuse(`has an object of more than ${MAX_FIELDS} fields`);
    } else if (byte === COMMA && ++values > MAX_VALUES) refuse(`has more than ${grouped(MAX_VALUES)} values`);
  }
}

/** A request's body. An empty one is an object with no fields. */
export function parseJsonBody(bytes: Uint8Array): unknown {
  if (bytes.length === 0) return {};
  requireModestShape(bytes);
  try {
    return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
  } catch {
    // The parser's own words quote the text, which may be a secret.
    throw new HttpError(400, "not-json", "The request's body is not JSON in UTF-8.");
  }
}
