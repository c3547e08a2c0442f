import type { Cell, NamedTable } from "../kinds/view.ts";

/** The one CSV writer, so that the official's export and the verifier's are the same bytes. */

function cell(value: Cell): string {
  if (typeof value !== "string") return String(value);
  // A spreadsheet runs text that starts like a formula; a leading apostrophe keeps it text.
  const isFormula = /^\s*[=+\-@＝＋－＠]/.test(value);
  const text = isFormula ? `'${value}` : value;
  return isFormula || /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180, in chunks. The byte-order mark makes Excel read it as UTF-8. */
export function* csvChunks(columns: readonly string[], rows: Iterable<readonly Cell[]>): Generator<string> {
  let chunk = `\ufeff${columns.map(cell).join(",")}\r\n`;
  for (const row of rows) {
    chunk += `${row.map(cell).join(",")}\r\n`;
    if (chunk.length < 65_536) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

export function* rowsOf(table: NamedTable): Generator<(string | number)[]> {
  for (let index = 0; index < table.length; index++) yield table.row(index);
}

export function resultCsv(table: NamedTable): Generator<string> {
  return csvChunks(table.columns, rowsOf(table));
}
