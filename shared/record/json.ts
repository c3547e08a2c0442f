import { CannotCheck } from "../faults.ts";
import { grouped } from "../text.ts";

/** Canonical JSON (RFC 8785): no spaces, keys in UTF-16 order, strings and numbers as JavaScript prints them. */

/** The protocol's own values nest four deep. */
const MAX_DEPTH = 32;
/**
 * Every valid problem is within these: the largest placement has 6,100,005 objects and lists, and the largest panel
 * about 16,000,000 values. A text within them can still take gigabytes.
 */
const MAX_CONTAINERS = 6_500_000;
const MAX_VALUES = 17_000_000;
const MAX_FIELDS = 1_000;
/** A text up to this long is harmless whatever it holds. */
const SHORT = 65_536;

function tooDeep(): CannotCheck {
  return new CannotCheck("too-deep", `The JSON is nested more than ${MAX_DEPTH} deep.`);
}

function tooMany(limit: number, what: string): CannotCheck {
  return new CannotCheck("too-large", `The JSON has more than ${grouped(limit)} ${what}.`);
}

/** Counts what `JSON.parse` would build, before it does: `[{},{},…]` takes twenty times its length in memory. */
export function requireModestJson(text: string): void {
  if (text.length <= SHORT) return;
  const fields = new Int32Array(MAX_DEPTH + 1);
  let [depth, containers, values] = [0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') {
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === "\\") at++;
    } else if (character === ",") {
      if (++values > MAX_VALUES) throw tooMany(MAX_VALUES, "values");
    } else if (character === ":") {
      fields[depth] = (fields[depth] as number) + 1;
      if ((fields[depth] as number) > MAX_FIELDS) throw tooMany(MAX_FIELDS, "fields in one object");
    } else if (character === "{" || character === "[") {
      if (++depth > MAX_DEPTH) throw tooDeep();
      if (++containers > MAX_CONTAINERS) throw tooMany(MAX_CONTAINERS, "objects and lists");
      fields[depth] = 0;
    } else if ((character === "}" || character === "]") && --depth <= 0) return; // The parser stops here too.
  }
}

export function canonicalJson(value: unknown): string {
  if (hasSortedKeys(value, 0)) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(",")}]`;
  const fields = value as Record<string, unknown>;
  const members = Object.keys(fields)
    .sort()
    .map((key) => `${JSON.stringify(key)}:${canonicalJson(fields[key])}`);
  return `{${members.join(",")}}`;
}

function hasSortedKeys(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return true;
  if (depth >= MAX_DEPTH) throw tooDeep();
  // No early exit: every branch is measured here, so that nothing later can overflow the stack.
  let sorted = true;
  if (Array.isArray(value)) {
    for (const item of value) sorted = hasSortedKeys(item, depth + 1) && sorted;
    return sorted;
  }
  let previous = "";
  for (const key in value) {
    sorted = hasSortedKeys((value as Record<string, unknown>)[key], depth + 1) && sorted && previous <= key;
    previous = key;
  }
  return sorted;
}

/** A value has one spelling: parse it, print it again, compare. This also refuses a repeated key. */
export function parseCanonicalJson(text: string): unknown {
  requireModestJson(text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new CannotCheck("not-json", "The line is not JSON. The file may be cut short or damaged.");
  }
  if (canonicalJson(value) === text) return value;
  throw new CannotCheck(
    "not-canonical",
    "The line is not canonical JSON, so programs could read it in different ways. Get the file as it was published.",
  );
}
