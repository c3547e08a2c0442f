import { NAME_BYTES } from "../../../shared/shapes.ts";
import { isText, quote } from "../../../shared/text.ts";
import { type ColumnSpec, columnsOf, type NamedRow, type Table } from "../../tables/form.ts";
import { nameKey } from "../../tables/names.ts";
import { columnLabel } from "../../tables/reading.ts";
import { refuseCell, textOf } from "../../tables/values.ts";

/** The columns that put each row in a group at each level. */

/** It may be part of the name too, as where two states each have a Springfield. */
export const GROUP_COLUMN: ColumnSpec = { role: "group", holds: "the groups", option: "groupColumn", isShared: true };

/** Two spellings of one region would make two groups, and the region as a whole would be promised nothing. */
function noteSpellings(
  table: Table,
  rows: readonly NamedRow[],
  paths: readonly (readonly string[])[],
  level: number,
): void {
  const seen = new Set<string>();
  const spellings = new Map<string, string>();
  paths.forEach((path, at) => {
    const [wider, name] = [path.slice(0, level).join("\n"), path[level] as string];
    if (seen.has(`${wider}\n${name}`)) return;
    seen.add(`${wider}\n${name}`);
    const key = `${wider}\n${nameKey(name)}`;
    const first = spellings.get(key);
    if (first === undefined) spellings.set(key, name);
    else {
      table.findings.warn(
        "group-spelling",
        `Row ${(rows[at] as NamedRow).index + 1} has the group ${quote(name)}, and an earlier row has ${quote(first)}. ` +
          "They count as two groups. If they are one, spell them alike.",
      );
    }
  });
}

/** A wider column never has more names than the one after it has, unless the narrower names are used again. */
function noteOrder(table: Table, paths: readonly (readonly string[])[]): void {
  const columns = columnsOf(table, GROUP_COLUMN.role);
  for (let level = 1; level < columns.length; level++) {
    const count = (nameOf: (path: readonly string[]) => unknown): number => new Set(paths.map(nameOf)).size;
    const before = count((path) => path[level - 1]);
    const together = count((path) => `${path[level - 1]}\n${path[level]}`);
    if (together > before || count((path) => path[level]) >= before) continue;
    const [narrow, wide] = columns.slice(level - 1, level + 1).map(columnLabel);
    table.findings.warn(
      "group-order",
      `The groups of column ${narrow} lie inside those of column ${wide}, which comes after it. ` +
        "Name the widest first, or the wider groups are not promised their shares.",
    );
  }
}

/** Each row's groups, widest first. */
export function readGroups(table: Table, rows: readonly NamedRow[]): string[][] {
  const columns = columnsOf(table, GROUP_COLUMN.role);
  const paths = rows.map((row) =>
    columns.map((column) => {
      const name = textOf(table, row, column);
      if (isText(name, NAME_BYTES)) return name;
      const fault =
        name === ""
          ? "is missing. Every row needs one, even where it is the same as in the row above"
          : `must be text of at most ${NAME_BYTES} bytes, with no control characters`;
      refuseCell(table, "bad-group", row, column, `the group of ${quote(row.name)} ${fault}.`);
      return "?";
    }),
  );
  for (const level of columns.keys()) noteSpellings(table, rows, paths, level);
  noteOrder(table, paths);
  return paths;
}
