import stringWidth from "string-width";
import { counted, grouped, printable } from "../../shared/text.ts";
import type { Cell, Table } from "../../verifier/kinds/view.ts";

/** Tables for a terminal: lined up whatever the script, and shortened when very long. */

const LONGEST = 100;
const FIRST = 40;
const LAST = 10;

/** `whereAll` tells the reader of a shortened table how to get the rest. */
export function tableLines(table: Table, whereAll = "--json has them all"): string[] {
  const hidden = table.length > LONGEST ? table.length - FIRST - LAST : 0;
  const body = Array.from({ length: table.length - hidden }, (_, at) => table.row(at < FIRST ? at : at + hidden));
  const shown = (cell: Cell): string => (typeof cell === "string" ? printable(cell) : grouped(cell));
  const cells = [table.columns, ...body].map((row) => row.map(shown));

  const layout = table.columns.map((_, column) => ({
    width: Math.max(...cells.map((row) => stringWidth(row[column] ?? ""))),
    isNumeric: column !== table.nameColumn && cells.slice(1).every((row) => /^[-+−\d.,%/ ]*$/.test(row[column] ?? "")),
  }));
  const lines = cells.map((row) =>
    layout
      .map(({ width, isNumeric }, column) => {
        const text = row[column] ?? "";
        const padding = " ".repeat(width - stringWidth(text));
        return isNumeric ? padding + text : text + padding;
      })
      .join("  ")
      .trimEnd(),
  );
  if (hidden > 0) lines.splice(1 + FIRST, 0, `… ${counted(hidden, "more row")}; ${whereAll} …`);
  return lines;
}
