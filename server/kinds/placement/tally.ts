import { counted, listed, quote } from "../../../shared/text.ts";
import type { NamedRow } from "../../tables/form.ts";

/** Counts the rows that hold each value, so that a slip made in 300 rows is reported once. */
export class Tally {
  readonly values = new Map<string, { readonly first: NamedRow; count: number }>();

  add(value: string, row: NamedRow): void {
    const seen = this.values.get(value);
    if (seen) seen.count++;
    else this.values.set(value, { first: row, count: 1 });
  }

  /** `"North" (12 rows) and "Nroth" (row 7)`. */
  inWords(most = 12): string {
    const items = [...this.values].map(
      ([value, { first, count }]) =>
        `${quote(value)} (${count === 1 ? `row ${first.index + 1}` : counted(count, "row")})`,
    );
    return listed(items, most);
  }
}

/** A sentence to follow a fault that is reported for the first of `count` rows. */
export function othersLikeIt(count: number): string {
  return count === 1 ? "" : ` The same goes for ${counted(count - 1, "other row")}.`;
}
