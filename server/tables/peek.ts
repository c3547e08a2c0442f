import { Findings } from "./findings.ts";
import type { TableForm } from "./form.ts";
import { isBlank, shownIn } from "./grid.ts";
import { findLayout } from "./layout.ts";
import { tidyName } from "./names.ts";
import { bufferOf, readCells } from "./open.ts";
import type { TableOptions } from "./options.ts";
import type { Column } from "./reading.ts";
import { identify } from "./source.ts";
import { filterOf } from "./where.ts";

/** A first look at a table, so that a form can offer its columns and their values. It checks no row. */

const VALUES_KEPT = 200;

export interface PeekedColumn extends Column {
  /** The first 200 different values, each with its number of rows. An empty cell is no value. */
  readonly values: readonly { readonly value: string; readonly count: number }[];
  readonly hasMoreValues: boolean;
}

export interface Peek {
  /** Empty for a text file. */
  readonly sheets: readonly string[];
  readonly columns: readonly PeekedColumn[];
  /** Those below the headings that are not blank and that meet `where`. */
  readonly rows: number;
}

/** Null for a problem document. Throws a TableError for a file that cannot be opened, or whose sheet must be chosen. */
export async function peek(
  bytes: Uint8Array,
  rowsAre: TableForm["rows"],
  { sheet, encoding, where = [] }: Pick<TableOptions, "sheet" | "encoding" | "where"> = {},
): Promise<Peek | null> {
  const source = await identify(bufferOf(bytes), encoding);
  if (source.kind === "document") return null;
  const findings = new Findings();
  const form = { rows: rowsAre, names: null, columns: [] };
  const { grid, sheets } = await readCells(source, form, { option: "sheet", wanted: sheet }, findings);
  const layout = findLayout(grid.rows, rowsAre, []);
  const body = grid.rows.slice(layout.start).filter((row) => !isBlank(row));
  const rows = body.filter(filterOf(where, layout.columns, body, findings));

  const columns = layout.columns.map(({ index, letter, heading }) => {
    const counts = new Map<string, number>();
    let hasMoreValues = false;
    for (const row of rows) {
      const value = tidyName(shownIn(row[index]));
      if (value === "") continue;
      if (counts.has(value) || counts.size < VALUES_KEPT) counts.set(value, (counts.get(value) ?? 0) + 1);
      else hasMoreValues = true;
    }
    return { letter, heading, values: [...counts].map(([value, count]) => ({ value, count })), hasMoreValues };
  });
  return { sheets, columns, rows: rows.length };
}
