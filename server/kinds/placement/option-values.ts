import { LIMITS } from "../../../shared/kinds/placement/problem.ts";
import type { Fraction } from "../../../shared/lottery/fraction.ts";
import { grouped, quote } from "../../../shared/text.ts";
import { UsageError } from "../../faults.ts";
import { phrase, setting } from "../../phrase.ts";

/** The small notations of a placement's options: POOL=N, COLUMN=VALUE and COLUMN=VALUE:N%. */

/** Whether a value of `places` names a file. Anything that looks like an attempt at N or POOL=N does not. */
export function isPlacesFile(text: string): boolean {
  return /\.(?:csv|tsv|txt|xls[xmb]?|ods)$/i.test(text) || !(text.includes("=") || /^[-+\d\s.,]*$/.test(text));
}

/** 20 or 65,000. */
function wholeIn(text: string): number | null {
  const digits = text.trim();
  return /^(?:\d{1,15}|[1-9]\d{0,2}(?:,\d{3}){1,4})$/.test(digits) ? Number(digits.replaceAll(",", "")) : null;
}

/** A bare number has no name. */
export function parsePlaces(text: string): { name: string | null; places: number } {
  const at = text.lastIndexOf("=");
  const [name, places] = [at < 0 ? null : text.slice(0, at).trim(), wholeIn(text.slice(at + 1))];
  if (name === "" || places === null || places > LIMITS.places) {
    throw new UsageError(
      phrase`${setting("places", quote(text))} is not understood.`,
      `Give a whole number up to ${grouped(LIMITS.places)}, or a pool and its number, as in Kindergarten=20.`,
    );
  }
  return { name, places };
}

/** With no value, the column holds yes or no. */
export interface Condition {
  readonly column: string;
  readonly value: string | null;
}

export function parseCondition(text: string): Condition {
  const at = text.indexOf("=");
  if (at < 0) return { column: text.trim(), value: null };
  return { column: text.slice(0, at).trim(), value: text.slice(at + 1).trim() };
}

export function splitReserve(text: string): [condition: string, amount: string] {
  const at = text.lastIndexOf(":");
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + 1).trim()];
}

export interface Reserve extends Condition {
  /** A number of places in each pool, or a share of each pool's places. */
  readonly amount: number | Fraction;
}

export function parseReserve(text: string): Reserve {
  const [condition, written] = splitReserve(text);
  const [, whole, part = ""] = /^(\d{1,3})(?:[.,](\d{1,9}))?\s*%$/.exec(written) ?? [];
  const share = whole ? { numerator: BigInt(whole + part), denominator: 100n * 10n ** BigInt(part.length) } : null;
  const amount = share && share.numerator <= share.denominator ? share : wholeIn(written);
  if (amount === null) {
    throw new UsageError(
      phrase`${setting("reserve", quote(text))} is not understood.`,
      'End it with a colon and a number of places, or a percentage up to 100, as in "Low income:20%".',
    );
  }
  return { ...parseCondition(condition), amount };
}

export type Rounding = "nearest" | "up" | "down";

/** How many of a pool's places a reserve takes. */
export function reservedOf({ amount }: Reserve, places: number, rounding: Rounding = "nearest"): number {
  if (typeof amount === "number") return amount;
  const { numerator, denominator } = amount;
  const added = { nearest: denominator / 2n, up: denominator - 1n, down: 0n }[rounding];
  return Number((BigInt(places) * numerator + added) / denominator);
}
