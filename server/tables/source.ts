import { quote } from "../../shared/text.ts";
import { joined, phrase, setting } from "../phrase.ts";
import { type Decoded, decode } from "./decode.ts";
import type { Findings } from "./findings.ts";
import type { TableForm } from "./form.ts";
import { type Grid, isBlank, isFilled, type Row, rowText, textIn } from "./grid.ts";
import { looksLikeData } from "./layout.ts";
import { nameKey } from "./names.ts";
import { stop } from "./table-error.ts";
import { isCaption, isNote, mentions, wordsOf } from "./words.ts";
import type { Sheet } from "./workbook.ts";

/** What kind of file this is, judged by its content. */

export type Source =
  | ({ readonly kind: "document" | "delimited" } & Decoded)
  | { readonly kind: "workbook"; readonly bytes: Buffer; readonly isZip: boolean };

const ADVICE = "Give a table as CSV, TSV, xlsx, xls or ods, or a problem document.";

export async function identify(bytes: Buffer, encoding: string | undefined): Promise<Source> {
  const start = bytes.toString("hex", 0, 4);
  if (start === "504b0304" || start === "d0cf11e0") return { kind: "workbook", bytes, isZip: start === "504b0304" };
  if (start === "25504446") stop("not-a-table", `The file is a PDF. ${ADVICE}`);
  if (start.startsWith("1f8b")) stop("not-a-table", "The file is compressed with gzip. Unpack it first.");

  const decoded = await decode(bytes, encoding);
  const { text } = decoded;
  if (!/\S/.test(text)) stop("empty", "The file is empty.");
  if (text.includes("\0")) stop("not-a-table", `The file is neither text nor a workbook. ${ADVICE}`);
  if (/^\s*<(\?xml|!doctype|html|table|head|meta|body)/i.test(text)) {
    stop("not-a-table", "The file is a web page or XML. Open it in a spreadsheet, and save it as xlsx or CSV.");
  }
  return { kind: /^\s*(\{\s*["}]|\[\s*[{["\]])/.test(text) ? "document" : "delimited", ...decoded };
}

function holdsNumbers({ rows }: Grid): boolean {
  return rows.slice(0, 1_000).filter(looksLikeData).length > 1;
}

/** A sheet of late applicants may have one row and no heading, so only a sheet of nothing but notes is passed over. */
function holdsList({ rows }: Grid): boolean {
  // "Application number 17" has a caption's words, and is an identifier.
  const isProse = (text: string): boolean =>
    isNote(text) || (isCaption(text) && text.split(" ").length > 2 && !mentions(wordsOf(text), "identifier"));
  return rows.some((row) => row.filter(isFilled).length > 1 || !(isBlank(row) || isProse(rowText(row))));
}

/** The option that chooses a file's sheet, and its value if it is given. */
export interface SheetSetting {
  readonly option: string;
  readonly wanted: string | undefined;
}

/** Whether one of a sheet's first rows has a heading for each column that the form cannot do without. */
function hasHeadingsOf({ rows }: Grid, { names, columns }: TableForm): boolean {
  const keyOf = (text: string): string => wordsOf(text).join("");
  const needed = [names ?? [], columns]
    .flat()
    .flatMap(({ headings, whenNone }) => (headings && whenNone ? [headings.map(keyOf)] : []));
  const isHeading = (row: Row): boolean =>
    needed.every((keys) => row.some((cell) => keys.includes(keyOf(textIn(cell)))));
  return needed.length > 0 && rows.slice(0, 20).some(isHeading);
}

export function chooseSheet(
  sheets: readonly Sheet[],
  form: TableForm,
  { option, wanted }: SheetSetting,
  findings: Findings,
): Sheet {
  function askSheet(code: string, cause: string, offered: readonly Sheet[]): never {
    const choices = offered.map(({ name }) => ({ option, value: name, label: name }));
    const remedy = joined(
      ["Choose one:", ...offered.map(({ name }) => phrase`  ${setting(option, quote(name))}`)],
      "\n",
    );
    stop(code, cause, { remedy, option, question: { text: "Which sheet holds the table?", choices } });
  }

  if (wanted !== undefined) {
    const sheet =
      sheets.find(({ name }) => name === wanted) ??
      sheets.find(({ name }) => nameKey(name) === nameKey(wanted)) ??
      sheets[Number(wanted) - 1];
    return sheet ?? askSheet("no-such-sheet", `The workbook has no sheet ${quote(wanted)}.`, sheets);
  }
  const filled = sheets.filter(({ grid }) => !grid.rows.every(isBlank));
  const visible = filled.filter((sheet) => !sheet.isHidden);
  const tables = visible.filter(({ grid }) => (form.rows === "figures" ? holdsNumbers : holdsList)(grid));
  const headed = visible.filter(({ grid }) => hasHeadingsOf(grid, form));
  const candidates = [headed, tables, visible, filled].find((each) => each.length > 0) ?? [];
  const [sheet] = candidates;
  if (!sheet) stop("empty", "The workbook is empty.");
  if (candidates.length > 1) askSheet("which-sheet", "More than one sheet could hold the table.", candidates);
  for (const other of filled) {
    if (other !== sheet)
      findings.notice("unread-sheet", `The ${other.isHidden ? "hidden " : ""}sheet ${quote(other.name)} is not read.`);
  }
  return sheet;
}
