import { quote } from "../../shared/text.ts";
import { type Decoded, decode } from "./decode.ts";
import type { Findings } from "./findings.ts";
import { type Grid, isBlank, isFilled, rowText } from "./grid.ts";
import { looksLikeData } from "./layout.ts";
import { nameKey } from "./names.ts";
import type { ProblemOptions } from "./options.ts";
import { stop } from "./table-error.ts";
import { isCaption, isNote, mentions, wordsOf } from "./words.ts";
import type { Sheet } from "./workbook.ts";

/** What kind of file this is, judged by its content. */

export type Source =
  ({ readonly kind: "document" | "delimited" } & Decoded) | { readonly kind: "workbook"; readonly isZip: boolean };

const ADVICE = "Give a table as CSV, TSV, xlsx, xls or ods, or a problem document.";

export async function identify(bytes: Buffer, options: ProblemOptions): Promise<Source> {
  const start = bytes.toString("hex", 0, 4);
  if (start === "504b0304" || start === "d0cf11e0") return { kind: "workbook", isZip: start === "504b0304" };
  if (start === "25504446") stop("not-a-table", `The file is a PDF. ${ADVICE}`);
  if (start.startsWith("1f8b")) stop("not-a-table", "The file is compressed with gzip. Unpack it first.");

  const decoded = await decode(bytes, options.encoding);
  const { text } = decoded;
  if (!/\S/.test(text)) stop("empty", "The file is empty.");
  if (text.includes("\0")) stop("not-a-table", `The file is neither text nor a workbook. ${ADVICE}`);
  if (/^\s*<(\?xml|!doctype|html|table|head|meta|body)/i.test(text)) {
    stop("not-a-table", "The file is a web page or XML. Open it in a spreadsheet, and save it as xlsx or CSV.");
  }
  if (options.sheet !== undefined) stop("no-such-sheet", "The file is text, and has no sheets. Leave out --sheet.");
  return { kind: /^\s*(\{\s*["}]|\[\s*[{["\]])/.test(text) ? "document" : "delimited", ...decoded };
}

function holdsNumbers({ rows }: Grid): boolean {
  return rows.slice(0, 1_000).filter(looksLikeData).length > 1;
}

/** A sheet of late applicants may have one row and no heading, so only a sheet of nothing but notes is passed over. */
function holdsEntrants({ rows }: Grid): boolean {
  // "Application number 17" has a caption's words, and is an identifier.
  const isProse = (text: string): boolean =>
    isNote(text) || (isCaption(text) && text.split(" ").length > 2 && !mentions(wordsOf(text), "identifier"));
  return rows.some((row) => row.filter(isFilled).length > 1 || !(isBlank(row) || isProse(rowText(row))));
}

function askSheet(code: string, problem: string, sheets: readonly Sheet[]): never {
  const choices = sheets.map(({ name }) => ({ option: "sheet" as const, value: name, label: name }));
  const lines = sheets.map(({ name }) => `\n  --sheet ${quote(name)}`);
  stop(code, `${problem} Choose one:${lines.join("")}`, { text: "Which sheet holds the table?", choices });
}

export function chooseSheet(sheets: readonly Sheet[], options: ProblemOptions, findings: Findings): Sheet {
  const wanted = options.sheet;
  if (wanted !== undefined) {
    const sheet =
      sheets.find(({ name }) => name === wanted) ??
      sheets.find(({ name }) => nameKey(name) === nameKey(wanted)) ??
      sheets[Number(wanted) - 1];
    return sheet ?? askSheet("no-such-sheet", `The workbook has no sheet ${quote(wanted)}.`, sheets);
  }
  const filled = sheets.filter(({ grid }) => !grid.rows.every(isBlank));
  const visible = filled.filter((sheet) => !sheet.isHidden);
  const tables = visible.filter(({ grid }) => (options.winners === undefined ? holdsNumbers : holdsEntrants)(grid));
  const candidates = [tables, visible, filled].find((each) => each.length > 0) ?? [];
  const [sheet] = candidates;
  if (!sheet) stop("empty", "The workbook is empty.");
  if (candidates.length > 1) askSheet("which-sheet", "More than one sheet could hold the table.", candidates);
  for (const other of filled) {
    if (other !== sheet)
      findings.notice(`The ${other.isHidden ? "hidden " : ""}sheet ${quote(other.name)} is not read.`);
  }
  return sheet;
}
