import { CannotCheck } from "../faults.ts";
import { MAX_DEPTH, requireModestJson, tooDeep } from "./json-limits.ts";

/** Canonical JSON (RFC 8785): no spaces, keys in UTF-16 order, strings and numbers as JavaScript prints them. */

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

/**
 * Whether `text` is what `canonicalJson` gives for the value that was parsed from it. JavaScript lists keys that are
 * numbers first, so even a canonical text may parse with its keys out of order. It is then compared piece by piece,
 * which stops at the first difference and takes no memory.
 */
function isCanonical(parsed: unknown, text: string): boolean {
  if (hasSortedKeys(parsed, 0)) return JSON.stringify(parsed) === text;
  let at = 0;
  const comesNext = (piece: string): boolean => {
    at += piece.length;
    return text.startsWith(piece, at - piece.length);
  };
  const matches = (value: unknown): boolean => {
    if (typeof value !== "object" || value === null) return comesNext(JSON.stringify(value));
    if (Array.isArray(value)) {
      return (
        comesNext("[") &&
        value.every((item, index) => (index === 0 || comesNext(",")) && matches(item)) &&
        comesNext("]")
      );
    }
    const fieldMatches = (key: string, index: number): boolean =>
      comesNext(`${index === 0 ? "" : ","}${JSON.stringify(key)}:`) && matches((value as Record<string, unknown>)[key]);
    return comesNext("{") && Object.keys(value).sort().every(fieldMatches) && comesNext("}");
  };
  return matches(parsed) && at === text.length;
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
  if (isCanonical(value, text)) return value;
  throw new CannotCheck(
    "not-canonical",
    "The line is not canonical JSON, so programs could read it in different ways. Get the file as it was published.",
  );
}
