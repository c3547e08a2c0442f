import type { Families } from "../../../shared/kinds/placement/problem.ts";
import { counted, quote } from "../../../shared/text.ts";
import { phrase, setting } from "../../phrase.ts";
import { columnOf, type NamedRow, type Table } from "../../tables/form.ts";
import { nameKey } from "../../tables/names.ts";
import { columnLabel } from "../../tables/reading.ts";
import { textOf } from "../../tables/values.ts";
import { isYesNo } from "./columns.ts";
import type { PlacementOptions } from "./options.ts";
import { Tally } from "./tally.ts";

/** Who is in a family with whom. Only a number is published, never the value in the sheet. */

/** What people type where there is no family. Taken as it stands, it would make one family of strangers. */
const NO_FAMILY = /^(?:[-–—?.]+|0|n\.?\/?a\.?|#n\/a|no|none|null|unknown)$/i;
/** A family larger than this is pointed out. */
const LARGE = 8;

export function familyRules(options: PlacementOptions): Families | null {
  if (options.familyColumn === undefined) return null;
  const { lastPlace = "split", familyTickets = "each", siblingPriority = null } = options;
  return { lastPlace, tickets: familyTickets, tier: siblingPriority };
}

/** Numbers families from 1 in the order in which they first appear. A family of one gets null. */
export function numberFamilies<Key>(keys: readonly (Key | null)[]): (number | null)[] {
  const sizes = new Map<Key | null, number>();
  for (const key of keys) if (key !== null) sizes.set(key, (sizes.get(key) ?? 0) + 1);
  const numbers = new Map<Key | null, number>();
  for (const [key, size] of sizes) if (size > 1) numbers.set(key, numbers.size + 1);
  return keys.map((key) => numbers.get(key) ?? null);
}

/** Each row's family. It is empty if there is no column of families. */
export function readFamilies(table: Table, rows: readonly NamedRow[]): (number | null)[] {
  const { findings } = table;
  const column = columnOf(table, "family");
  if (!column) return [];
  const label = `column ${columnLabel(column)}`;
  const texts = rows.map((row) => textOf(table, row, column));
  if (isYesNo(texts) && texts.some((text) => /^(?:y|yes|true)$/i.test(text))) {
    findings.fault({
      code: "not-families",
      cause: `The cells in ${label} say yes or no, which does not tell who is related to whom.`,
      remedy: phrase`Choose a column in which one family shares a value, such as a family number. For a yes that puts somebody first, use ${setting("priority")}.`,
      option: "familyColumn",
    });
  }
  const placeholders = new Tally();
  const families = numberFamilies(
    texts.map((text, at) => {
      if (!NO_FAMILY.test(text)) return nameKey(text) || null;
      placeholders.add(text, rows[at] as NamedRow);
      return null;
    }),
  );
  if (placeholders.values.size > 0) {
    findings.notice("no-family", `In ${label}, these are taken to mean no family: ${placeholders.inWords()}.`);
  }
  const sizes: number[] = [];
  for (const family of families) if (family !== null) sizes[family] = (sizes[family] ?? 0) + 1;
  if (sizes.length === 0)
    findings.notice("no-families", `No two rows have the same value in ${label}, so nobody is in a family.`);
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  if (largest > LARGE) {
    const at = families.indexOf(sizes.indexOf(largest));
    const words = `${counted(largest, "row")}, from row ${(rows[at] as NamedRow).index + 1} on, have ${quote(texts[at])} in ${label}, and so are one family. Check that this is meant.`;
    findings.warn("large-family", words);
  }
  return families;
}
