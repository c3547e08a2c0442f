import { utf8 } from "./bytes.ts";

/** Controls, line separators, direction overrides and halves of surrogate pairs (protocol §1). */
const FORBIDDEN = /[\p{Cc}\u2028-\u202e\u2066-\u2069\p{Cs}]/u;
const EVERY_FORBIDDEN = new RegExp(FORBIDDEN, "gu");

export function isText(value: string, maxBytes: number): boolean {
  if (value === "" || value.length > maxBytes || FORBIDDEN.test(value)) return false;
  return value.length * 3 <= maxBytes || utf8(value).length <= maxBytes;
}

/** What a writer does to text before logging it. Verifiers never do. */
export function tidy(text: string): string {
  return text.normalize("NFC").trim();
}

/** One line with everything that could drive a terminal spelled out as an escape. */
export function printable(line: string): string {
  return line.replace(EVERY_FORBIDDEN, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** An untrusted value, made short and harmless enough for a message. */
export function quote(value: unknown): string {
  if (value === undefined) return "nothing";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  if (typeof value !== "string") return String(value);
  return printable(JSON.stringify(value.length > 200 ? `${value.slice(0, 200)}…` : value));
}

/** 1234567 as "1,234,567", the same in every locale. */
export function grouped(whole: number | bigint): string {
  return String(whole).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "1 seat", "2 seats". */
export function counted(amount: number | bigint, one: string, many = `${one}s`): string {
  return `${grouped(amount)} ${String(amount) === "1" ? one : many}`;
}

/** "A, B and C". A list of more than `most` items is cut short: "A, B and 7 more". */
export function listed(items: readonly string[], most = items.length): string {
  const parts = items.slice(0, most);
  if (items.length > most) parts.push(`${grouped(items.length - most)} more`);
  return parts.length < 2 ? parts.join("") : `${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}`;
}
