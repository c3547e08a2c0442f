import * as z from "zod/mini";
import { primitives } from "./crypto/primitives.ts";
import { Violation } from "./faults.ts";
import { grouped, isText, quote } from "./text.ts";
import { isTime } from "./time.ts";

/** The values of protocol §1. Each `error` finishes the sentence "… must be". */

export function whole(min = 0, max: number = Number.MAX_SAFE_INTEGER): z.ZodMiniNumberFormat {
  const error = `a whole number from ${min} to ${max === Number.MAX_SAFE_INTEGER ? "2^53 − 1" : grouped(max)}`;
  return z.int({ error }).check(z.gte(min, { error }), z.lte(max, { error }));
}

export function hex(bytes: number): z.ZodMiniString<string> {
  const error = `${bytes * 2} lower-case hex digits`;
  return z.string({ error }).check(z.regex(new RegExp(`^[0-9a-f]{${bytes * 2}}$`), { error }));
}

export function text(maxBytes: number): z.ZodMiniString<string> {
  const error = `text of 1 to ${grouped(maxBytes)} bytes, with no control characters`;
  return z.string({ error }).check(z.refine((value) => isText(value, maxBytes), { error }));
}

const ID_RULE = "1 to 64 of a-z, 0-9 and -, not starting with -";
export const id = z.string({ error: ID_RULE }).check(z.regex(/^[a-z0-9][a-z0-9-]{0,63}$/, { error: ID_RULE }));

const TIME_RULE = "a real UTC time such as 2026-12-21T09:30:00Z";
export const time = z.string({ error: TIME_RULE }).check(z.refine(isTime, { error: TIME_RULE }));

export const NAME_BYTES = 200;
export const name = text(NAME_BYTES);

/** What each `list` was made from, so that the API's description can say it. */
export const LISTS = new WeakMap<object, { item: z.ZodMiniType; min: number; max: number }>();

/**
 * A list that is refused for its length before any item is read, and otherwise at its first bad item:
 * zod's own would collect a complaint for each of two million rows.
 */
export function list<Item>(item: z.ZodMiniType<Item>, min: number, max: number): z.ZodMiniType<Item[]> {
  const error = `a list of ${min} to ${grouped(max)} items`;
  const schema = z
    .custom<Item[]>((value) => Array.isArray(value) && value.length >= min && value.length <= max, { error })
    .check((payload) => {
      const index = payload.value.findIndex((each) => !primitives.fits(item, each));
      const issue = index < 0 ? undefined : item.safeParse(payload.value[index]).error?.issues[0];
      if (issue) payload.issues.push({ ...issue, path: [index, ...issue.path] } as z.core.$ZodRawIssue);
    });
  LISTS.set(schema, { item, min, max });
  return schema;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Returns `value` with its type, or throws a Violation that names the field, the rule and what was found. */
export function parseShape<T>(schema: z.ZodMiniType<T>, value: unknown, subject: string): T {
  const issue = primitives.fits(schema, value) ? undefined : schema.safeParse(value).error?.issues[0];
  if (!issue) return value as T;
  const path = issue.path.map((step) => (typeof step === "number" ? `[${step}]` : `.${String(step)}`));
  const place = path.length === 0 ? subject : `In ${subject}, ${path.join("").replace(/^\./, "")}`;
  const found = issue.path.reduce((at, step) => (at as Record<PropertyKey, unknown> | null)?.[step], value);
  const sentence = `${place} ${complaint(issue, found)}.`;
  throw new Violation("bad-shape", sentence.charAt(0).toUpperCase() + sentence.slice(1));
}

function complaint(issue: z.core.$ZodIssue, found: unknown): string {
  if (issue.code === "unrecognized_keys") return `has a field that does not belong: ${quote(issue.keys[0])}`;
  if (found === undefined) return "is missing";
  if (issue.code === "invalid_value") return `must be ${issue.values.map(quote).join(" or ")}; found ${quote(found)}`;
  const rule = issue.code === "invalid_type" && issue.expected === "object" ? "an object" : issue.message;
  return `must be ${rule}; found ${quote(found)}`;
}
