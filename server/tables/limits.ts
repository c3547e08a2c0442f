import { MAX_ROWS } from "../../shared/kinds/kind.ts";
import { MAX_DOCUMENT_BYTES } from "../../shared/record/document.ts";
import { grouped } from "../../shared/text.ts";
import type { Row } from "./grid.ts";
import { stop } from "./table-error.ts";

/** Of a file, and of all that a workbook unpacks to. The largest problem document must fit. */
export const MAX_FILE_BYTES = MAX_DOCUMENT_BYTES;
const MAX_CELLS = 20_000_000;
/** As many as a spreadsheet has. Each is weighed as a heading, which costs far more than a cell does. */
const MAX_COLUMNS = 16_384;
/** Room for titles, totals and notes. */
const MAX_SHEET_ROWS = MAX_ROWS + 1_000;

const ADVICE = "Save only the rows and columns that are needed.";

export function requireFileSize(bytes: number, subject = "The file is"): void {
  if (bytes > MAX_FILE_BYTES) stop("too-large", `${subject} larger than ${MAX_FILE_BYTES / 2 ** 20} MiB. ${ADVICE}`);
}

export function requireTableSize(rows: number, cells: number): void {
  if (rows > MAX_SHEET_ROWS) stop("too-large", `The table has more than ${grouped(MAX_ROWS)} rows. ${ADVICE}`);
  if (cells > MAX_CELLS) stop("too-large", `The table has more than ${grouped(MAX_CELLS)} cells. ${ADVICE}`);
}

export function requireTableWidth(rows: readonly Row[]): void {
  const index = rows.findIndex((row) => row.length > MAX_COLUMNS);
  if (index >= 0) stop("too-large", `Row ${index + 1} has more than ${grouped(MAX_COLUMNS)} columns. ${ADVICE}`);
}
