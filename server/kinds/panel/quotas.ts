import { type Category, MAX_CATEGORIES, MAX_VALUES, type Quota } from "../../../shared/kinds/panel/problem.ts";
import { grouped, quote } from "../../../shared/text.ts";
import { groupedBy } from "../../groups.ts";
import { type ColumnSpec, columnOf, type NamedRow, type Table, type TableForm } from "../../tables/form.ts";
import type { HeadedColumn } from "../../tables/layout.ts";
import { inspectNames, nameKey } from "../../tables/names.ts";
import { readNumbers, refuseCell, rowsOf, textOf } from "../../tables/values.ts";

/** The file of quotas, under the headings that the Sortition Foundation's, Flanigan et al.'s and newDemocracy's tools use. */

/** A quota, and how far the organiser would move it if no panel met it. */
export interface FlexibleQuota extends Quota {
  readonly flex: { readonly least: number; readonly most: number } | null;
}

export interface FlexibleCategory extends Category {
  values: FlexibleQuota[];
}

function needed(role: string, holds: string, headings: string[]): ColumnSpec {
  return { role, holds, headings, whenNone: `No column is headed ${quote(headings[0])}, for ${holds}.` };
}

/** "Feature" heads the categories in one tool's files, and the values in another's, beside "category". */
function orFeature(spec: ColumnSpec): ColumnSpec {
  return { ...spec, guess: (free) => free.filter(({ words }) => words.join(" ") === "feature") };
}

export const QUOTAS_FORM: TableForm = {
  rows: "records",
  names: null,
  columns: [
    orFeature(needed("category", "the categories", ["category"])),
    orFeature(needed("value", "the values", ["value", "name", "feature value", "group"])),
    needed("minimum", "the fewest seats", ["min", "minimum", "at least"]),
    needed("maximum", "the most seats", ["max", "maximum", "at most"]),
    { role: "lowest minimum", holds: "how far each minimum may fall", headings: ["min flex"] },
    { role: "highest maximum", holds: "how far each maximum may rise", headings: ["max flex"] },
  ],
};

/** A category's rows need not be together. Names that differ only in case or spacing are one name. */
export function readQuotas(table: Table): FlexibleCategory[] {
  const { findings } = table;
  const column = (role: string): HeadedColumn => columnOf(table, role) as HeadedColumn;
  const text = (row: NamedRow, role: string): string => textOf(table, row, column(role));
  const rows = rowsOf(table).flatMap((row) => {
    const empty = ["category", "value"].find((role) => text(row, role) === "");
    if (empty) refuseCell(table, "bad-quota", row, column(empty), `the ${empty} is missing.`);
    return empty ? [] : { ...row, name: text(row, "value") };
  });
  const minimums = readNumbers(table, rows, { role: "minimum" });
  const maximums = readNumbers(table, rows, { role: "maximum" });
  const [lowest, highest] = ["lowest minimum", "highest maximum"].map((role) =>
    readNumbers(table, rows, { role, mayBeEmpty: true }),
  );
  const rowNumber = (at: number): number => (rows[at] as NamedRow).index + 1;
  for (const role of ["category", "value"]) {
    const names = rows.map((row) => text(row, role));
    inspectNames({ names, place: (at) => `row ${rowNumber(at)}`, row: rowNumber }, table.isEncodingGuessed, findings);
  }

  const byCategory = groupedBy(rows.keys(), (at) => nameKey(text(rows[at] as NamedRow, "category")));
  const categories = [...byCategory.values()].map((places): FlexibleCategory => {
    const category = text(rows[places[0] as number] as NamedRow, "category");
    const firsts = new Map<string, number>();
    const values = places.map((at): FlexibleQuota => {
      const row = rows[at] as NamedRow;
      const [minimum, maximum] = [minimums[at] ?? 0, maximums[at] ?? Number.MAX_SAFE_INTEGER];
      const first = firsts.get(nameKey(row.name));
      if (first === undefined) firsts.set(nameKey(row.name), at);
      else {
        const fault = `${quote(row.name)} already has a quota for ${quote(category)}, in row ${rowNumber(first)}.`;
        refuseCell(table, "bad-quota", row, column("value"), fault);
      }
      if (minimum > maximum) {
        const fault = `the minimum of ${quote(row.name)}, ${minimum}, is above its maximum, ${maximum}.`;
        refuseCell(table, "bad-quota", row, column("minimum"), fault);
      }
      const [least, most] = [lowest?.[at] ?? null, highest?.[at] ?? null];
      const flex =
        least === null && most === null ? null : { least: least ?? 0, most: most ?? Number.MAX_SAFE_INTEGER };
      return { maximum, minimum, name: row.name, flex };
    });
    if (values.length > MAX_VALUES) {
      const cause = `${quote(category)} has ${grouped(values.length)} values; the limit is ${grouped(MAX_VALUES)}.`;
      findings.fault({ code: "bad-quota", cause });
    }
    return { name: category, values };
  });
  if (categories.length > MAX_CATEGORIES) {
    const cause = `There are ${grouped(categories.length)} categories; the limit is ${MAX_CATEGORIES}.`;
    findings.fault({ code: "bad-quota", cause });
  }
  findings.throwIfFaults();
  return categories;
}

/** As the problem has them. */
export function withoutFlex(categories: readonly FlexibleCategory[]): Category[] {
  return categories.map(({ name, values }) => ({
    name,
    values: values.map(({ maximum, minimum, name }) => ({ maximum, minimum, name })),
  }));
}
